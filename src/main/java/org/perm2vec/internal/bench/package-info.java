/** Throughput, latency, and error rate against time. */
@NullMarked
package org.perm2vec.internal.bench;

import org.jspecify.annotations.NullMarked;
