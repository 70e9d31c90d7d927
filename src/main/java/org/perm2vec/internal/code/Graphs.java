package org.perm2vec.internal.code;

import static org.perm2vec.internal.base.BadInputException.require;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.option.Options;

/** Other matrices than its own on which BP can decode a code. */
public final class Graphs {
    private Graphs() {}

    /** The code's matrix without one row. */
    public static ParityCheck without(Code code, int dropped) {
        ParityCheck h = code.h();
        require(
                dropped < h.rows(),
                Options.DROP_CHECK.with(dropped) + " names no row; those of " + code.name() + " are 0 to "
                        + (h.rows() - 1));
        require(h.rows() > 1, Options.DROP_CHECK + " would leave no check of " + code.name());
        return new ParityCheck(
                h.n(),
                IntStream.range(0, h.rows())
                        .filter(r -> r != dropped)
                        .mapToObj(h::row)
                        .toArray(int[][]::new));
    }

    /**
     * A user's matrix in the decoder's columns. It has those of {@link Matrices#checks}, and its rows must be checks of
     * the code.
     */
    public static ParityCheck of(Code code, ParityCheck given, String source) {
        int[] columns = Matrices.shown(code);
        int n = code.layout().columns().length;
        require(
                given.n() == n || given.n() == columns.length,
                source + " has " + given.n() + " columns, and a graph of " + code.name() + " needs " + n
                        + (code.isPunctured() ? ", the punctured bits included" : ""));
        require(given.ones() > 0, source + " holds no ones, so it checks nothing");
        int[] shortened = code.layout().shortened();
        // Each shortened bit is then a message bit, and so has a codeword in which the others are zero.
        Encoder encoder = shortened.length == 0
                ? code.encoder()
                : Layout.of(
                                code.h(),
                                IntStream.concat(Arrays.stream(shortened), Arrays.stream(columns))
                                        .toArray(),
                                IntStream.range(0, code.motherLength()).toArray())
                        .encoder();
        BitVector[] codewords = encoder.generator().words();
        List<int[]> rows = new ArrayList<>();
        for (int r = 0; r < given.rows(); r++) {
            int[] row = PermutationTable.compose(columns, given.row(r));
            IntStream.Builder whole = IntStream.builder();
            Arrays.stream(row).forEach(whole);
            for (int i = 0; i < codewords.length; i++) {
                if (isOdd(codewords[i], row)) {
                    require(
                            i < shortened.length,
                            source + ": row " + r + ", counted from 0, is no check of " + code.name()
                                    + (code.crc().isPresent() ? " without its CRC" : "")
                                    + ", since a codeword fails it; the columns must be in the order of 'perm2vec code --out'");
                    // A permutation may bring a one into this column, so the check must be one of the mother code.
                    whole.add(shortened[i]);
                }
            }
            rows.add(whole.build().sorted().toArray());
        }
        if (given.n() < columns.length) {
            // The overall parity bit that the group adds needs its check.
            rows.add(code.h().row(code.h().rows() - 1));
        }
        return new ParityCheck(code.motherLength(), rows.toArray(int[][]::new));
    }

    private static boolean isOdd(BitVector word, int[] columns) {
        boolean odd = false;
        for (int column : columns) {
            odd ^= word.get(column);
        }
        return odd;
    }

    /**
     * Whether every permutation maps these graphs onto themselves, so that it cannot change what BP makes of a word.
     *
     * @param inOrder whether each column must also meet its checks in the same order, as the layered schedule needs
     */
    public static boolean arePreserved(List<ParityCheck> graphs, boolean inOrder, Group group) {
        long[] keys = new Random(1).longs(group.n()).toArray();
        long own = hash(graphs, inOrder, keys);
        return IntStream.range(0, group.count())
                .allMatch(p -> own
                        == hash(
                                graphs,
                                inOrder,
                                Arrays.stream(group.get(p))
                                        .mapToLong(v -> keys[v])
                                        .toArray()));
    }

    /**
     * A hash of the graphs, in which each column is known by its key. Comparing the permuted matrices themselves would
     * take minutes on a long code.
     */
    private static long hash(List<ParityCheck> graphs, boolean inOrder, long[] keys) {
        long all = 0;
        for (ParityCheck h : graphs) {
            long[] columns = keys.clone();
            for (int r = 0; r < h.rows(); r++) {
                long row = 0;
                for (int e = h.rowStart(r); e < h.rowStart(r + 1); e++) {
                    row += keys[h.column(e)];
                }
                row = mix(row);
                for (int e = h.rowStart(r); e < h.rowStart(r + 1); e++) {
                    columns[h.column(e)] = row + (inOrder ? mix(columns[h.column(e)]) : columns[h.column(e)]);
                }
            }
            all += mix(Arrays.stream(columns).map(Graphs::mix).sum());
        }
        return all;
    }

    private static long mix(long value) {
        return new SplittableRandom(value).nextLong();
    }
}
