package org.perm2vec.internal.bench;

import java.util.Arrays;
import org.perm2vec.internal.code.ParityCheck;

/**
 * Flooding sum-product as textbooks give it, with tanh and log in float64. It shares nothing with the tuned kernels, so
 * it is their oracle in tests and their baseline in benchmarks. One instance serves one thread.
 */
public final class TextbookBp {
    private static final double MAX_TANH = 1 - 1e-15;

    private final ParityCheck h;
    private final double[] message;
    private final double[] tanh;
    private final double[] total;

    public TextbookBp(ParityCheck h) {
        this.h = h;
        message = new double[h.ones()];
        tanh = new double[h.ones()];
        total = new double[h.n()];
    }

    /**
     * Decodes the word at {@code llr[from]}; {@link #bit} then gives the output. Returns whether that is a codeword.
     */
    public boolean decode(float[] llr, int from, int iterations, boolean earlyStop) {
        Arrays.fill(message, 0);
        sum(llr, from);
        for (int iteration = 0; iteration < iterations && !(earlyStop && isCodeword()); iteration++) {
            for (int r = 0; r < h.rows(); r++) {
                updateCheck(h.rowStart(r), h.rowStart(r + 1));
            }
            sum(llr, from);
        }
        return isCodeword();
    }

    public boolean bit(int position) {
        return total[position] < 0;
    }

    private void updateCheck(int start, int end) {
        double product = 1;
        for (int e = start; e < end; e++) {
            tanh[e] = Math.tanh((total[h.column(e)] - message[e]) / 2);
            message[e] = product;
            product *= tanh[e];
        }
        product = 1;
        for (int e = end - 1; e >= start; e--) {
            double others = Math.clamp(message[e] * product, -MAX_TANH, MAX_TANH);
            message[e] = Math.log((1 + others) / (1 - others));
            product *= tanh[e];
        }
    }

    private void sum(float[] llr, int from) {
        for (int v = 0; v < total.length; v++) {
            total[v] = llr[from + v];
        }
        for (int e = 0; e < message.length; e++) {
            total[h.column(e)] += message[e];
        }
    }

    private boolean isCodeword() {
        for (int r = 0; r < h.rows(); r++) {
            boolean odd = false;
            for (int e = h.rowStart(r); e < h.rowStart(r + 1); e++) {
                odd ^= bit(h.column(e));
            }
            if (odd) {
                return false;
            }
        }
        return true;
    }
}
