package org.perm2vec.internal.train;

import java.io.Serializable;
import org.nd4j.common.primitives.Pair;
import org.nd4j.linalg.activations.IActivation;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.lossfunctions.ILossFunction;
import org.perm2vec.internal.simd.Exact;

/** Losses on raw scores. DL4J's own cross-entropy clips probabilities, which silences confident mistakes. */
record LogitLoss(Formula rule) implements ILossFunction {
    /** Adds each score's share of the loss to {@code loss}, and writes its gradient. */
    interface Formula extends Serializable {
        void evaluate(float[] scores, float[] labels, float[] loss, float[] gradient);
    }

    /** Binary cross-entropy of the sigmoid of each score. */
    static LogitLoss crossEntropy() {
        return new LogitLoss((scores, labels, loss, gradient) -> {
            for (int i = 0; i < scores.length; i++) {
                float odds = Exact.exp(Exact.clamp(-Math.abs(scores[i])));
                loss[i] = Exact.log(1 + odds) + Math.max(scores[i], 0) - labels[i] * scores[i];
                gradient[i] = (scores[i] < 0 ? odds : 1) / (1 + odds) - labels[i];
            }
        });
    }

    /** For each run of {@code length} scores, minus the log of the softmax mass on those labelled 1. */
    static LogitLoss listwise(int length) {
        return new LogitLoss((scores, labels, loss, gradient) -> {
            for (int first = 0; first < scores.length; first += length) {
                float largest = Float.NEGATIVE_INFINITY;
                for (int i = first; i < first + length; i++) {
                    largest = Math.max(largest, scores[i]);
                }
                float all = 0;
                float successful = 0;
                for (int i = first; i < first + length; i++) {
                    gradient[i] = Exact.exp(Exact.clamp(scores[i] - largest));
                    all += gradient[i];
                    successful += gradient[i] * labels[i];
                }
                // DL4J averages over rows; the factor makes that a mean over lists.
                loss[first] = length * (float) Math.log(all / successful);
                for (int i = first; i < first + length; i++) {
                    gradient[i] *= length * (1 / all - labels[i] / successful);
                }
            }
        });
    }

    /** The loss and the gradient, each in the shape of the scores. */
    private INDArray[] both(INDArray labels, INDArray scores) {
        float[] loss = new float[(int) scores.length()];
        float[] gradient = new float[loss.length];
        rule.evaluate(Nd.floats(scores), Nd.floats(labels), loss, gradient);
        return new INDArray[] {
            Nd.matrix(loss, 0, scores.rows(), scores.columns()), Nd.matrix(gradient, 0, scores.rows(), scores.columns())
        };
    }

    @Override
    public double computeScore(
            INDArray labels, INDArray scores, IActivation activation, INDArray mask, boolean average) {
        return both(labels, scores)[0].sumNumber().doubleValue() / (average ? scores.rows() : 1);
    }

    @Override
    public INDArray computeScoreArray(INDArray labels, INDArray scores, IActivation activation, INDArray mask) {
        return both(labels, scores)[0].sum(true, 1);
    }

    @Override
    public INDArray computeGradient(INDArray labels, INDArray scores, IActivation activation, INDArray mask) {
        return both(labels, scores)[1];
    }

    @Override
    public Pair<Double, INDArray> computeGradientAndScore(
            INDArray labels, INDArray scores, IActivation activation, INDArray mask, boolean average) {
        return Pair.of(
                computeScore(labels, scores, activation, mask, average),
                computeGradient(labels, scores, activation, mask));
    }

    @Override
    public String name() {
        return "logit loss";
    }
}
