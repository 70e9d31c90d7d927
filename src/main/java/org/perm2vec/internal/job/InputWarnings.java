package org.perm2vec.internal.job;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.channel.Limits;
import org.perm2vec.internal.channel.NoiseEstimate;
import org.perm2vec.internal.channel.ScaleEstimate;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.code.Convention;
import org.perm2vec.internal.decode.Certifier;
import org.perm2vec.internal.decode.Constituent;
import org.perm2vec.internal.decode.ConventionCheck;
import org.perm2vec.internal.decode.DecodedWords;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.decode.Fit;
import org.perm2vec.internal.decode.WordSample;
import org.perm2vec.internal.io.Levels;
import org.perm2vec.internal.option.Choices;
import org.perm2vec.internal.option.Options;

/** Watches the first words that {@code decode} reads and what becomes of them, and says what option may be missing. */
public final class InputWarnings {
    private static final int SAMPLE_VALUES = 20_000;

    /** Longer codes make the check of the convention slow, so it runs only if their words do badly. */
    private static final int ALWAYS_CHECKED_LENGTH = 128;

    private final DecoderSpec spec;
    private final Code code;
    private final int n;
    private final Choices choices;
    private final LlrScale scale;
    private final Monitor monitor;
    private final float[] llr;
    /** The same values as the user gave them. */
    private final float[] given;

    private int givenValues;
    private int count;
    private int codewords;
    private int certified;
    private boolean told;

    // How many signs would be wrong if the values were true LLRs, and how many the decoder did correct.
    private double expected;
    private double corrected;

    public InputWarnings(DecoderSpec spec, Choices choices, LlrScale scale, Monitor monitor) {
        this.spec = spec;
        code = spec.code();
        n = code.transmittedLength();
        this.choices = choices;
        this.scale = scale;
        this.monitor = monitor;
        llr = new float[Math.max(WordSample.WORDS, SAMPLE_VALUES / n) * n];
        given = new float[llr.length];
    }

    /** The most words that it looks at. */
    public int capacity() {
        return llr.length / n;
    }

    /** Takes the next words before they become LLRs. */
    public void seeGiven(float[] values, int words) {
        int size = Math.min(words * n, given.length - givenValues);
        System.arraycopy(values, 0, given, givenValues, size);
        givenValues += size;
    }

    /** Takes the next words with their decisions, and judges them as soon as it has seen enough. */
    public void see(float[] values, DecodedWords decoded) {
        if (told) {
            return;
        }
        byte[] bits = decoded.bits();
        int taken = Math.min(decoded.count(), capacity() - count);
        boolean[] proven = code.motherLength() > ALWAYS_CHECKED_LENGTH
                ? decoded.decisions().prove(spec, new Certifier(code, Kernels.SCALAR), values, taken)
                : new boolean[taken];
        for (int w = 0; w < taken; w++, count++) {
            System.arraycopy(values, w * n, llr, count * n, n);
            codewords += decoded.codeword()[w] ? 1 : 0;
            certified += proven[w] ? 1 : 0;
            for (int i = w * n; i < (w + 1) * n; i++) {
                expected += 1 / (1 + Math.exp(Math.abs(values[i])));
                corrected += decoded.codeword()[w] && values[i] * (1 - 2 * bits[i]) < 0 ? 1 : 0;
            }
        }
        if (count >= WordSample.WORDS) {
            tell();
        }
    }

    /** Judges the words so far, unless it has done so. */
    public void tell() {
        if (told) {
            return;
        }
        told = true;
        Optional<String> foreign = foreignWords();
        Optional<String> better =
                code.motherLength() > ALWAYS_CHECKED_LENGTH && 2 * certified > count && foreign.isEmpty()
                        ? Optional.empty()
                        : new ConventionCheck(code, llr, count)
                                .betterOptions(
                                        Convention.of(choices).rivals(code, Codes.isName(choices.get(Options.CODE))),
                                        scale.otherSign());
        better = better.or(this::otherBytes);
        if (better.isPresent()) {
            monitor.note("warning: the words fit " + code.name() + " far better with " + better.get()
                    + ". As they are read now, the output is wrong, even where it is certified");
        } else if (foreign.isPresent()) {
            monitor.note(foreign.get());
        } else if (!warnOfScale() && !spec.isOwn() && count >= 10 && 5 * codewords < count) {
            monitor.note("warning: only " + codewords + " of the first " + count
                    + " words decode, and no other convention fits them better; check " + Options.CODE + ", or try "
                    + Options.POST.with("osd:2"));
        }
    }

