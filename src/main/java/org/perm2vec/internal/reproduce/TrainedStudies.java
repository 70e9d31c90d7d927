package org.perm2vec.internal.reproduce;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.option.Choices;
import org.perm2vec.internal.option.MatrixForm;
import org.perm2vec.internal.plot.ErrorRatePlot;
import org.perm2vec.internal.simulate.Curve;
import org.perm2vec.internal.train.Ablation;
import org.perm2vec.internal.train.TrainOptions;

/**
 * The paper's comparisons between models. All are trained at one budget, and compared by the Eb/N0 that gives a BER of
 * 1e-3.
 */
record TrainedStudies(Experiments experiments, Report report, Code code) {
    private static final double TARGET_BER = 1e-3;
    private static final int WIDTH = Choices.NONE.get(TrainOptions.EMBEDDING);
    private static final int SMALL_WIDTH = 20;

    private record Loss(Ablation ablation, String name, double low, double high) {}

    private static final List<Loss> CLAIMED = List.of(
            new Loss(Ablation.NO_Q, "no q", 1.5, 2),
            new Loss(Ablation.NO_LLRS, "no LLRs", 1, 1.5),
            new Loss(Ablation.NO_SYNDROME, "no syndrome", 2.5, 3),
            new Loss(Ablation.CONCATENATION, "plain concatenation", 1, 1.5),
            new Loss(Ablation.NO_ATTENTION, "no attention", 1.25, 1.75),
            new Loss(Ablation.NO_NODE2VEC, "no node2vec", 1.25, 1.75));

    void embedding() throws IOException {
        Curve base = base("GPS+BP, d = 80");
        Curve small = curve("GPS+BP, d = 20", experiments.trained(code, SMALL_WIDTH, Ablation.NONE));
        draw("embedding", List.of(random("random+BP", code), small, base));
        claim("embedding size 20 against 80", 0.2, 0.5, small, base);
    }

    void matrices() throws IOException {
        Code reduced = Codes.of(code.name(), code.h(), MatrixForm.CYCLE_REDUCED).withPermutations(code.permutations());
        Curve base = base("GPS+BP, " + code.matrix());
        Curve other = curve("GPS+BP, cycle-reduced", experiments.trained(reduced, WIDTH, Ablation.NONE));
        Curve random = random("random+BP, " + code.matrix(), code);
        draw("matrices", List.of(random, random("random+BP, cycle-reduced", reduced), other, base));
        claim("the cycle-reduced matrix", 0.4, 0.75, other, base);
    }

    void ablations() throws IOException {
        List<Curve> curves = new ArrayList<>(List.of(base("whole model")));
        for (Loss loss : CLAIMED) {
            curves.add(curve(loss.name(), experiments.trained(code, WIDTH, loss.ablation())));
            claim(loss.name(), loss.low(), loss.high(), curves.getLast(), curves.getFirst());
        }
        draw("ablations", curves);
    }

    private Curve base(String label) throws IOException {
        return curve(label, experiments.trained(code, WIDTH, Ablation.NONE));
    }

    private Curve random(String label, Code matrix) throws IOException {
        return curve(label, experiments.spec(matrix, "bp", "random", 1));
    }

    private Curve curve(String label, DecoderSpec spec) throws IOException {
        return experiments.curve(label, spec, 2, 10, TARGET_BER);
    }

    private void claim(String change, double low, double high, Curve changed, Curve base) {
        double loss = changed.ebn0At(TARGET_BER) - base.ebn0At(TARGET_BER);
        report.claim(code.name() + ": loss with " + change + ", at BER 1e-3", low, high, loss);
    }

    private void draw(String name, List<Curve> curves) throws IOException {
        String title = Text.format(
                "%s, top 1, %,d training samples",
                code.name(), experiments.effort().samples());
        experiments.draw(report, name + " " + code.name(), ErrorRatePlot.of(title, curves, ErrorRatePlot.Metric.BER));
    }
}
