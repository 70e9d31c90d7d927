package org.perm2vec.internal.decode;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.perm2vec.internal.backend.cpu.GaussianElimination;
import org.perm2vec.internal.base.BitVector;

/**
 * Valembois and Fossorier's box and match, which finds error patterns of a high order by meeting in the middle.
 *
 * <p>The <i>band</i> is the most reliable pivot columns of a {@link GaussianElimination}. A pattern of errors among the
 * basis bits and the band must cancel the syndrome on the band's rows. So each pattern is split in two parts. The less
 * reliable part is stored in a table under its syndrome on those rows, and the other part looks it up. Parts are stored
 * only once the lookups have passed their last bit, so no pattern comes twice.
 */
final class BoxAndMatch {
    static final int ROUNDS = 3;

    /** The most bits in each round's stored part, and the bits in the part that looks it up. */
    private static final int[] STORED = {2, 3, 3};

    private static final int[] SOUGHT = {2, 3, 4};

    /** For each round, the most matches that should come up by chance. This sets the width of the band. */
    private static final double[] MATCHES = {1500, 30_000, 400_000};

    // These bound a round's memory and time. Parts are taken from the least reliable bits on.
    private static final int MAX_BAND = 17;
    private static final int MAX_ENTRIES = 1 << 18;
    private static final int MAX_STEPS = 1 << 22;

    private final GaussianElimination elimination;
    private final int planes;
    private final int[] bands;

    /**
     * The band's columns, those of the basis and the syndrome. Bit j stands for the pivot that is j-th from the most
     * reliable.
     */
    private final long[][] columns;

    private final float[] weight;
    private final int[] position;

    /** The sum of |LLR| for each value of each byte of the first plane. */
    private final float[] byteSums = new float[8 * 256];

    private final int[] sought = new int[4];
    private final long[] rest;
    private int[] heads = new int[0];
    private int[] next = new int[0];
    private long[] syndromes = new long[0];
    private float[] discrepancies = new float[0];

    /** The bits of each stored part. Each is numbered from 1, and takes ten bits of the int. */
    private int[] bits = new int[0];

    private int size;
    private int mask;
    private int entries;
    private int steps;
    private int depth;
    private float bound;
    private BitVector best;

    BoxAndMatch(GaussianElimination elimination) {
        this.elimination = elimination;
        planes = elimination.columns.length;
        bands = IntStream.range(0, ROUNDS).map(this::narrowest).toArray();
        columns = new long[planes][elimination.basis.length + MAX_BAND + 1];
        weight = new float[columns[0].length];
        position = new int[weight.length];
        rest = new long[planes];
        best = new BitVector(elimination.n);
    }

    /** The most errors that a round can correct among the basis bits and the band. */
    static int order(int round) {
        return STORED[round] + SOUGHT[round];
    }

    /** A band holds errors of its own, so it is just wide enough to keep the chance matches few. */
    int band(int round) {
        return bands[round];
    }

    private int narrowest(int round) {
        int band = 0;
        while (band < Math.min(MAX_BAND, elimination.rank / 2)
                && LowWeightCodewords.binomial(elimination.basis.length + band, order(round))
                        > Math.scalb(MATCHES[round], band)) {
            band++;
        }
        return band;
    }

    /**
     * Replaces {@code flips} by any codeword of less discrepancy than that given, and returns the discrepancy from now
     * on.
     */
    float run(int round, float discrepancy, BitVector flips) {
        bound = discrepancy;
        best = flips;
        depth = SOUGHT[round];
        int band = band(round);
        arrange(band);
        store(0, 0, 0);
        for (int first = 0; first + depth <= size && steps < MAX_STEPS; first++) {
            // Every lookup from here on leaves at most this much discrepancy for a stored part.
            float room = bound - depth * weight[Math.max(first, band)];
            if (room <= 0) {
                break;
            }
            if (first >= band) {
                sought[0] = first;
                extend(1, columns[0][size] ^ columns[0][first], weight[first]);
            }
            storeEndingIn(first, STORED[round], room);
        }
        return bound;
    }

    /** Whether the last round met its limit of steps or of memory, and so did not reach all that its order promises. */
    boolean wasCutShort() {
        return steps >= MAX_STEPS || entries >= MAX_ENTRIES;
    }

    private void arrange(int band) {
        int rank = elimination.rank;
        size = band + elimination.basis.length;
        for (int i = 0; i <= size; i++) {
            int column = i < band
                    ? elimination.pivotOfRow[elimination.rows[rank - band + i]]
                    : i < size ? elimination.basis[i - band] : elimination.n;
            weight[i] = i < size ? elimination.magnitude[column] : 0;
            position[i] = column;
            for (int p = 0; p < planes; p++) {
                columns[p][i] = i >= band ? repack(column, p) : p == 0 ? 1L << (band - 1 - i) : 0;
            }
        }
        for (int j = 0; j < 64; j++) {
            int table = j / 8 * 256;
            float discrepancy = j < rank ? pivotSum(j) : 0;
            for (int value = 0, bit = 1 << j % 8; value < bit; value++) {
                byteSums[table + bit + value] = byteSums[table + value] + discrepancy;
            }
        }
        mask = (1 << band) - 1;
        heads = heads.length > mask ? heads : new int[mask + 1];
        Arrays.fill(heads, 0, mask + 1, -1);
        entries = 0;
        steps = 0;
    }

