/**
 * All that exists only to keep the stored work and the commands of earlier releases working. <i>Stored work</i> is a
 * result, a checkpoint, a dataset or a model that a later run may carry on. A job consults this package where it opens
 * such work.
 */
@NullMarked
package org.perm2vec.internal.legacy;

import org.jspecify.annotations.NullMarked;
