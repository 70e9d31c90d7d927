/** Binary linear codes: parity-check matrices, encoders and automorphisms. */
@NullMarked
package org.perm2vec.internal.code;

import org.jspecify.annotations.NullMarked;
