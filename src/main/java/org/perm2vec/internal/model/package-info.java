/**
 * Trained weights and decoder settings, in the form that back ends run.
 *
 * <p>A {@link Model} is what a file holds. It gives either the {@link BpWeights} of weighted belief propagation, or a
 * {@link RankingModel} that scores the permutations of a word. The package {@code train} makes models.
 */
@NullMarked
package org.perm2vec.internal.model;

import org.jspecify.annotations.NullMarked;
