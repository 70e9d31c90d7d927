/** Errors, packed bits and other small things that every layer needs. */
@NullMarked
package org.perm2vec.internal.base;

import org.jspecify.annotations.NullMarked;
