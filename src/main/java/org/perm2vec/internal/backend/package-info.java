/** What a device must do to decode and score batches. Implementations lie in the packages below. */
@NullMarked
package org.perm2vec.internal.backend;

import org.jspecify.annotations.NullMarked;
