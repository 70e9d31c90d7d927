/**
 * Noisy channels for BPSK, which sends bit 0 as +1 and bit 1 as -1, and what theory says of them.
 *
 * <p>A {@link ChannelModel} turns codewords into LLRs, and a {@link Transmitter} draws the words of a
 * {@link WordStream}. All randomness comes from {@link Philox}, a counter-based generator. So a word depends only on
 * the seed and its own number, whichever thread or GPU draws it.
 */
@NullMarked
package org.perm2vec.internal.channel;

import org.jspecify.annotations.NullMarked;
