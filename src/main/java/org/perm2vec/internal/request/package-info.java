/** The code and the hardware that a user asks for. */
@NullMarked
package org.perm2vec.internal.request;

import org.jspecify.annotations.NullMarked;
