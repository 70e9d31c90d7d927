package org.perm2vec.internal.cli;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.train.GpsShape;
import org.perm2vec.internal.train.Schedule;
import org.perm2vec.internal.train.TrainSettings;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The hyper-parameters of {@code train}. Null stands for the model's default. */
final class ModelOptions {

    @Option(names = "--samples", paramLabel = "N")
    @Nullable
    Long samples;

    @Option(names = "--listwise", paramLabel = "N")
    @Nullable
    Long listwise;

    @Option(names = "--minutes", paramLabel = "M")
    double minutes = Double.POSITIVE_INFINITY;

    @Option(names = "--batch", paramLabel = "N")
    @Nullable
    Integer batch;

    @Option(names = "--learning-rate", paramLabel = "X")
    @Nullable
    Double rate;

    @Option(names = "--final-rate", paramLabel = "X")
    @Nullable
    Double finalRate;

    @Option(names = "--hidden", split = ",", paramLabel = "N")
    @Nullable
    List<Integer> hidden;

    @Option(names = "--slope", paramLabel = "X")
    double slope = 0.1;

    @Option(names = "--shortlist", paramLabel = "N")
    @Nullable
    Integer shortlist;

    @Mixin
    SharedOptions.SweepLength sweep;

    /** Enough for the affine group, whose lists cost far more to draw. */
    private static final Defaults AFFINE = new Defaults(2_000_000, 10_000_000, 2048, 4e-3);

    private record Defaults(long samples, long listwise, int batch, double rate) {}

    TrainSettings settings(ModelKind kind, Code code, BpSettings bp, long seed, GpsShape shape) {
        Defaults defaults = switch (kind) {
            case GPS -> new Defaults(500_000_000, 0, 5000, 1e-3);
            case COMPACT -> code.isAffine() ? AFFINE : new Defaults(5_000_000, 25_000_000, 2048, 4e-3);
            case WBP -> new Defaults(400_000, 0, 120, 1e-2);
        };
        double first = Objects.requireNonNullElse(rate, defaults.rate());
        Schedule schedule = new Schedule(
                Objects.requireNonNullElse(samples, defaults.samples()),
                Objects.requireNonNullElse(listwise, defaults.listwise()),
                minutes,
                Objects.requireNonNullElse(batch, defaults.batch()),
                first,
                Objects.requireNonNullElse(finalRate, kind == ModelKind.GPS ? first : 0));
        List<Integer> widths = hidden != null ? hidden : kind == ModelKind.GPS ? shape.hidden() : List.of(128, 64);
        int kept =
                shortlist != null ? shortlist : Math.clamp(code.permutations().count() / 4, 32, 96);
        return new TrainSettings(kind, code, bp, seed, schedule, slope, widths, kept, sweep.of(code), shape);
    }
}
