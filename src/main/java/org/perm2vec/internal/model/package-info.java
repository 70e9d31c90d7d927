/** Trained weights and decoder settings, in the form that back ends run. */
@NullMarked
package org.perm2vec.internal.model;

import org.jspecify.annotations.NullMarked;
