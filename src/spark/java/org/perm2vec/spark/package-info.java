/** The Apache Spark entry point. Only the "spark" Maven profile compiles it. */
@NullMarked
package org.perm2vec.spark;

import org.jspecify.annotations.NullMarked;
