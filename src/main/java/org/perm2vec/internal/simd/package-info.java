/** Arithmetic that gives the same bits everywhere, and the thin layer over the Vector API. */
@NullMarked
package org.perm2vec.internal.simd;

import org.jspecify.annotations.NullMarked;
