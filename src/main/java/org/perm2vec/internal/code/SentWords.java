package org.perm2vec.internal.code;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.PackedWords;

/** Rebuilds whole codewords, in the decoder's columns, from the bits that were sent. Immutable. */
public final class SentWords implements Serializable {
    private final Code code;
    /** An encoder whose information positions are all sent. */
    private final Encoder encoder;
    /** Where each of those lies in the user's word. */
    private final int[] places;

    private final PackedWords sentMask;

    public SentWords(Code code) {
        this.code = code;
        Encoder given = code.layout().encoder();
        PackedWords rows = given.generator().copy(0, given.k());
        int[] columns = given.columns().clone();
        int[] place = new int[code.motherLength()];
        Arrays.fill(place, -1);
        IntStream.range(0, code.transmittedLength())
                .forEach(j -> place[code.layout().sent()[j]] = j);
        for (int i = 0; i < columns.length; i++) {
            if (place[columns[i]] < 0) {
                columns[i] = Arrays.stream(rows.word(i).ones())
                        .filter(column -> place[column] >= 0)
                        .findFirst()
                        .orElseThrow(() -> new BadInputException(
                                code.name() + " is punctured so far that two messages are sent alike"));
                for (int other = 0; other < columns.length; other++) {
                    if (other != i && rows.word(other).get(columns[i])) {
                        rows.word(other).add(rows.word(i));
                    }
                }
            }
        }
        encoder = new Encoder(rows, columns);
        places = PermutationTable.compose(place, columns);
        sentMask = code.layout().sentMask();
    }

    /** Gives a word's other columns the values that make it a codeword, if its sent bits are those of one. */
    public void complete(BitVector word, BitVector scratch) {
        scratch.clear();
        for (int from = 0; from < places.length; from += 32) {
            int bits = 0;
            for (int i = from; i < Math.min(places.length, from + 32); i++) {
                bits |= (word.get(encoder.columns()[i]) ? 1 : 0) << i;
            }
            encoder.add(from, bits, scratch);
        }
        for (int j = 0; j < code.stride(); j++) {
            long sent = sentMask.blocks()[j];
            word.setBlock(j, (word.block(j) & sent) | (scratch.block(j) & ~sent));
        }
    }

    /**
     * Takes bits [count, length], and refuses a word that is no codeword. The error message counts the words from
     * {@code first}.
     */
    public PackedWords pack(byte[] sent, int count, long first) {
        int n = code.transmittedLength();
        PackedWords words = PackedWords.zeros(count, code.motherLength());
        int[] bits = new int[count];
        for (int from = 0; from < places.length; from += 32) {
            Arrays.fill(bits, 0);
            for (int w = 0; w < count; w++) {
                for (int i = from; i < Math.min(places.length, from + 32); i++) {
                    bits[w] |= (sent[w * n + places[i]] & 1) << i;
                }
            }
            encoder.add(from, bits, count, words);
        }
        byte[] again = new byte[count * n];
        code.unpack(words, count, again, 0);
        int differs = Arrays.mismatch(sent, 0, again.length, again, 0, again.length);
        if (differs >= 0) {
            throw new BadInputException("sent word " + (first + differs / n) + " is not a codeword of " + code.name());
        }
        return words;
    }
}
