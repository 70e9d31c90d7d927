package org.perm2vec.internal.code;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.PackedWords;

/**
 * The messages of a generator matrix G that is not the systematic one. Both give the same codewords, so a message of
 * one is a linear function of the other's, and all else goes on with the systematic encoder.
 *
 * @param forward row i is the systematic message of G's row i
 * @param reader takes a word's bits, and gives its message
 * @param columns the decoder's column that holds each message bit as it is; empty unless every bit has one
 */
public record MessageMap(PackedWords forward, Encoder reader, int[] columns) implements Serializable {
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
        PackedWords inverse = PackedWords.zeros(g.n(), k);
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
        IntStream.range(0, k)
                .forEach(i -> inverse.word(encoder.columns()[rows[i].ones()[0]]).set(steps[i]));
        int[] own = g.ownColumns();
        return new MessageMap(
                forward,
                new Encoder(inverse, new int[0]),
                Arrays.stream(own).allMatch(column -> column >= 0) ? own : new int[0]);
    }

    /**
     * The map of a subcode whose messages are the first bits of this map's. A word that fails its CRC then still shows
     * its payload.
     */
    MessageMap ofPayload(ParityCheck g, Encoder encoder) {
        MessageMap whole = of(g, encoder);
        PackedWords rows = PackedWords.zeros(g.n(), g.rows());
        for (int column = 0; column < g.n(); column++) {
            Arrays.stream(reader.generator().word(column).ones())
                    .filter(i -> i < g.rows())
                    .forEach(rows.word(column)::flip);
        }
        return new MessageMap(whole.forward, new Encoder(rows, new int[0]), whole.columns);
    }

    /** For each message bit, the columns whose sum it is. */
    BitVector[] sums() {
        return ParityCheck.ofPacked(forward.n(), reader.generator().words())
                .transpose()
                .packedRows();
    }

    /** The messages of the first words. */
    public PackedWords read(PackedWords words, int count) {
        PackedWords messages = PackedWords.zeros(count, forward.n());
        int[] bits = new int[count];
        for (int first = 0; first < reader.k(); first += 32) {
            for (int w = 0; w < count; w++) {
                bits[w] = (int) (words.blocks()[w * words.stride() + first / 64] >>> first);
            }
            reader.add(first, bits, count, messages);
        }
        return messages;
    }

    /** Converts messages [count, k] of G, one byte to a bit, to systematic messages. */
    byte[] toSystematic(byte[] messages, int count) {
        int k = forward.n();
        BitVector[] rows = forward.words();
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
