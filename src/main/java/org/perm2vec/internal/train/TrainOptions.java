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
            declare("model=KIND", BASIC, oneOf(ModelKind.values()), null).help("""
            The kind of model
            compact  a small ranker. A linear screen makes a shortlist of permutations, and a network ranks that
            gps  the ranker of the perm2vec paper (GPS: graph permutation selection)
            wbp  the weights of weighted belief propagation""");
    public static final Option<Path> EXPORT = declare("export=FILE", NEUTRAL, FILE, null)
            .help("Do not train, but write the model that the checkpoint holds to this file");

    public static final Option<Long> SAMPLES =
            declare("samples=N", EXTENT, LONG, null).help("""
            The number of labelled samples. A sample is a permuted word, and its label says whether the decoder \
            succeeds. Default: 500M for gps, as in the paper; 5M for compact, or 2M in the affine group; 400k words \
            for wbp""");
    public static final Option<Double> MINUTES = declare("minutes=M", LIMIT, REAL.positive(), Double.POSITIVE_INFINITY)
            .help("A time limit. Training ends when the time or the samples run out");
    static final Option<Integer> BATCH = declare("batch=N", BASIC, INT.between(2, 1 << 17), null)
            .help("The samples in each step. Default: 5000 for gps, 2048 for compact, 120 for wbp");
    public static final Option<Double> LEARNING_RATE = declare(
                    "learning-rate=X", INDIRECT, REAL.positive().atMost(1), null)
            .help("The first rate of the Adam optimiser. Default: 0.001 for gps, 0.004 for compact, 0.01 for wbp");
    public static final Option<Double> FINAL_RATE = declare("final-rate=X", INDIRECT, REAL.between(0, 1), null)
            .help("The rate falls to this along a cosine. Default: 0, but gps keeps its rate, as in the paper");
    public static final List<Option<?>> FOR_SCHEDULE = List.of(SAMPLES, MINUTES, BATCH, LEARNING_RATE, FINAL_RATE);

    public static final Option<Long> LISTWISE =
            declare("listwise=N", EXTENT, LONG, null).help("""
            The number of samples in the listwise stage, which comes next. There a ranker learns to order lists of \
            permutations of hard words. Default: 0 for gps; 25M for compact, or 10M in the affine group""");
    static final Option<List<Integer>> HIDDEN =
            declare("hidden=N", INDIRECT, INT.between(1, 4096).list(), null).help("""
            The widths of the hidden layers. Default: 128,64 for compact; 2d,d,d/2 for gps, where d is --embedding""");
    static final Option<Double> SLOPE =
            declare("slope=X", BASIC, REAL.between(0, 1), 0.1).help("The slope of the leaky ReLU below 0");
    public static final List<Option<?>> FOR_RANKER = Options.join(FOR_SCHEDULE, List.of(LISTWISE, HIDDEN, SLOPE));

    static final Option<Integer> SHORTLIST = declare("shortlist=N", BASIC, INT.atLeast(1), null)
            .help("How many permutations pass the screen. Default: a quarter of the group, but from 32 to 96");
    public static final List<Option<?>> FOR_COMPACT = List.of(SHORTLIST, Options.SWEEP);

    public static final Option<Integer> EMBEDDING = declare("embedding=D", INDIRECT, INT.between(2, 1024), 80)
            .help("The size d of a permutation's embedding, which is d_p in the paper");
    static final Option<Integer> INPUT_EMBEDDING = declare("input-embedding=D", INDIRECT, INT.between(2, 1024), null)
            .help("The size of the attention's input, which is d_w in the paper. Default: d");
    public static final Option<String> ABLATION = declare("ablation=NAME", BASIC, oneOf(Ablation.values()), "none")
            .help("A part of the model to leave out: {}");
    static final Option<Integer> PERMUTATIONS_PER_STEP = declare("permutations-per-step=N", BASIC, INT.atLeast(1), 16)
            .help("How many permutations each step embeds, and draws its samples from");
    static final Option<Integer> WALKS =
            declare("walks=N", INDIRECT, INT.atLeast(1), 2000).help("The number of walks in all, not for each node");
    static final Option<Integer> WALK_LENGTH =
            declare("walk-length=N", INDIRECT, INT.atLeast(2), 10).help("The number of nodes in a walk");
    static final Option<Integer> WINDOW = declare("window=N", INDIRECT, INT.atLeast(1), 10)
            .help("How far along a walk two nodes count as neighbours");
    static final Option<Double> RETURN_P =
            declare("return-p=X", INDIRECT, REAL.positive(), 1.0).help("A step back has the weight 1/p");
    static final Option<Double> IN_OUT_Q =
            declare("in-out-q=X", INDIRECT, REAL.positive(), 1.0).help("A step onward has the weight 1/q");
    public static final List<Option<?>> FOR_WALKS = List.of(WALKS, WALK_LENGTH, WINDOW, RETURN_P, IN_OUT_Q);
    public static final List<Option<?>> FOR_EMBEDDING =
            List.of(EMBEDDING, INPUT_EMBEDDING, ABLATION, PERMUTATIONS_PER_STEP);
    private static final List<Option<?>> FOR_GPS = Options.join(FOR_EMBEDDING, FOR_WALKS);

    public static final List<Option<?>> FOR_MODELS = Options.join(FOR_RANKER, FOR_COMPACT, FOR_GPS);

    private TrainOptions() {}

    /** Those that this kind of model takes. */
    public static List<Option<?>> forKind(ModelKind kind) {
        return kind == ModelKind.WBP
                ? FOR_SCHEDULE
                : Options.join(FOR_RANKER, kind == ModelKind.GPS ? FOR_GPS : FOR_COMPACT);
    }
}
