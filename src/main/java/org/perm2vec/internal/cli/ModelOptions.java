package org.perm2vec.internal.cli;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.train.Ablation;
import org.perm2vec.internal.train.GpsShape;
import org.perm2vec.internal.train.Node2Vec;
import org.perm2vec.internal.train.TrainSettings;
import picocli.CommandLine.Option;

/** The hyper-parameters of {@code train}. Null stands for the model's default. */
final class ModelOptions {
    static final String[] GPS_ONLY = {
        "--embedding",
        "--input-embedding",
        "--ablation",
        "--permutations-per-step",
        "--walks",
        "--walk-length",
        "--window",
        "--return-p",
        "--in-out-q"
    };

    @Option(
            names = "--samples",
            order = 30,
            paramLabel = "N",
            converter = Numbers.Count.class,
            description = "Labelled samples. Default: gps 500M, as in the paper; compact 5M; wbp 400k words.")
    @Nullable
    Long samples;

    @Option(
            names = "--listwise",
            order = 31,
            paramLabel = "N",
            converter = Numbers.Count.class,
            description = "Samples of listwise training on hard words, after the labels. Default: gps 0, compact 25M.")
    @Nullable
    Long listwise;

    @Option(
            names = "--minutes",
            order = 32,
            paramLabel = "M",
            description = "Time budget. Training ends with whichever budget runs out first.")
    double minutes = Double.POSITIVE_INFINITY;

    @Option(
            names = "--batch",
            order = 33,
            paramLabel = "N",
            description = "Samples a step. Default: gps 5000, compact 2048, wbp 120.")
    @Nullable
    Integer batch;

    @Option(
            names = "--learning-rate",
            order = 34,
            paramLabel = "X",
            description = "Adam's rate. Default: gps 0.001, compact 0.004, wbp 0.01.")
    @Nullable
    Double rate;

    @Option(
            names = "--final-rate",
            order = 35,
            paramLabel = "X",
            description =
                    "The rate falls to this along a cosine. Default: gps keeps its rate, as in the paper; the others 0.")
    @Nullable
    Double finalRate;

    @Option(
            names = "--hidden",
            order = 36,
            split = ",",
            paramLabel = "N",
            description = "Hidden widths. Default: gps 2d,d,d/2; compact 128,64.")
    @Nullable
    List<Integer> hidden;

    @Option(names = "--slope", order = 37, paramLabel = "X", description = "The leaky ReLU's slope (default 0.1).")
    double slope = 0.1;

    @Option(
            names = "--shortlist",
            order = 38,
            paramLabel = "N",
            description = "compact: permutations that pass the screen (default a quarter, from 32 to 96).")
    @Nullable
    Integer shortlist;

    @Option(
            names = "--embedding",
            order = 40,
            paramLabel = "D",
            description = "gps: the embedding size d (default 80).")
    int width = GpsShape.DEFAULT_WIDTH;

    @Option(
            names = "--input-embedding",
            order = 41,
            paramLabel = "D",
            description = "gps: the size of the attention's input (default d).")
    @Nullable
    Integer inputWidth;

    @Option(
            names = "--ablation",
            order = 42,
            paramLabel = "NAME",
            description = "gps: no-q, no-llrs, no-syndrome, concatenation, no-attention or no-node2vec.")
    String ablation = "none";

    @Option(
            names = "--permutations-per-step",
            order = 43,
            paramLabel = "N",
            description = "gps: permutations embedded in a step (default 16).")
    int permutationsPerStep = GpsShape.DEFAULT_PERMUTATIONS_PER_STEP;

    @Option(names = "--walks", order = 44, paramLabel = "N", description = "gps: node2vec walks in all (default 2000).")
    int walks = Node2Vec.PAPER.walks();

    @Option(names = "--walk-length", order = 45, paramLabel = "N", description = "gps: nodes in a walk (default 10).")
    int walkLength = Node2Vec.PAPER.length();

    @Option(
            names = "--window",
            order = 46,
            paramLabel = "N",
            description = "gps: node2vec's neighbourhood (default 10).")
    int window = Node2Vec.PAPER.window();

    @Option(names = "--return-p", order = 47, paramLabel = "X", description = "gps: node2vec's p (default 1).")
    double returnP = Node2Vec.PAPER.p();

    @Option(names = "--in-out-q", order = 48, paramLabel = "X", description = "gps: node2vec's q (default 1).")
    double inOutQ = Node2Vec.PAPER.q();

    private record Defaults(long samples, long listwise, int batch, double rate) {}

    TrainSettings settings(ModelKind kind, Code code, BpSettings bp, long seed) {
        GpsShape shape = new GpsShape(
                Objects.requireNonNullElse(inputWidth, width),
                width,
                Names.parse(Ablation.class, ablation, "--ablation"),
                permutationsPerStep,
                new Node2Vec(walks, walkLength, window, returnP, inOutQ));
        Defaults defaults = switch (kind) {
            case GPS -> new Defaults(500_000_000, 0, 5000, 1e-3);
            case COMPACT -> new Defaults(5_000_000, 25_000_000, 2048, 4e-3);
            case WBP -> new Defaults(400_000, 0, 120, 1e-2);
        };
        double first = Objects.requireNonNullElse(rate, defaults.rate());
        return new TrainSettings(
                kind,
                code,
                bp,
                seed,
                Objects.requireNonNullElse(samples, defaults.samples()),
                Objects.requireNonNullElse(listwise, defaults.listwise()),
                minutes,
                Objects.requireNonNullElse(batch, defaults.batch()),
                first,
                Objects.requireNonNullElse(finalRate, kind == ModelKind.GPS ? first : 0),
                slope,
                Objects.requireNonNullElse(hidden, kind == ModelKind.GPS ? shape.hidden() : List.of(128, 64)),
                Objects.requireNonNullElse(
                        shortlist, Math.clamp(code.permutations().count() / 4, 32, 96)),
                shape);
    }
}
