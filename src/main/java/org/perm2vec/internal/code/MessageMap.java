package org.perm2vec.internal.code;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.PackedWords;

/**
 * The messages of a generator matrix G that is not the systematic one. Both give the same codewords, so a message of one is a linear
 * function of the other's, and all else goes on with the systematic encoder.
 *
 * @param forward row i is the systematic message of G's row i
 * @param inverse its inverse
 * @param columns the decoder's column that holds each message bit as it is; empty unless every bit has one
 */
public record MessageMap(PackedWords forward, PackedWords inverse, int[] columns) implements Serializable {
    /** Whether G, in the decoder's columns, is the encoder's own matrix. Its rows must be codewords. */
    public static boolean isSystematic(ParityCheck g, Encoder encoder) {
        ParityCheck messages = g.select(encoder.columns());
        return g.rows() == encoder.k()
                && IntStream.range(0, g.rows()).allMatch(i -> Arrays.equals(messages.row(i), new int[] {i}));
    }

    /** Takes G in the decoder's columns, with one row for each message bit. */
    static MessageMap of(ParityCheck g, Encoder encoder) {
        int k = encoder.k();
        PackedWords forward = PackedWords.zeros(k, k);
        PackedWords inverse = PackedWords.zeros(k, k);
        BitVector[] rows = g.select(encoder.columns()).packedRows();
        BitVector[] steps = PackedWords.zeros(k, k).words();
        for (int i = 0; i < k; i++) {
            forward.word(i).set(rows[i]);
            steps[i].flip(i);
        }
        // The row operations that leave one 1 in each row turn the identity into the inverse.
        for (int i = 0; i < k; i++) {
            int pivot = rows[i].ones()[0];
            for (int other = 0; other < k; other++) {
                if (other != i && rows[other].get(pivot)) {
                    rows[other].add(rows[i]);
                    steps[other].add(steps[i]);
                }
            }
        }
        IntStream.range(0, k).forEach(i -> inverse.word(rows[i].ones()[0]).set(steps[i]));
        int[] own = g.ownColumns();
        return new MessageMap(forward, inverse, Arrays.stream(own).allMatch(column -> column >= 0) ? own : new int[0]);
    }

    /** Messages [count, k] of G, one byte to a bit, as systematic ones. */
    byte[] toSystematic(byte[] messages, int count) {
        return times(messages, count, forward);
    }

    /** The reverse. */
    byte[] fromSystematic(byte[] messages, int count) {
        return times(messages, count, inverse);
    }

    private static byte[] times(byte[] messages, int count, PackedWords matrix) {
        int k = matrix.n();
        BitVector[] rows = matrix.words();
        PackedWords products = PackedWords.zeros(count, k);
        for (int w = 0; w < count; w++) {
            BitVector product = products.word(w);
            for (int i = 0; i < k; i++) {
                if (messages[w * k + i] != 0) {
                    product.add(rows[i]);
                }
            }
        }
        byte[] bits = new byte[count * k];
        products.unpack(count, bits, 0);
        return bits;
    }

    public String fingerprint() {
        return ParityCheck.ofPacked(forward.n(), forward.words()).fingerprint();
    }
}
