/** File formats: matrices, soft values, arrays and models. */
@NullMarked
package org.perm2vec.internal.io;

import org.jspecify.annotations.NullMarked;
