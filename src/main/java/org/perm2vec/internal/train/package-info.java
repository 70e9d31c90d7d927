/** Training in Deeplearning4j. No other package sees it. */
@NullMarked
package org.perm2vec.internal.train;

import org.jspecify.annotations.NullMarked;
