/**
 * Draws figures as SVG, PNG and pgfplots. No other package sees JFreeChart.
 *
 * <p>{@link ResultsFigure} decides what a {@link Figure} shows, and {@link Arrangement} decides where its parts go.
 * {@link Chart}, {@link Pgfplots} and {@link PythonPlot} each pass that on to one drawing library.
 */
@NullMarked
package org.perm2vec.internal.plot;

import org.jspecify.annotations.NullMarked;
