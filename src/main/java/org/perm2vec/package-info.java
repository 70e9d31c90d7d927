/** The public API. Start from a {@link org.perm2vec.LinearCode} and a {@link org.perm2vec.Decoder.Builder}, whose options also serve
 * {@link org.perm2vec.Labeller}, {@link org.perm2vec.Ranker}, {@link org.perm2vec.Simulation} and {@link org.perm2vec.Dataset}. All but
 * the builders are safe to share between threads. Programs written against this package keep working in later releases.
 * Everything under {@code org.perm2vec.internal} may change without notice.
 *
 * <p>Batches are flat buffers with one row to a word, and one byte to a bit. An input is what remains of its buffer, and an output is
 * filled from its position on. No position moves, and no buffer is touched after its call has ended. An interrupt ends a call that waits
 * for workers with a {@link java.util.concurrent.CancellationException}.
 *
 * <p>Bad input raises an {@link java.lang.IllegalArgumentException} whose message names the cause. Start Java with
 * {@code --add-modules jdk.incubator.vector --enable-native-access=ALL-UNNAMED}; without the module the results are the same,
 * from slower scalar code.
 */
@NullMarked
package org.perm2vec;

import org.jspecify.annotations.NullMarked;
