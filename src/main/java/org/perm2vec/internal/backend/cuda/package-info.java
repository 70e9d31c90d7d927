/** The CUDA back end and the cuBLAS scorer. No other package sees JCuda. */
@NullMarked
package org.perm2vec.internal.backend.cuda;

import org.jspecify.annotations.NullMarked;