    private long repack(int column, int plane) {
        long packed = 0;
        for (int j = Math.max(0, elimination.rank - 64 * plane - 64); j < elimination.rank - 64 * plane; j++) {
            int row = elimination.rows[j];
            packed = packed << 1 | (elimination.columns[row >>> 6][column] >>> row & 1);
        }
        return packed;
    }

    private float pivotSum(int j) {
        return elimination.rowMagnitude[elimination.rows[elimination.rank - 1 - j]];
    }

    private void storeEndingIn(int last, int most, float room) {
        long[] column = columns[0];
        if (weight[last] < room) {
            store(column[last], weight[last], last + 1);
        }
        for (int b = 0; b < last && entries < MAX_ENTRIES; b++) {
            float two = weight[last] + weight[b];
            if (two < room) {
                long both = column[last] ^ column[b];
                int packedBits = (last + 1) << 10 | (b + 1);
                store(both, two, packedBits);
                for (int a = 0; most > 2 && a < b; a++) {
                    if (two + weight[a] < room) {
                        store(both ^ column[a], two + weight[a], packedBits << 10 | (a + 1));
                    }
                }
            }
        }
    }

    private void store(long syndrome, float discrepancy, int packedBits) {
        if (entries == next.length) {
            int capacity = Math.max(1024, 2 * entries);
            next = Arrays.copyOf(next, capacity);
            syndromes = Arrays.copyOf(syndromes, capacity);
            discrepancies = Arrays.copyOf(discrepancies, capacity);
            bits = Arrays.copyOf(bits, capacity);
        }
        syndromes[entries] = syndrome;
        discrepancies[entries] = discrepancy;
        bits[entries] = packedBits;
        next[entries] = heads[(int) syndrome & mask];
        heads[(int) syndrome & mask] = entries++;
    }

    /** Adds bit number {@code count} to the part that looks up. Basis bits come in order of magnitude. */
    private void extend(int count, long syndrome, float discrepancy) {
        long[] column = columns[0];
        int left = depth - count;
        int i = sought[count - 1] + 1;
        for (; i < size && discrepancy + left * weight[i] < bound && steps < MAX_STEPS; i++) {
            sought[count] = i;
            if (left > 1) {
                extend(count + 1, syndrome ^ column[i], discrepancy + weight[i]);
                continue;
            }
            steps++;
            long whole = syndrome ^ column[i];
            for (int e = heads[(int) whole & mask]; e >= 0; e = next[e]) {
                steps++;
                float sum = discrepancy + weight[i] + discrepancies[e];
                if (sum + elimination.cheapest[Long.bitCount(whole ^ syndromes[e])] < bound) {
                    consider(e, whole ^ syndromes[e], sum);
                }
            }
        }
    }

    private void consider(int entry, long syndrome, float flipped) {
        float discrepancy = flipped;
        for (int j = 0; j < 8; j++) {
            discrepancy += byteSums[256 * j + (int) ((syndrome >>> (8 * j)) & 255)];
        }
        rest[0] = syndrome;
        for (int p = 1; p < planes && discrepancy < bound; p++) {
            rest[p] = columns[p][size];
            for (int j = 0; j < depth; j++) {
                rest[p] ^= columns[p][sought[j]];
            }
            for (int packedBits = bits[entry]; packedBits != 0; packedBits >>>= 10) {
                rest[p] ^= columns[p][(packedBits & 1023) - 1];
            }
            for (long ones = rest[p]; ones != 0; ones &= ones - 1) {
                discrepancy += pivotSum(64 * p + Long.numberOfTrailingZeros(ones));
            }
        }
        if (discrepancy < bound) {
            bound = discrepancy;
            keep(entry);
        }
    }

    private void keep(int entry) {
        best.clear();
        for (int j = 0; j < depth; j++) {
            best.flip(elimination.order[position[sought[j]]]);
        }
        for (int packedBits = bits[entry]; packedBits != 0; packedBits >>>= 10) {
            best.flip(elimination.order[position[(packedBits & 1023) - 1]]);
        }
        for (int p = 0; p < planes; p++) {
            for (long ones = rest[p]; ones != 0; ones &= ones - 1) {
                int j = 64 * p + Long.numberOfTrailingZeros(ones);
                best.flip(elimination.order[elimination.pivotOfRow[elimination.rows[elimination.rank - 1 - j]]]);
            }
        }
    }
}