    /** A strong decoder finds a codeword for any word, but must flip far more bits than the noise explains. */
    private Optional<String> foreignWords() {
        return NoiseEstimate.of(llr, count, n)
                .filter(noise ->
                        2 * codewords <= count || Fit.areTooMany(corrected, noise.most(), (long) codewords * n))
                .flatMap(noise -> Fit.of(code, llr, count)
                        .filter(fit -> fit.isForeign(noise.most()))
                        .map(fit -> Text.format(
                                "warning: the words do not fit %s: decoding flips %.1f bits a word, where their noise explains %.1f. They may"
                                        + " be words of another code, or have their bits in another order; check "
                                        + Options.CODE + ". The output is then wrong,"
                                        + " even where it is certified",
                                code.name(),
                                fit.meanFlips(),
                                noise.likely() * n)));
    }

    /** Tests for unsigned bytes that were read as signed, or the reverse. That mistake makes the least reliable values the most reliable. */
    private Optional<String> otherBytes() {
        double[] bytes =
                IntStream.range(0, count * n).mapToDouble(i -> given[i]).toArray();
        boolean signed = scale.levels() == Levels.SIGNED;
        double[] magnitudes = Arrays.stream(bytes)
                .map(y -> Math.abs(scale.levels().signed((float) y)))
                .toArray();
        double top = Arrays.stream(magnitudes).max().orElse(0);
        // Values that are saturated pile up at the top, as the least reliable ones never do.
        long atTop = Arrays.stream(magnitudes).filter(y -> y > top - 2).count();
        if (top > 128
                || top < 120
                || 5 * atTop > bytes.length
                || Arrays.stream(bytes).anyMatch(y -> y != Math.rint(y))) {
            return Optional.empty();
        }
        float[] mirrored = new float[bytes.length];
        IntStream.range(0, bytes.length).forEach(i -> mirrored[i] = Math.copySign(128 - (float) magnitudes[i], llr[i]));
        return Fit.of(code, mirrored, count)
                .filter(fit -> fit.isFarBetterThan(Fit.of(code, llr, count).orElseThrow()))
                .map(_ -> Options.IN_FORMAT.with(signed ? "uint8" : "int8") + ", for which " + scale.otherSign()
                        + " keeps the signs as they are");
    }

    /** Values of one magnitude show no noise to estimate. They may be true LLRs if a channel with those could carry the code. */
    private boolean arePlausibleHardDecisions() {
        double flip = expected / count / n;
        return Limits.entropy(flip) < 1 - code.rate()
                && IntStream.range(0, count * n).allMatch(i -> Math.abs(llr[i]) == Math.abs(llr[0]));
    }

    /**
     * Warns if the values are too small or too large to be LLRs, and returns whether it did. Two tests must agree, because fading and
     * mixed noise levels mislead the estimate of the scale, and words that fail mislead the count of corrected signs.
     */
    private boolean warnOfScale() {
        boolean tooSmall = expected > 2.5 * corrected + 10;
        if (spec.constituents().noneMatch(Constituent::needsTrueLlrs)
                || scale.levels() == Levels.BITS
                || !(tooSmall || corrected > 3 * expected + 5)) {
            return false;
        }
        if (tooSmall && arePlausibleHardDecisions()) {
            return false;
        }
        ScaleEstimate estimate = new ScaleEstimate();
        estimate.add(llr, count * n);
        double factor = estimate.factor();
        if (tooSmall ? factor < 2 : factor > 0.5) {
            return false;
        }
        monitor.note(Text.format(
                "warning: the scale of the values does not look like that of LLRs: they are about %.1f times too %s, which costs errors. Use "
                        + Options.SIGMA.with("auto"),
                tooSmall ? factor : 1 / factor,
                tooSmall ? "small" : "large"));
        return true;
    }
}
