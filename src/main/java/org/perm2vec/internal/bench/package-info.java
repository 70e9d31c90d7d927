/**
 * The benchmarks of the {@code bench} command: {@link Throughput}, {@link Latency}, and the {@link Frontier} of error
 * rate against time. Each first lets the JIT compile its jobs ({@link WarmUp}), and then times them in turns
 * ({@link Race}).
 */
@NullMarked
package org.perm2vec.internal.bench;

import org.jspecify.annotations.NullMarked;
