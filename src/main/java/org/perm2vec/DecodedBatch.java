package org.perm2vec;

import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.Optional;
import java.util.Queue;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.decode.DecodedWords;

/**
 * The decoder's answers for many words, one row to a word. Bits and flags are one byte each, 0 or 1. The buffers are
 * filled from their positions on, and no position moves.
 *
 * @param bits the decided bits, [words, n]
 * @param messages the messages that those bits carry, [words, k]
 * @param codeword [words]; see {@link DecodedWord#isCodeword}
 * @param certified [words]; see {@link DecodedWord#isCertified}
 * @param runs [words]; see {@link DecodedWord#runs}
 */
public record DecodedBatch(
        ByteBuffer bits, ByteBuffer messages, ByteBuffer codeword, ByteBuffer certified, IntBuffer runs) {
    /** Allocates buffers on the heap for this many words. */
    public static DecodedBatch allocate(LinearCode code, int words) {
        return new DecodedBatch(
                ByteBuffer.allocate(Math.multiplyExact(words, code.n())),
                ByteBuffer.allocate(words * code.k()),
                ByteBuffer.allocate(words),
                ByteBuffer.allocate(words),
                IntBuffer.allocate(words));
    }

    void requireRoom(Code code, int words, boolean certify) {
        Buffers.requireRoom(bits, words, code.transmittedLength(), "bits");
        Buffers.requireRoom(messages, words, code.dimension(), "messages");
        Buffers.requireRoom(codeword, words, 1, "codeword");
        Buffers.requireRoom(certified, certify ? words : 0, 1, "certified");
        Buffers.requireRoom(runs, words, 1, "runs");
    }

    /**
     * Unpacks the words at once, and returns a task that copies them into the buffers. It borrows an array from
     * {@code spare} until that task has run.
     */
    Runnable writer(int first, DecodedWords words, Queue<byte[]> spare) {
        Code code = words.code();
        int sent = words.count() * code.transmittedLength();
        int size = sent + words.count() * code.dimension();
        byte[] unpacked = Optional.ofNullable(spare.poll())
                .filter(bytes -> bytes.length >= size)
                .orElseGet(() -> new byte[size]);
        code.unpack(words.words(), words.count(), unpacked, 0);
        code.unpackMessages(words.words(), words.count(), unpacked, sent);
        return () -> {
            bits.slice().put(first * code.transmittedLength(), unpacked, 0, sent);
            messages.slice().put(first * code.dimension(), unpacked, sent, size - sent);
            spare.add(unpacked);
            runs.slice().put(first, words.runs());
            for (int w = 0; w < words.count(); w++) {
                codeword.put(codeword.position() + first + w, (byte) (words.codeword()[w] ? 1 : 0));
            }
            for (int w = 0; w < words.count() && words.certificates() != null; w++) {
                certified.put(certified.position() + first + w, (byte) (words.certified()[w] ? 1 : 0));
            }
        };
    }
}
