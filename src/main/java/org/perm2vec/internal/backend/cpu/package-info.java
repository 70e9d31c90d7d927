/**
 * The CPU back end: Vector API kernels and their scalar twins. {@link Kernels} chooses between them. The comments in
 * this package use these words:
 *
 * <ul>
 *   <li>A <i>lane</i> is one 32-bit element of a vector. Most kernels give each lane a word of its own.
 *   <li>A <i>run</i> is one decoding of one word under one permutation.
 *   <li>A lane is <i>fresh</i> in the first iteration of its run, when it has no old messages.
 *   <li>A <i>slot</i> is the place of one edge's message in belief propagation (BP). Rows may be padded with slots that
 *       have no edge.
 *   <li>A <i>group</i> of slots or edges is four of them in one row or column. The class {@code Group} is something
 *       else: a set of permutations.
 *   <li>A column's <i>total</i> combines its channel value with all the messages that it receives.
 *   <li><i>Flips</i> are the positions where a decoder's output differs from the hard decision.
 *   <li><i>Twins</i> are a scalar and a vector version of one computation. The scalar twin defines the results. In
 *       successive cancellation, a variable named {@code twin} is a second set of rows that is decoded beside the
 *       first.
 *   <li>A <i>tile</i> is a block of samples, a few vectors wide, that passes through a network together. In
 *       {@link VectorSc}, it is a block of columns that is transposed together.
 *   <li>A <i>screen</i> is a network that scores permutations cheaply. {@code LinearScreen} is one of a single layer.
 * </ul>
 */
@NullMarked
package org.perm2vec.internal.backend.cpu;

import org.jspecify.annotations.NullMarked;
