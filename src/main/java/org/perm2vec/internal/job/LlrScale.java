package org.perm2vec.internal.job;

import static org.perm2vec.internal.base.BadInputException.require;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.Bisection;
import org.perm2vec.internal.channel.Limits;
import org.perm2vec.internal.channel.ScaleEstimate;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.io.Fields;
import org.perm2vec.internal.io.Levels;
import org.perm2vec.internal.io.RawFormat;
import org.perm2vec.internal.option.Choices;
import org.perm2vec.internal.option.Options;

/**
 * How a user's values become LLRs.
 *
 * @param negates whether a positive value means bit 1
 * @param sigma the option's text, or null. With null, signed values are LLRs already, and the scale of unsigned ones is estimated
 */
public record LlrScale(boolean negates, @Nullable String sigma, Levels levels) {
    public static final LlrScale NONE = new LlrScale(false, null, Levels.SIGNED);

    public LlrScale {
        if (sigma != null && !sigma.equalsIgnoreCase("auto")) {
            Double value = Fields.number(sigma);
            require(
                    value != null && value >= 1e-9 && value <= 1e9,
                    Options.SIGMA + " must be auto, or a positive number between 1e-9 and 1e9, not " + sigma);
        }
        require(
                levels != Levels.BITS || (sigma == null && !negates),
                Options.LLR_SIGN + " and " + Options.SIGMA + " have no effect on bits, which are hard decisions");
    }

    public static LlrScale of(Choices choices) {
        Levels levels = choices.has(Options.IN_FORMAT)
                ? choices.get(Options.IN_FORMAT, RawFormat.class).levels()
                : Levels.SIGNED;
        return new LlrScale(
                choices.changes(Options.LLR_SIGN), choices.find(Options.SIGMA).orElse(null), levels);
    }

    public LlrScale with(Levels other) {
        return new LlrScale(negates, sigma, other);
    }

    /** The option that gives the opposite sign. */
    public String otherSign() {
        return levels == Levels.BITS
                ? "every bit inverted"
                : Options.LLR_SIGN.with(negates ? "positive-zero" : "positive-one");
    }

    public Converter converter(Code code) {
        if ("auto".equalsIgnoreCase(sigma) || (sigma == null && levels == Levels.UINT8)) {
            return new Converter(levels, negates, new ScaleEstimate(), 1);
        }
        double value = sigma == null ? 0 : Objects.requireNonNull(Fields.number(sigma));
        double factor = levels == Levels.BITS ? hardLevel(code.rate()) : sigma == null ? 1 : 2 / (value * value);
        return new Converter(levels, negates, null, factor);
    }

    /** The LLR of a hard decision. It assumes half the error rate at which a binary symmetric channel could just carry the code. */
    private static double hardLevel(double rate) {
        double limit = Bisection.solve(Limits::entropy, 1 - rate, 1e-9, 0.5);
        return Math.rint(8 * Math.log(2 / limit - 1)) / 8;
    }

    /** Converts one stream of values. One thread may use it. */
    public record Converter(
            Levels levels, boolean negates, @Nullable ScaleEstimate estimate, double factor) {
        /** Lets these values count in the estimate, if there is one. */
        public void learn(float[] values, int count) {
            if (estimate != null) {
                float[] signed = Arrays.copyOf(values, count);
                sign(signed, signed.length);
                estimate.add(signed, signed.length);
            }
        }

        private void sign(float[] values, int count) {
            for (int i = 0; levels != Levels.SIGNED && i < count; i++) {
                values[i] = levels.signed(values[i]);
            }
        }

        /** Turns the values into LLRs, in place. */
        public void convert(float[] values, int count) {
            sign(values, count);
            double signed = (negates ? -1 : 1) * (estimate == null ? factor : estimate.factor());
            for (int i = 0; signed != 1 && i < count; i++) {
                values[i] = (float) (values[i] * signed);
            }
        }
    }
}
