/**
 * The public API of perm2vec, which decodes short error-correcting codes by running a simple decoder on permuted copies
 * of each word.
 *
 * <p>Start from a {@link org.perm2vec.LinearCode} and a {@link org.perm2vec.Decoder.Builder}:
 *
 * <pre>{@code
 * LinearCode code = LinearCode.bch(63, 45);
 * try (Decoder decoder = Decoder.builder(code).build()) {
 *     byte[] bits = decoder.decode(llr).bits(); // llr is a float[63]
 * }
 * }</pre>
 *
 * <p>The same builder also describes the decoder for the other jobs. A {@link org.perm2vec.Simulation} measures error
 * rates. A {@link org.perm2vec.Dataset} makes training data, and a {@link org.perm2vec.Labeller} labels your own words.
 * A {@link org.perm2vec.Ranker} shows which permutations a trained model would choose.
 *
 * <p>These pages use the following terms. The manual's glossary, docs/glossary.md, has more.
 *
 * <ul>
 *   <li>A <i>word</i> has n values, one for each bit that is sent. A <i>message</i> has k bits.
 *   <li>An <i>LLR</i> is a bit's log-likelihood ratio, ln(P(0) / P(1)). A positive LLR means bit 0.
 *   <li>The <i>constituent</i> is the simple decoder, such as belief propagation (BP). A <i>run</i> is one use of it
 *       on one copy of a word.
 *   <li>The <i>selection</i> chooses the permutations for a word, from the code's <i>group</i>.
 *   <li>A decision is <i>certified</i> if it is proven to be the only maximum-likelihood (ML) codeword.
 * </ul>
 *
 * <p>A batch is a flat buffer with one row for each word, and its shape is written as in [words, n]. A bit takes one
 * byte. An input is what remains of its buffer, and an output is filled from its position on. No position moves, and no
 * buffer is touched after its call has ended.
 *
 * <p>All classes but the builders are safe to share between threads. An interrupt ends a call that waits for workers
 * with a {@link java.util.concurrent.CancellationException}. Bad input raises an
 * {@link java.lang.IllegalArgumentException} whose message names the cause.
 *
 * <p>Start Java with {@code --add-modules jdk.incubator.vector --enable-native-access=ALL-UNNAMED}. Without that module
 * the results are the same, but they come from slower scalar code.
 *
 * <p>Programs written against this package keep working in later releases. Everything under
 * {@code org.perm2vec.internal} may change without notice.
 */
@NullMarked
package org.perm2vec;

import org.jspecify.annotations.NullMarked;
