/** All that exists only for the work and the commands of earlier releases. It is asked where stored work is opened. */
@NullMarked
package org.perm2vec.internal.legacy;

import org.jspecify.annotations.NullMarked;
