package org.perm2vec.internal.code;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.PackedWords;

/**
 * How the user's words lie in the columns of the matrix that decodes them. A column that the user's word lacks is known
 * to be zero, unless it is the overall parity bit of {@link Code#puncturedParity}. Do not modify the arrays.
 *
 * @param columns the column of each position of the user's codeword
 * @param sent the column of each position that is sent, which leaves out the punctured ones
 * @param shortened the columns that shortening has fixed at zero
 * @param encoder from the user's message to the decoder's columns, systematically
 * @param map null unless the user's messages are those of another generator matrix
 * @param crc null unless the messages end in a CRC. The encoder and the map then take the payload.
 */
public record Layout(
        int[] columns,
        int[] sent,
        int[] shortened,
        Encoder encoder,
        @Nullable MessageMap map,
        @Nullable Crc crc) implements Serializable {

    /** The layout in which the user's word is the decoder's. */
    static Layout plain(Encoder encoder) {
        int[] all = IntStream.range(0, encoder.generator().n()).toArray();
        return new Layout(all, all, new int[0], encoder, null, null);
    }

    /**
     * The layout of a word that lies in these columns. The message takes the first of the {@code preferred} positions
     * that can hold it, and is read in the word's order.
     */
    static Layout of(ParityCheck h, int[] columns, int[] preferred) {
        int[] order = PermutationTable.compose(columns, preferred);
        Encoder inOrder = new Encoder(h.select(order));
        int[] bits = IntStream.range(0, inOrder.k())
                .boxed()
                .sorted(Comparator.comparingInt(i -> preferred[inOrder.columns()[i]]))
                .mapToInt(Integer::intValue)
                .toArray();
        PackedWords generator = PackedWords.zeros(bits.length, h.n());
        for (int i = 0; i < bits.length; i++) {
            Arrays.stream(inOrder.generator().word(bits[i]).ones())
                    .map(j -> order[j])
                    .forEach(generator.word(i)::flip);
        }
        int[] message =
                Arrays.stream(bits).map(i -> order[inOrder.columns()[i]]).toArray();
        return new Layout(
                columns,
                columns,
                without(IntStream.range(0, h.n()).toArray(), columns),
                new Encoder(generator, message),
                null,
                null);
    }

    static int[] without(int[] all, int[] some) {
        BitSet dropped = new BitSet();
        Arrays.stream(some).forEach(dropped::set);
        return Arrays.stream(all).filter(v -> !dropped.get(v)).toArray();
    }

    /** The same with these columns never sent. */
    Layout puncturing(int[] punctured) {
        return new Layout(columns, without(columns, punctured), shortened, encoder, map, crc);
    }

    /** The same in a matrix with one more column, the overall parity. */
    Layout extended() {
        PackedWords rows = encoder.generator();
        PackedWords longer = PackedWords.zeros(rows.count(), rows.n() + 1);
        for (int i = 0; i < rows.count(); i++) {
            Arrays.stream(rows.word(i).ones()).forEach(longer.word(i)::flip);
            if (rows.word(i).weight() % 2 == 1) {
                longer.word(i).flip(rows.n());
            }
        }
        return new Layout(columns, sent, shortened, new Encoder(longer, encoder.columns()), map, crc);
    }

    /** The column that holds each message bit; empty if the message does not show in the word. */
    public int[] messageColumns() {
        return map == null ? encoder.columns() : map.columns();
    }

    public int[] punctured() {
        return without(columns, sent);
    }

    /** Whether every position is sent, and is the column of its own number. */
    public boolean isPlain() {
        return shortened.length == 0 && sent.length == columns.length && isInOrder();
    }

    boolean isInOrder() {
        for (int j = 0; j < columns.length; j++) {
            if (columns[j] != j) {
                return false;
            }
        }
        return true;
    }

    /** Where these columns lie in the user's codeword. */
    public int[] positionsOf(int[] some) {
        int[] position = new int[encoder.generator().n()];
        IntStream.range(0, columns.length).forEach(j -> position[columns[j]] = j);
        return PermutationTable.compose(position, some);
    }

    /** Every column: the sent ones, the shortened ones, and then the erased ones. Datasets store them in this order. */
    public int[] sentFirst() {
        int[] first =
                IntStream.concat(Arrays.stream(sent), Arrays.stream(shortened)).toArray();
        return IntStream.concat(
                        Arrays.stream(first),
                        Arrays.stream(without(
                                IntStream.range(0, encoder.generator().n()).toArray(), first)))
                .toArray();
    }

    /** One word, with ones in the columns that are sent. */
    public PackedWords sentMask() {
        PackedWords mask = PackedWords.zeros(1, encoder.generator().n());
        Arrays.stream(sent).forEach(mask.word(0)::flip);
        return mask;
    }

    /** Whether a word has zeros in the shortened columns. */
    public boolean allows(BitVector word) {
        for (int column : shortened) {
            if (word.get(column)) {
                return false;
            }
        }
        return true;
    }
}
