/** Chooses where a job runs. */
@NullMarked
package org.perm2vec.internal.hardware;

import org.jspecify.annotations.NullMarked;
