/**
 * Measures error rates by Monte Carlo simulation, and reads and writes their files.
 *
 * <p>A {@link Simulator} runs a {@link Plan}, one <i>point</i> (one Eb/N0) after another. It advances a point's
 * {@link PointState} in {@link Step}s. A step is split into {@link WordRange}s, which a {@link RangeRunner} decodes
 * side by side, and each range gives a {@link Tally} of errors. A finished {@link Point} turns its tallies into rates.
 *
 * <p><i>Plain</i> sampling takes words as the channel gives them. <i>Stratified</i> sampling draws them by their number
 * of hard-decision errors, and each such number is a <i>stratum</i>. {@link Strata} weights their tallies.
 *
 * <p>A {@link ResultFile} stores the points with their {@link History}, from which a later run carries on.
 * {@link CurveFiles} reads our results and other programs' for plotting.
 */
@NullMarked
package org.perm2vec.internal.simulate;

import org.jspecify.annotations.NullMarked;
