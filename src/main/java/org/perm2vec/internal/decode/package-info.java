/** The ensemble decoder, its selectors, and the reference decoders. */
@NullMarked
package org.perm2vec.internal.decode;

import org.jspecify.annotations.NullMarked;
