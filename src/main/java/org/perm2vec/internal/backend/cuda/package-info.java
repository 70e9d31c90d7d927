/** The CUDA back end and its scorers. No other package sees JCuda. */
@NullMarked
package org.perm2vec.internal.backend.cuda;

import org.jspecify.annotations.NullMarked;
