/**
 * Binary linear codes: their matrices, encoders and permutations.
 *
 * <p>Start at {@link Code}, which {@link Codes} builds from a name or a matrix. Each family, such as {@link Bch}, is a
 * {@link NamedCode}. A {@link Group} numbers a code's automorphisms, which are the permutations that map codewords to
 * codewords.
 *
 * <p>Two orders of bits meet here. The <i>decoder's columns</i> are those of the matrix that decodes. The <i>user's
 * positions</i> are those of the words that come in and go out, which may be reordered, shortened or punctured. A
 * {@link Layout} maps the positions to the columns.
 */
@NullMarked
package org.perm2vec.internal.code;

import org.jspecify.annotations.NullMarked;
