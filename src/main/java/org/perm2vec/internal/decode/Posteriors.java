package org.perm2vec.internal.decode;

import static org.perm2vec.internal.base.BadInputException.require;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.Stopping;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.BpWeights;
import org.perm2vec.internal.option.Choices;
import org.perm2vec.internal.option.Options;
import org.perm2vec.internal.simd.Exact;

/**
 * BP's soft output: each bit's posterior LLR after all the iterations of one run. One instance serves one thread.
 *
 * <p>It computes in float64, unlike the kernels that decide bits. In float32 a tanh is too coarse for a message above
 * 9, and a run that does not converge magnifies every rounding error. Each array holds a value for each of many words,
 * so that the JIT vectorises the loops.
 */
public final class Posteriors {
    /** Magnitudes are held below this, so that infinities never meet and every sum is a finite float32. */
    private static final double LIMIT = Code.SHORTENED;
    /** Every product of tanh starts from this, which keeps a message below 37. */
    private static final double PRODUCT_START = 1 - 0x1p-52;

    private static final int MOST_WORDS = 256;
    private static final int MOST_VALUES = 1 << 20;

    private final BpSettings settings;
    private final ParityCheck h;
    private final BpWeights weights;
    private final boolean minSum;
    private final Kernels kernels;
    private final double[][] channel;
    private final double[][] total;
    private final double[][] message;
    /** For each edge of the row in hand, what its bit tells the check. */
    private final double[][] toCheck;
    /** What some edges of that row say together. */
    private final double[] running;

    private int words;

    Posteriors(BpSettings settings, Kernels kernels) {
        this.settings = settings;
        this.kernels = kernels;
        h = settings.graph();
        weights = settings.weights();
        minSum = settings.rule() == BpSettings.Rule.MIN_SUM;
        int most = Math.clamp(MOST_VALUES / (h.ones() + h.n()), 1, MOST_WORDS);
        channel = new double[h.n()][most];
        total = new double[h.n()][most];
        message = new double[h.ones()][most];
        toCheck =
                new double[IntStream.range(0, h.rows()).map(h::rowDegree).max().orElseThrow()][most];
        running = new double[most];
    }

    /** Refuses a decoder that has no soft output. */
    static void requireOneRun(Constituent constituent, Choices choices) {
        String wanted = Options.OUTPUT.with("llr");
        require(
                constituent instanceof BeliefPropagation,
                constituent.name() + " has no soft output; " + wanted + " needs bp, wbp or min-sum");
        String because = " has no soft output, since " + wanted + " gives the posteriors of one BP run; ";
        String selection = choices.find(Options.SELECT).orElse("none");
        require(selection.equalsIgnoreCase("none"), Options.SELECT.with(selection) + because + "leave it out");
        require(!choices.has(Options.POST), Options.POST + because + "leave it out");
        require(constituent.runsOnPath() == 1, "BP on several graphs" + because + "give one " + Options.GRAPH);
        require(
                !choices.is(Options.BACKEND, "cuda"),
                wanted + " is computed on the CPU, so leave " + Options.BACKEND.with("cuda") + " out");
    }

    /** The posteriors of LLRs [count, n], in the same shape. */
    float[] of(float[] llr, int count) {
        int n = h.n();
        float[] posteriors = new float[count * n];
        for (int first = 0; first < count; first += running.length) {
            words = Math.min(running.length, count - first);
            for (int v = 0; v < n; v++) {
                for (int w = 0; w < words; w++) {
                    channel[v][w] = Math.clamp(llr[(first + w) * n + v], -LIMIT, LIMIT);
                }
            }
            run();
            for (int v = 0; v < n; v++) {
                for (int w = 0; w < words; w++) {
                    posteriors[(first + w) * n + v] = (float) total[v][w] + 0f;
                }
            }
        }
        return posteriors;
    }

    /** Leaves the posteriors in the totals. */
    private void run() {
        Arrays.stream(message).forEach(edge -> Arrays.fill(edge, 0, words, 0));
        for (int iteration = 0; iteration < settings.iterations(); iteration++) {
            Stopping.check();
            sum(weights.channel(), weights.edge());
            for (int row = 0; row < h.rows(); row++) {
                update(h.rowStart(row), h.rowStart(row + 1));
            }
        }
        sum(weights.outputChannel(), weights.outputEdge());
    }

    /** Makes each bit's total from its channel value and all its messages, with these weights. */
    private void sum(float[] ofColumn, float[] ofEdge) {
        for (int v = 0; v < h.n(); v++) {
            Arrays.fill(total[v], 0, words, 0);
            add(total[v], channel[v], ofColumn[v], total[v]);
            for (int j = 0; j < h.columnDegree(v); j++) {
                add(total[v], message[h.columnEdge(v, j)], ofEdge[h.columnEdge(v, j)], total[v]);
            }
        }
    }

    /** Makes the messages of a row's edges. Each takes in those before it, and then those after it. */
    private void update(int start, int end) {
        Arrays.fill(running, 0, words, minSum ? LIMIT : PRODUCT_START);
        for (int e = start; e < end; e++) {
            double[] own = toCheck[e - start];
            add(total[h.column(e)], message[e], -weights.edge()[e], own);
            if (settings.layered()) {
                System.arraycopy(own, 0, total[h.column(e)], 0, words);
            }
            if (!minSum) {
                toTanh(own, words);
            }
            System.arraycopy(running, 0, message[e], 0, words);
            combine(running, own);
        }
        Arrays.fill(running, 0, words, minSum ? LIMIT : 1);
        for (int e = end - 1; e >= start; e--) {
            combine(message[e], running);
            combine(running, toCheck[e - start]);
            toLlrs(message[e], words);
            if (settings.layered()) {
                add(total[h.column(e)], message[e], 1, total[h.column(e)]);
            }
        }
    }

    private void add(double[] first, double[] second, double factor, double[] sum) {
        for (int w = 0, count = words; w < count; w++) {
            sum[w] = first[w] + factor * second[w];
        }
    }

    /**
     * Combines two inputs of a check. Sum-product multiplies them, and min-sum takes the lesser magnitude with the
     * product of the signs.
     */
    private void combine(double[] into, double[] other) {
        if (minSum) {
            for (int w = 0, count = words; w < count; w++) {
                into[w] = Math.max(Math.min(into[w], other[w]), Math.min(-into[w], -other[w]));
            }
        } else {
            for (int w = 0, count = words; w < count; w++) {
                into[w] *= other[w];
            }
        }
    }

    /** Replaces each LLR by tanh(LLR / 2). */
    private void toTanh(double[] values, int count) {
        for (int w = 0; w < count; w++) {
            values[w] = Math.min(Math.max(values[w], -Exact.LLR_LIMIT), Exact.LLR_LIMIT);
        }
        kernels.exp(values, count);
        for (int w = 0; w < count; w++) {
            values[w] = (values[w] - 1) / (values[w] + 1);
        }
    }

    private void toLlrs(double[] values, int count) {
        if (minSum) {
            double scale = settings.scale();
            for (int w = 0; w < count; w++) {
                values[w] *= scale;
            }
            return;
        }
        for (int w = 0; w < count; w++) {
            values[w] = (1 + values[w]) / (1 - values[w]);
        }
        kernels.log(values, count);
    }
}
