package org.perm2vec.internal.code;

import static org.perm2vec.internal.base.BadInputException.require;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.perm2vec.internal.base.Registry;

/**
 * The LDPC codes of 5G (3GPP TS 38.212), with redundancy version 0 and no bit interleaver. A matrix keeps only the
 * blocks of the base graph that hold a message bit or a bit that is sent, since the others would tell a decoder
 * nothing.
 */
final class NrLdpc {
    private static final int LEAST_K = 12;
    private static final int MOST_Z = 384;
    /** A lifting size is one of these times a power of two. Its place here is the number of its lifting set. */
    private static final int[] SET_BASES = {2, 3, 5, 7, 9, 11, 13, 15};
    /** The first block rows share their parity bits, so every code needs them all. */
    private static final int CORE_ROWS = 4;
    /** The first block columns are never sent. */
    private static final int PUNCTURED_COLUMNS = 2;

    /** A base graph's number, its block rows, and its block columns for the message. */
    private record BaseGraph(int number, int rows, int messageColumns) {
        int mostK() {
            return messageColumns * MOST_Z;
        }
    }

    private static final BaseGraph FIRST = new BaseGraph(1, 46, 22);
    private static final BaseGraph SECOND = new BaseGraph(2, 42, 10);

    private NrLdpc() {}

    static Ldpc parse(Registry.Spelling spelling) {
        int n = spelling.number(0);
        int k = spelling.number(1);
        String name = "nr-ldpc:" + n + "," + k;
        require(
                k >= LEAST_K && k <= FIRST.mostK(),
                name + ": K must be between " + LEAST_K + " and " + FIRST.mostK()
                        + ", the most that one 5G code block holds");
        require(
                100L * k <= 95L * n,
                name + ": the rate K/N must be at most 0.95, so N must be at least " + Math.ceilDiv(100 * k, 95)
                        + "; N, the number of bits that are sent, comes first");
        // The choices of sections 7.2.2 and 5.2.2.
        BaseGraph graph =
                k <= 292 || (k <= 3824 && 100L * k <= 67L * n) || (4L * k <= n && k <= SECOND.mostK()) ? SECOND : FIRST;
        int z = liftingSize(k, graph.equals(FIRST) ? 22 : k > 640 ? 10 : k > 560 ? 9 : k > 192 ? 8 : 6);
        int mostN = k + (graph.rows() - PUNCTURED_COLUMNS) * z;
        require(
                n <= mostN,
                name + ": N must be at most " + mostN + ", since base graph " + graph.number()
                        + " has no more bits for this K, and perm2vec repeats none");

        int sentParity = n + PUNCTURED_COLUMNS * z - k;
        int rows = Math.max(CORE_ROWS, Math.ceilDiv(sentParity, z));
        int message = Math.ceilDiv(k, z);
        ParityCheck h = Circulant.lift(circulants(graph, z, message), rows, message + rows, z);
        IntStream unsentParity = IntStream.range(message * z + sentParity, h.n());
        return new Ldpc(
                name,
                h,
                z,
                IntStream.range(k, message * z).toArray(),
                IntStream.concat(IntStream.range(0, PUNCTURED_COLUMNS * z), unsentParity)
                        .toArray());
    }

    /** The least lifting size with which this many block columns hold the message. */
    private static int liftingSize(int k, int columns) {
        return IntStream.rangeClosed(Math.ceilDiv(k, columns), MOST_Z)
                .filter(z -> liftingSet(z) >= 0)
                .findFirst()
                .orElseThrow();
    }

    /** The number of z's lifting set, or a negative number if z is no lifting size. */
    private static int liftingSet(int z) {
        return Arrays.binarySearch(SET_BASES, Math.max(2, z >> Integer.numberOfTrailingZeros(z)));
    }

    /** Only the first {@code message} block columns of the message are kept. */
    private static List<Circulant> circulants(BaseGraph graph, int z, int message) {
        int[] table = StandardTables.read("nr-ldpc.txt");
        int dropped = graph.messageColumns() - message;
        List<Circulant> circulants = new ArrayList<>();
        for (int at = 0; at < table.length; at += 3 + SET_BASES.length) {
            int column = table[at + 2];
            if (table[at] == graph.number() && (column < message || column >= graph.messageColumns())) {
                circulants.add(new Circulant(
                        table[at + 1], column < message ? column : column - dropped, table[at + 3 + liftingSet(z)]));
            }
        }
        return circulants;
    }
}
