package org.perm2vec.internal.plot;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.io.OwnWork;
import org.perm2vec.internal.legacy.Corrections;
import org.perm2vec.internal.simulate.Curve;
import org.perm2vec.internal.simulate.CurveFiles;
import org.perm2vec.internal.simulate.Origin;

/** Makes curves of files. The parts of one experiment join up, and so do files to which the user gave one label. */
final class Joining {
    private static final int FINGERPRINT_DIGITS = 8;

    private Joining() {}

    /**
     * One curve.
     *
     * @param given whether the user chose the name
     * @param code as in {@link Origin}
     * @param repeated the file, if an earlier curve has the same name and some of the same points; else empty
     */
    record Joined(
            String name, boolean given, String code, boolean partial, String repeated, List<Curve.Sample> samples) {
        /** What follows the name. */
        String remarks() {
            return (partial ? Curve.PARTIAL : "") + (repeated.isEmpty() ? "" : " (" + repeated + ")");
        }

        String label() {
            return name + remarks();
        }
    }

    static List<Joined> curves(List<CurveFiles.StoredCurve> files) {
        List<Joined> curves = new ArrayList<>();
        for (CurveFiles.StoredCurve file : files) {
            List<Origin> namesakes = files.stream()
                    .filter(other ->
                            !other.origin().labelGiven() && bare(other.curve()).equals(bare(file.curve())))
                    .map(CurveFiles.StoredCurve::origin)
                    .toList();
            String label = bare(file.curve()) + (file.origin().labelGiven() ? "" : difference(file, namesakes));
            add(curves, label, file);
        }
        return curves;
    }

    private static String bare(Curve curve) {
        return curve.label().replace(Curve.PARTIAL, "");
    }

    /**
     * The text that tells an experiment from the others with its default label. A fingerprint is shown only if nothing
     * else tells them apart. The fingerprint of a user's decoder is random, so the file's name is shown in its place.
     */
    private static String difference(CurveFiles.StoredCurve own, List<Origin> all) {
        Function<Origin, Map<String, String>> facts =
                all.stream().anyMatch(one -> one.settings().isEmpty()) ? Origin::options : Origin::settings;
        List<Map<String, String>> experiments =
                all.stream().map(facts).distinct().toList();
        List<String> differing = experiments.stream()
                .flatMap(one -> one.keySet().stream())
                .distinct()
                .filter(key -> kinds(experiments, List.of(key)) > 1)
                .sorted(Comparator.comparing(Joining::isFingerprint))
                .toList();
        List<String> shown = new ArrayList<>();
        for (String key : differing) {
            long before = kinds(experiments, shown);
            shown.add(key);
            if (isFingerprint(key) && kinds(experiments, shown) == before) {
                shown.removeLast();
            }
        }
        return shown.stream()
                .map(key -> ", "
                        + (key.equals(OwnWork.FINGERPRINT)
                                ? own.file().getFileName()
                                : fact(key, facts.apply(own.origin()).get(key))))
                .collect(Collectors.joining());
    }

    /** How many of the experiments these keys tell apart. */
    private static long kinds(List<Map<String, String>> experiments, List<String> keys) {
        return experiments.stream()
                .map(one -> keys.stream().map(one::get).toList())
                .distinct()
                .count();
    }

    private static boolean isFingerprint(String key) {
        return key.endsWith("_fingerprint");
    }

    private static String fact(String key, @Nullable String value) {
        if (key.equals(Corrections.REVISION)) {
            return value == null ? "not corrected" : "corrected";
        }
        String name = key.replace("_fingerprint", "").replace('_', ' ');
        return value == null
                ? "default " + name
                : (name + " "
                                + (isFingerprint(key)
                                        ? value.substring(0, Math.min(value.length(), FINGERPRINT_DIGITS))
                                        : value))
                        .strip();
    }

    /** A repeat of the same points stays a curve of its own. */
    private static void add(List<Joined> curves, String name, CurveFiles.StoredCurve file) {
        boolean partial = file.curve().label().endsWith(Curve.PARTIAL);
        List<Curve.Sample> samples = file.curve().samples();
        String repeated = "";
        for (int i = 0; i < curves.size() && repeated.isEmpty(); i++) {
            Joined earlier = curves.get(i);
            if (earlier.name().equals(name)) {
                List<Curve.Sample> both = Stream.concat(earlier.samples().stream(), samples.stream())
                        .toList();
                if (both.stream().map(Curve.Sample::ebn0Db).distinct().count() == both.size()) {
                    curves.set(
                            i,
                            new Joined(name, earlier.given(), earlier.code(), earlier.partial() || partial, "", both));
                    return;
                }
                repeated = String.valueOf(file.file().getFileName());
            }
        }
        curves.add(new Joined(name, file.origin().labelGiven(), file.origin().code(), partial, repeated, samples));
    }
}
