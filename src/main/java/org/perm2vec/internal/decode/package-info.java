/** The decoders. Each is an ensemble: a constituent, on the paths that a selection chooses for a word. */
@NullMarked
package org.perm2vec.internal.decode;

import org.jspecify.annotations.NullMarked;
