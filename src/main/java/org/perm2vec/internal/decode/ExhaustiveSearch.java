package org.perm2vec.internal.decode;

import java.util.Arrays;
import org.perm2vec.internal.backend.cpu.GaussianElimination;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Encoder;

/**
 * Compares a word with every codeword of a small code, by a fast Hadamard transform over the messages. The transform
 * runs on 16-bit integers, which are rounded so that it overlooks no likelier codeword. The few codewords that it picks
 * out are then compared exactly. One instance serves one thread.
 *
 * <p>A message's low bits number the entries of a row, its middle bits the rows, and its high bits the passes.
 */
final class ExhaustiveSearch {
    static final int MAX_DIMENSION = 20;

    private static final int ENTRY_BITS = 10;
    private static final int ROW_BITS = 7;

    private final int n;
    private final Encoder encoder;
    private final int entryBits;
    private final int rowBits;
    /** Each position's column of G, with a bit for each message bit. */
    private final int[] columns;
    /** For each position and each entry's message: 1 if its codeword has a one there, else -1. */
    private final short[][] signs;

    private final short[][] rows;
    /** Negative where the entry of some row is. */
    private final short[] negative;

    private final float[] magnitude;
    /** What changing each bit adds to the discrepancy, scaled and rounded down. */
    private final int[] change;

    private final BitVector start;
    private final BitVector candidate;

    ExhaustiveSearch(Code code) {
        n = code.motherLength();
        encoder = code.layout().encoder();
        entryBits = Math.min(ENTRY_BITS, encoder.k());
        rowBits = Math.min(ROW_BITS, encoder.k() - entryBits);
        columns = new int[n];
        for (int bit = 0; bit < encoder.k(); bit++) {
            for (int v : encoder.generator().word(bit).ones()) {
                columns[v] |= 1 << bit;
            }
        }
        signs = new short[n][1 << entryBits];
        for (int v = 0; v < n; v++) {
            for (int entry = 0; entry < signs[v].length; entry++) {
                signs[v][entry] = (short) (isOdd(entry & columns[v]) ? 1 : -1);
            }
        }
        rows = new short[1 << rowBits][1 << entryBits];
        negative = new short[1 << entryBits];
        magnitude = new float[n];
        change = new int[n];
        start = new BitVector(n);
        candidate = new BitVector(n);
    }

    private static boolean isOdd(int bits) {
        return Integer.bitCount(bits) % 2 == 1;
    }

    /** Takes the flips of some codeword from the word at {@code llr[from]}, and makes them those of a likeliest one. */
    void improve(float[] llr, int from, BitVector flips) {
        for (int v = 0; v < n; v++) {
            magnitude[v] = Math.min(Math.abs(llr[from + v]), GaussianElimination.MAX_MAGNITUDE);
        }
        float discrepancy = flips.discrepancy(magnitude, 0);
        if (discrepancy == 0) {
            return;
        }
        start.set(flips);
        round(discrepancy);
        for (int pass = 0; pass < 1 << encoder.k(); pass += 1 << (entryBits + rowBits)) {
            transform(pass);
            for (int entry = 0; entry < negative.length; entry++) {
                for (int row = 0; negative[entry] < 0 && row < rows.length; row++) {
                    if (rows[row][entry] < 0) {
                        discrepancy = consider(pass | row << entryBits | entry, discrepancy, flips);
                    }
                }
            }
        }
    }

    private float consider(int message, float bound, BitVector best) {
        candidate.set(start);
        encoder.add(0, message, candidate);
        float discrepancy = candidate.discrepancy(magnitude, 0);
        if (discrepancy < bound) {
            best.set(candidate);
        }
        return Math.min(discrepancy, bound);
    }

    /**
     * Rounds the changes to integers. No bit whose magnitude reaches the start's discrepancy is worth flipping. So
     * magnitudes are capped there, which leaves more precision for the others.
     */
    private void round(float discrepancy) {
        double sum = 0;
        for (float each : magnitude) {
            sum += Math.min(each, discrepancy);
        }
        double scale = (Short.MAX_VALUE / 2 - n) / sum;
        for (int v = 0; v < n; v++) {
            change[v] = (int) Math.floor((start.get(v) ? -scale : scale) * Math.min(magnitude[v], discrepancy));
        }
    }

    /** Leaves in each entry twice the sum of the changes that adding its message's codeword makes. */
    private void transform(int pass) {
        short total = (short) Arrays.stream(change).sum();
        for (int row = 0; row < rows.length; row++) {
            Arrays.fill(rows[row], row == 0 ? total : 0);
        }
        for (int v = 0; v < n; v++) {
            short[] row = rows[columns[v] >>> entryBits & rows.length - 1];
            addMultiple(row, (short) (isOdd(pass & columns[v]) ? -change[v] : change[v]), signs[v]);
        }
        for (int half = 1; half < rows.length; half *= 2) {
            for (int row = 0; row < rows.length; row++) {
                if ((row & half) == 0) {
                    butterfly(rows[row], rows[row + half]);
                }
            }
        }
        Arrays.fill(negative, (short) 0);
        for (short[] row : rows) {
            or(negative, row);
        }
    }

    // The JIT turns these three loops into vector code.

    private static void addMultiple(short[] row, short factor, short[] other) {
        for (int j = 0; j < row.length; j++) {
            row[j] = (short) (row[j] + factor * other[j]);
        }
    }

    private static void butterfly(short[] low, short[] high) {
        for (int j = 0; j < low.length; j++) {
            short a = low[j];
            short b = high[j];
            low[j] = (short) (a + b);
            high[j] = (short) (a - b);
        }
    }

    private static void or(short[] row, short[] other) {
        for (int j = 0; j < row.length; j++) {
            row[j] = (short) (row[j] | other[j]);
        }
    }
}
