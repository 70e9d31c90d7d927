/** The decoding algorithms, and the selections of permutations. */
@NullMarked
package org.perm2vec.internal.decode;

import org.jspecify.annotations.NullMarked;
