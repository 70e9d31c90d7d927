package org.perm2vec;

import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.decode.DecodedWords;

/**
 * The decoder's answers for many words, one row to a word. Bits and flags are one byte each, 0 or 1. The buffers are filled from their
 * positions on, and no position moves.
 *
 * @param bits [words, n]
 * @param messages [words, k]
 * @param codeword [words]; see {@link DecodedWord#isCodeword}
 * @param certified [words]; see {@link DecodedWord#isCertified}
 * @param runs [words]; see {@link DecodedWord#runs}
 */
public record DecodedBatch(
        ByteBuffer bits, ByteBuffer messages, ByteBuffer codeword, ByteBuffer certified, IntBuffer runs) {
    /** Room on the heap for this many words. */
    public static DecodedBatch allocate(LinearCode code, int words) {
        return new DecodedBatch(
                ByteBuffer.allocate(Math.multiplyExact(words, code.n())),
                ByteBuffer.allocate(words * code.k()),
                ByteBuffer.allocate(words),
                ByteBuffer.allocate(words),
                IntBuffer.allocate(words));
    }

    void requireRoom(Code code, int words) {
        Buffers.requireRoom(bits, words, code.transmittedLength(), "bits");
        Buffers.requireRoom(messages, words, code.dimension(), "messages");
        Buffers.requireRoom(codeword, words, 1, "codeword");
        Buffers.requireRoom(certified, words, 1, "certified");
        Buffers.requireRoom(runs, words, 1, "runs");
    }

    /** Unpacks now, and returns what copies the words to their place. */
    Runnable writer(int first, DecodedWords words) {
        byte[] unpacked = words.bits();
        byte[] information = words.messages();
        return () -> {
            bits.slice().put(first * words.code().transmittedLength(), unpacked);
            messages.slice().put(first * words.code().dimension(), information);
            runs.slice().put(first, words.runs());
            for (int w = 0; w < words.count(); w++) {
                codeword.put(codeword.position() + first + w, (byte) (words.codeword()[w] ? 1 : 0));
                certified.put(certified.position() + first + w, (byte) (words.certified()[w] ? 1 : 0));
            }
        };
    }
}
