/**
 * Arithmetic that gives the same bits everywhere, and the thin layer over the Vector API. The package
 * {@code org.perm2vec.internal.backend.cpu} defines the words lane and twin.
 */
@NullMarked
package org.perm2vec.internal.simd;

import org.jspecify.annotations.NullMarked;
