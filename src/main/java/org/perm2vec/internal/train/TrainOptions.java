package org.perm2vec.internal.train;

import static org.perm2vec.internal.option.Option.Role.BASIC;
import static org.perm2vec.internal.option.Option.Role.EXTENT;
import static org.perm2vec.internal.option.Option.Role.INDIRECT;
import static org.perm2vec.internal.option.Option.Role.LIMIT;
import static org.perm2vec.internal.option.Option.Role.NEUTRAL;
import static org.perm2vec.internal.option.Option.declare;
import static org.perm2vec.internal.option.Values.FILE;
import static org.perm2vec.internal.option.Values.INT;
import static org.perm2vec.internal.option.Values.LONG;
import static org.perm2vec.internal.option.Values.REAL;
import static org.perm2vec.internal.option.Values.oneOf;

import java.nio.file.Path;
import java.util.List;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.option.Option;
import org.perm2vec.internal.option.Options;

/** The options of training. Where a default depends on the model, {@link TrainSettings#of} has it. */
public final class TrainOptions {
    public static final Option<String> MODEL =
            declare("model=KIND", BASIC, oneOf(ModelKind.values()), null).help("gps (the paper's), compact or wbp");
    public static final Option<Path> EXPORT = declare("export=FILE", NEUTRAL, FILE, null)
            .help("Only write the model that the checkpoint holds so far to this file");

    public static final Option<Long> SAMPLES = declare("samples=N", EXTENT, LONG, null)
            .help("Labelled samples. Default: gps 500M, as in the paper; compact 5M, or 2M if affine; wbp 400k words");
    static final Option<Double> MINUTES = declare("minutes=M", LIMIT, REAL.positive(), Double.POSITIVE_INFINITY)
            .help("Time budget. Training ends with whichever budget runs out first");
    static final Option<Integer> BATCH = declare("batch=N", BASIC, INT.between(2, 1 << 17), null)
            .help("Samples a step. Default: gps 5000, compact 2048, wbp 120");
    public static final Option<Double> LEARNING_RATE = declare(
                    "learning-rate=X", INDIRECT, REAL.positive().atMost(1), null)
            .help("Adam's rate. Default: gps 0.001, compact 0.004, wbp 0.01");
    public static final Option<Double> FINAL_RATE = declare("final-rate=X", INDIRECT, REAL.between(0, 1), null)
            .help("The rate falls to this along a cosine. Default: gps keeps its rate, as in the paper; the others 0");
    private static final List<Option<?>> FOR_SCHEDULE = List.of(SAMPLES, MINUTES, BATCH, LEARNING_RATE, FINAL_RATE);

    static final Option<Long> LISTWISE = declare("listwise=N", EXTENT, LONG, null)
            .help("Samples of listwise training, after the labels. Default: gps 0, compact 25M, or 10M if affine");
    static final Option<List<Integer>> HIDDEN = declare(
                    "hidden=N", INDIRECT, INT.between(1, 4096).list(), null)
            .help("Hidden widths. Default: gps 2d,d,d/2; compact 128,64");
    static final Option<Double> SLOPE =
            declare("slope=X", BASIC, REAL.between(0, 1), 0.1).help("The leaky ReLU's slope");
    private static final List<Option<?>> FOR_RANKER = Options.join(FOR_SCHEDULE, List.of(LISTWISE, HIDDEN, SLOPE));

    static final Option<Integer> SHORTLIST = declare("shortlist=N", BASIC, INT.atLeast(1), null)
            .help("compact: permutations that pass the screen (default a quarter, from 32 to 96)");
    private static final List<Option<?>> FOR_COMPACT = List.of(SHORTLIST, Options.SWEEP);

    public static final Option<Integer> EMBEDDING = declare("embedding=D", INDIRECT, INT.between(2, 1024), 80)
            .help("gps: the embedding size d, which is d_p in the paper");
    static final Option<Integer> INPUT_EMBEDDING = declare("input-embedding=D", INDIRECT, INT.between(2, 1024), null)
            .help("gps: the attention's input size, d_w in the paper (default d)");
    public static final Option<String> ABLATION =
            declare("ablation=NAME", BASIC, oneOf(Ablation.values()), "none").help("gps: {}");
    static final Option<Integer> PERMUTATIONS_PER_STEP = declare("permutations-per-step=N", BASIC, INT.atLeast(1), 16)
            .help("gps: those that a batch draws from, and so are embedded in a step");
    static final Option<Integer> WALKS =
            declare("walks=N", INDIRECT, INT.atLeast(1), 2000).help("gps: node2vec walks in all");
    static final Option<Integer> WALK_LENGTH =
            declare("walk-length=N", INDIRECT, INT.atLeast(2), 10).help("gps: nodes in a walk");
    static final Option<Integer> WINDOW =
            declare("window=N", INDIRECT, INT.atLeast(1), 10).help("gps: node2vec's neighbourhood");
    static final Option<Double> RETURN_P =
            declare("return-p=X", INDIRECT, REAL.positive(), 1.0).help("gps: node2vec's p");
    static final Option<Double> IN_OUT_Q =
            declare("in-out-q=X", INDIRECT, REAL.positive(), 1.0).help("gps: node2vec's q");
    static final List<Option<?>> FOR_WALKS = List.of(WALKS, WALK_LENGTH, WINDOW, RETURN_P, IN_OUT_Q);
    private static final List<Option<?>> FOR_GPS =
            Options.join(List.of(EMBEDDING, INPUT_EMBEDDING, ABLATION, PERMUTATIONS_PER_STEP), FOR_WALKS);

    public static final List<Option<?>> FOR_MODELS = Options.join(FOR_RANKER, FOR_COMPACT, FOR_GPS);

    private TrainOptions() {}

    /** Those that this kind of model takes. */
    public static List<Option<?>> forKind(ModelKind kind) {
        return kind == ModelKind.WBP
                ? FOR_SCHEDULE
                : Options.join(FOR_RANKER, kind == ModelKind.GPS ? FOR_GPS : FOR_COMPACT);
    }
}
