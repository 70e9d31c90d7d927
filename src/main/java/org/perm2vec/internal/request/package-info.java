/** What the user asked for, before anything is built. */
@NullMarked
package org.perm2vec.internal.request;

import org.jspecify.annotations.NullMarked;
