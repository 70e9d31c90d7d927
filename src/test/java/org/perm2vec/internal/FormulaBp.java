package org.perm2vec.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.BpWeights;

/** BP by its formulas in float64, edge by edge. It shares no code and no order of operations with the decoders. */
public record FormulaBp(BpSettings settings, double limit) {
    /** Each bit's LLR after each iteration, for the word at {@code llr[from]}. */
    public List<double[]> posteriors(float[] llr, int from) {
        ParityCheck h = settings.graph();
        BpWeights weights = settings.weights();
        List<double[]> posteriors = new ArrayList<>();
        double[] message = new double[h.ones()];
        for (int iteration = 0; iteration < settings.iterations(); iteration++) {
            double[] known = settings.layered() ? message : message.clone();
            for (int r = 0; r < h.rows(); r++) {
                int start = h.rowStart(r);
                double[] toCheck = IntStream.range(start, h.rowStart(r + 1))
                        .mapToDouble(e -> sum(llr, from, h.column(e), known, e, weights.channel(), weights.edge()))
                        .toArray();
                IntStream.range(0, toCheck.length).forEach(j -> message[start + j] = toBit(toCheck, j));
            }
            posteriors.add(IntStream.range(0, h.n())
                    .mapToDouble(v -> sum(llr, from, v, message, -1, weights.outputChannel(), weights.outputEdge()))
                    .toArray());
        }
        return posteriors;
    }

    private double sum(float[] llr, int from, int v, double[] message, int without, float[] ofColumn, float[] ofEdge) {
        double sum = (double) ofColumn[v] * Math.clamp(llr[from + v], -limit, limit);
        for (int j = 0; j < settings.graph().columnDegree(v); j++) {
            int e = settings.graph().columnEdge(v, j);
            sum += e == without ? 0 : ofEdge[e] * message[e];
        }
        return sum;
    }

    /** Sum-product takes the other inputs together by the box-plus rule, whose first term is min-sum's. */
    private double toBit(double[] toCheck, int without) {
        boolean minSum = settings.rule() == BpSettings.Rule.MIN_SUM;
        double a = limit;
        for (int j = 0; j < toCheck.length; j++) {
            double b = toCheck[j];
            if (j != without) {
                double correction =
                        minSum ? 0 : Math.log1p(Math.exp(-Math.abs(a + b))) - Math.log1p(Math.exp(-Math.abs(a - b)));
                a = Math.signum(a) * Math.signum(b) * Math.min(Math.abs(a), Math.abs(b)) + correction;
            }
        }
        return minSum ? settings.scale() * a : a;
    }
}
