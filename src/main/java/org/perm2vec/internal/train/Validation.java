package org.perm2vec.internal.train;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.channel.EbN0Grid;
import org.perm2vec.internal.channel.Philox;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.decode.BeliefPropagation;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.decode.Hardware;
import org.perm2vec.internal.decode.Selection;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.Model;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.option.Options;
import org.perm2vec.internal.option.Sampling;
import org.perm2vec.internal.simulate.Plan;
import org.perm2vec.internal.simulate.Point;
import org.perm2vec.internal.simulate.Simulator;

/**
 * Compares a model in training with its untrained baseline, on the same words, which training never sees. A ranker runs one
 * permutation against a random one, and weighted BP runs against plain BP.
 */
final class Validation {
    private static final double EBN0_DB = 4;
    private static final double LOWEST_DB = -10;
    private static final long PURPOSE = 0x76616c6964L;

    /** The baseline's word errors that are aimed at, which give its BER to about 4%. */
    private static final long ERRORS = 3000;

    /** If the baseline makes fewer errors than this, validation moves to a lower Eb/N0. */
    private static final long FEWEST_ERRORS = 300;

    /** The work allowed for one validation, which is a second or two of scoring. */
    private static final double MULTIPLY_ADDS = 1e11;

    private static final int MIN_WORDS = 1000;
    private static final int MAX_WORDS = 100_000;

    /** The error rates of the model and of its baseline, at one Eb/N0. */
    record Comparison(Point model, Point baseline, String baselineName) {
        boolean isWorse() {
            return model.ber().low() > baseline.ber().high();
        }

        boolean isBetter() {
            return model.ber().high() < baseline.ber().low();
        }

        @Override
        public String toString() {
            return Text.format(
                    "validation BER %.3e at %.0f dB, against %.3e for %s (%,d and %,d wrong words)",
                    model.ber().value(),
                    model.ebn0Db(),
                    baseline.ber().value(),
                    baselineName,
                    model.counts().wordErrors(),
                    baseline.counts().wordErrors());
        }
    }

    private final TrainSettings settings;
    private final boolean ranks;
    private final int effort;
    private final String channel;
    private @Nullable Point baseline;

    /** {@code effort} multiplies the budgets. */
    Validation(TrainSettings settings, String channel, int effort) {
        this.channel = channel;
        this.effort = effort;
        this.settings = settings;
        ranks = settings.kind() != ModelKind.WBP;
    }

    /** As {@link #of}, but with five times the words if that cannot tell the two apart. */
    Comparison verdict(Model model) throws IOException {
        Comparison first = of(model);
        return first.isBetter() || first.isWorse() ? first : new Validation(settings, channel, 5).of(model);
    }

    Comparison of(Model model) throws IOException {
        Code code = settings.code();
        DecoderSpec spec = ranks
                ? DecoderSpec.of(code, settings.spec().constituent(), Selection.ranked(code, model.ranker(code), 1))
                : DecoderSpec.of(
                        code,
                        new BeliefPropagation(
                                code,
                                BpSettings.weighted(settings.graph(), settings.iterations(), model.bpWeights(code))),
                        Selection.NONE);
        if (baseline == null) {
            baseline = baseline(Math.clamp((long) (MULTIPLY_ADDS / spec.workPerWord()), MIN_WORDS, MAX_WORDS));
        }
        Point trained = simulate(
                spec, baseline.ebn0Db(), Integer.MAX_VALUE, baseline.counts().words());
        return new Comparison(trained, baseline, ranks ? "a random permutation" : "plain BP");
    }

    private Point baseline(long words) throws IOException {
        Selection selection = ranks ? Selection.random(1) : Selection.NONE;
        DecoderSpec spec = DecoderSpec.of(settings.code(), settings.spec().constituent(), selection);
        for (double db = EBN0_DB; ; db--) {
            Point point = simulate(spec, db, effort * ERRORS, effort * words);
            if (point.counts().wordErrors() >= FEWEST_ERRORS || db <= LOWEST_DB) {
                return point;
            }
        }
    }

    private Point simulate(DecoderSpec spec, double db, long errors, long words) throws IOException {
        Plan plan = Plan.of(
                spec,
                new EbN0Grid(channel, List.of(db)),
                Philox.derive(settings.get(Options.SEED), PURPOSE),
                Sampling.PLAIN,
                errors,
                words);
        return Simulator.of(plan, Hardware.cpu(1), null, Monitor.SILENT).getFirst();
    }
}
