/** Datasets in which every permutation of every word is labelled. */
@NullMarked
package org.perm2vec.internal.dataset;

import org.jspecify.annotations.NullMarked;
