/** The TornadoVM scorer. No other package sees TornadoVM, and only the "tornado" Maven profile compiles this one. */
@NullMarked
package org.perm2vec.internal.backend.tornado;

import org.jspecify.annotations.NullMarked;
