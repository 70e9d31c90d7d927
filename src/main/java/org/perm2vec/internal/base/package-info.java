/** Errors, packed bits, worker threads and other small things that every layer needs. This package sees no other. */
@NullMarked
package org.perm2vec.internal.base;

import org.jspecify.annotations.NullMarked;
