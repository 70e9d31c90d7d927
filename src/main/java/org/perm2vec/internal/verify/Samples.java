package org.perm2vec.internal.verify;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.code.Convention;
import org.perm2vec.internal.code.Crc;
import org.perm2vec.internal.code.Groups;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.code.Polar;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.BpWeights;
import org.perm2vec.internal.model.Dense;
import org.perm2vec.internal.model.Inputs;
import org.perm2vec.internal.model.Mixing;
import org.perm2vec.internal.model.Part;
import org.perm2vec.internal.model.RankNetwork;
import org.perm2vec.internal.option.MatrixForm;

/** The codes, words and networks of the cases. All are seeded. */
public final class Samples {
    private static final float INFINITE = Float.POSITIVE_INFINITY;
    private static final float[] EXTREMES = {
        0f, -0f, 1.4e-45f, -1.4e-45f, 1e-30f, -1e-8f, 17f, -17f, 64f, -88f, 1e30f, -3.4028235e38f, INFINITE, -INFINITE
    };

    private Samples() {}

    /**
     * The code of a case. The name is one of these:
     *
     * <ul>
     *   <li>a name that --code takes, perhaps followed by " affine" or " crc";
     *   <li>"bit-reversed", a polar code with its columns in that order;
     *   <li>"scattered", a polar code whose information set is random;
     *   <li>"punctured", or "one row";
     *   <li>"wide row", which has one long row among short ones;
     *   <li>"irregular" or "irregular 50", with an empty row, an empty column, a row of one bit and a repeated row.
     * </ul>
     */
    public static Code code(String name) {
        if (name.endsWith(" affine")) {
            return Groups.choose(Codes.named(name.substring(0, name.indexOf(' '))), "affine");
        }
        if (name.endsWith(" crc")) {
            return Crc.add(Codes.named(name.substring(0, name.indexOf(' '))), BigInteger.valueOf(0xb));
        }
        if (name.equals("bit-reversed")) {
            return Codes.of(
                    name,
                    new Polar(
                                    name,
                                    Polar.parse("polar:64,min=13", 0, new int[0])
                                            .set(),
                                    true)
                            .matrix(),
                    null);
        }
        if (name.equals("scattered")) {
            return Codes.of(
                    Polar.parse(
                            "polar:64,info=scattered",
                            0,
                            new Random(1).ints(0, 64).distinct().limit(30).toArray()),
                    MatrixForm.SYSTEMATIC,
                    Convention.DEFAULT);
        }
        if (name.equals("punctured")) {
            return Codes.of(
                    name, Codes.named("bch:31,16").h(), null, new Convention(true, true, 0), new int[] {0, 17, 30});
        }
        if (name.equals("one row")) {
            return Codes.of(name, new ParityCheck(3, new int[][] {{0, 1, 2}}), null);
        }
        if (name.equals("wide row")) {
            int[][] rows = new int[60][];
            Arrays.setAll(rows, r -> r == 20 ? IntStream.range(0, 90).toArray() : new int[] {r, r + 7, r + 30});
            return Codes.of(name, new ParityCheck(90, rows), null);
        }
        if (!name.startsWith("irregular")) {
            return Codes.named(name);
        }
        Random random = new Random(1);
        int n = name.endsWith(" 50") ? 50 : 70;
        int[][] rows = new int[37][];
        Arrays.setAll(
                rows,
                r -> random.ints(0, n - 1).distinct().limit(r % 11).sorted().toArray());
        rows[36] = rows[5];
        return Codes.of(name, new ParityCheck(n, rows), null);
    }

    /** Overwrites more and more of each word with extreme values; some words become constant. */
    public static void spoil(float[] llr, int count, int n, Random random) {
        for (int w = 0; w < count; w++) {
            float constant = EXTREMES[w / 4 % EXTREMES.length];
            for (int i = w * n; i < (w + 1) * n; i++) {
                llr[i] = switch (w % 4) {
                    case 0 -> random.nextInt(n) < 3 ? EXTREMES[random.nextInt(EXTREMES.length)] : llr[i];
                    case 1 -> EXTREMES[random.nextInt(EXTREMES.length)];
                    case 2 -> llr[i] * (random.nextBoolean() ? 1e3f : Float.MAX_VALUE);
                    default -> constant;
                };
            }
        }
    }

    /** Most of a batch's words, out of order, each with its own permutations. */
    static Trials scattered(Code code, int count, int each, Random random) {
        List<Integer> words = new ArrayList<>(IntStream.range(0, count).boxed().toList());
        Collections.shuffle(words, random);
        int rows = count - count / 5;
        int[] chosen =
                random.ints((long) rows * each, 0, code.permutations().count()).toArray();
        return Trials.perWord(words.stream().mapToInt(Integer::intValue).toArray(), rows, chosen, each);
    }

    public static BpSettings settings(BpSettings.Rule rule, Code code, int iterations) {
        return switch (rule) {
            case BP -> BpSettings.sumProduct(code.h(), iterations);
            case MIN_SUM -> BpSettings.minSum(code.h(), iterations, 0.8f);
            case WBP -> {
                float[] weights = normal(2 * (code.motherLength() + code.h().ones()), 0.35, new Random(2));
                for (int i = 0; i < weights.length; i++) {
                    weights[i] += 0.7f;
                }
                yield BpSettings.weighted(code.h(), iterations, BpWeights.ofFlat(code.h(), weights));
            }
        };
    }

    /** Random weights in the paper's architecture if {@code width} is positive, else on compact inputs. */
    public static RankNetwork network(Code code, int width, List<Integer> hidden) {
        Random random = new Random(3);
        Mixing mixing = null;
        int inputs = Inputs.count(code.h());
        if (width > 0) {
            int group = code.permutations().count();
            int m = code.h().rows();
            int n = code.motherLength();
            mixing = new Mixing(
                    new Dense(n, width, normal(n * width, 0.1 / Math.sqrt(n), random), new float[width]),
                    new Dense(m, width, normal(m * width, 1 / Math.sqrt(m), random), new float[width]),
                    normal(group * width, 1, random),
                    Arrays.stream(Part.values()).filter(part -> part != Part.Q).toList(),
                    normal(group * hidden.getFirst(), 1, random));
            inputs = mixing.parts().size() * width;
        }
        List<Dense> layers = new ArrayList<>();
        for (int outputs : Stream.concat(hidden.stream(), Stream.of(1)).toList()) {
            float[] weights = normal(inputs * outputs, 1 / Math.sqrt(inputs), random);
            layers.add(new Dense(inputs, outputs, weights, normal(outputs, 0.3, random)));
            inputs = outputs;
        }
        return new RankNetwork(code.h(), mixing, layers, 0.1f);
    }

    private static float[] normal(int count, double deviation, Random random) {
        float[] values = new float[count];
        for (int i = 0; i < count; i++) {
            values[i] = (float) (deviation * random.nextGaussian());
        }
        return values;
    }
}
