package org.perm2vec.internal.option;

import static org.perm2vec.internal.option.Option.Role.BASIC;
import static org.perm2vec.internal.option.Option.Role.DEFINING;
import static org.perm2vec.internal.option.Option.Role.EXTENT;
import static org.perm2vec.internal.option.Option.Role.INDIRECT;
import static org.perm2vec.internal.option.Option.Role.LIMIT;
import static org.perm2vec.internal.option.Option.Role.NEUTRAL;
import static org.perm2vec.internal.option.Option.declare;
import static org.perm2vec.internal.option.Values.FILE;
import static org.perm2vec.internal.option.Values.FLOAT;
import static org.perm2vec.internal.option.Values.INT;
import static org.perm2vec.internal.option.Values.LONG;
import static org.perm2vec.internal.option.Values.REAL;
import static org.perm2vec.internal.option.Values.SWITCH;
import static org.perm2vec.internal.option.Values.TEXT;
import static org.perm2vec.internal.option.Values.oneOf;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The options that the command line, Java and Python share: each with its name, role, values, default and help. The list after each group
 * gives the order of its help and of its stored settings. An option that only one command has is declared with that command.
 */
public final class Options {
    public static final Option<String> CODE = declare("code=CODE", INDIRECT, TEXT, null)
            .help(
                    "{}, polar:N,min=I+J, polar:N,info=FILE, or a matrix file: alist, .qc, MatrixMarket, text, CSV, .npy, .npz or .mat");
    public static final Option<String> MATRIX = declare("matrix=FORM", INDIRECT, oneOf(MatrixForm.values()), null)
            .help("{}. Default: systematic, but a file and an LDPC family keep their own matrix");
    public static final Option<Boolean> GENERATOR =
            declare("generator", INDIRECT, SWITCH, false).help("The file holds the generator matrix G, not H");
    public static final Option<Boolean> TRANSPOSE = declare("transpose", INDIRECT, SWITCH, false)
            .help("The matrix file holds the transpose. With a named code, the file of words does");
    public static final Option<String> BIT_ORDER = declare(
                    "bit-order=ORDER", INDIRECT, oneOf("lsb-first", "msb-first"), "lsb-first")
            .help("lsb-first: bit i is the coefficient of x^i. MATLAB is msb-first");
    public static final Option<String> PARITY = declare("parity=PLACE", INDIRECT, oneOf("last", "first"), "last")
            .help("The parity bits come last, or first as in Octave and AFF3CT");
    public static final Option<String> FIELD_POLYNOMIAL = declare("field-polynomial=P", INDIRECT, TEXT, null)
            .help("Another primitive polynomial for a BCH code, such as 0x83");
    public static final Option<String> ENCODING = declare(
                    "encoding=HOW", INDIRECT, oneOf("systematic", "generator"), null)
            .help(
                    "systematic, or generator: a word is m*G, for the G of --generator, rm: or polar:. Default: generator for polar: alone");
    public static final Option<String> CRC = declare("crc=POLY", INDIRECT, TEXT, null)
            .help("The message is followed by this CRC, such as 0xe21 for 5G's CRC11. k and Eb/N0 count the payload");
    public static final Option<String> GROUP = declare("group=NAME", INDIRECT, TEXT, null)
            .help(
                    "The permutations to select from: {}. Default: cyclic for bch, affine for ebch, quasi-cyclic for nr-ldpc and ccsds");
    public static final Option<String> AUTOMORPHISMS = declare("automorphisms=FILE", INDIRECT, TEXT, null)
            .help("Generators of the permutations to use, one to a line");
    public static final Option<String> PERMUTATIONS = declare("permutations=FILE", INDIRECT, TEXT, null)
            .help("The permutations to use, one to a line, exactly as they are");
    public static final List<Option<?>> FOR_GROUP = List.of(GROUP, AUTOMORPHISMS, PERMUTATIONS);
    public static final List<Option<?>> FOR_CODE = join(
            List.of(CODE, MATRIX, GENERATOR, TRANSPOSE, BIT_ORDER, PARITY, FIELD_POLYNOMIAL, ENCODING, CRC), FOR_GROUP);

    public static final Option<String> DECODER =
            declare("decoder=NAME", BASIC, TEXT, "bp").help("{}. polar: has sc as its default");
    public static final Option<Integer> ITERATIONS = declare("iterations=I", BASIC, INT.between(1, 10_000), 5)
            .help("BP iterations. nr-ldpc: and ccsds: have 50 as their default");
    public static final Option<String> SCHEDULE = declare(
                    "schedule=ORDER", DEFINING, oneOf("flooding", "layered"), "flooding")
            .help("flooding updates all checks at once. layered, for bp and min-sum, takes the rows in order");
    public static final Option<List<Path>> GRAPH = declare("graph=FILE", INDIRECT, FILE.list(), List.of())
            .help(
                    "bp or min-sum runs on this matrix, whose rows must be checks of the code. Repeat it to run on each of several");
    public static final Option<Integer> DROP_CHECK = declare("drop-check=ROW", DEFINING, INT.atLeast(0), null)
            .help("bp or min-sum runs on H without this row, counted from 0");
    public static final Option<Float> MIN_SUM_SCALE = declare(
                    "min-sum-scale=X", BASIC, FLOAT.positive().atMost(1), 0.75f)
            .help("The factor of normalised min-sum");
    public static final Option<List<Path>> WEIGHTS = declare("weights=FILE", INDIRECT, FILE.list(), List.of())
            .help("A trained model, in place of the bundled one. Repeat it to give both a ranker and WBP weights");
    public static final List<Option<?>> FOR_CONSTITUENT =
            List.of(DECODER, ITERATIONS, MIN_SUM_SCALE, SCHEDULE, GRAPH, DROP_CHECK, WEIGHTS);

    // Only a program can bring its own decoder, so the command line lacks these.
    public static final Option<String> DECODER_NAME = declare("decoder-name=TEXT", BASIC, TEXT, null);
    public static final Option<Boolean> THREAD_SAFE = declare("thread-safe", NEUTRAL, SWITCH, false);
    public static final List<Option<?>> FOR_OWN_DECODER = List.of(DECODER_NAME, THREAD_SAFE);

    public static final Option<String> SELECT = declare("select=HOW", BASIC, TEXT, null)
            .help(
                    "{}. Default: adaptive; with --top, compact, or greedy for sc and scl; none for scl, and without automorphisms; for nr-ldpc: and ccsds:, none, or with --top, guess");
    public static final Option<Integer> TOP = declare("top=K", BASIC, INT.atLeast(1), 1)
            .help(
                    "Permutations to run with random, gps, compact and greedy. For guess, the runs after the first: a power of two, 16 unless it is given");
    public static final Option<String> POST = declare("post=NAME", BASIC, TEXT, null)
            .help("A second decoder, such as osd:2, for the words that the first leaves uncertified");
    public static final List<Option<?>> FOR_ENSEMBLE = List.of(SELECT, TOP, POST);

    public static final Option<String> BACKEND = declare("backend=NAME", NEUTRAL, oneOf("auto", "cpu", "cuda"), "auto")
            .help("{}");
    public static final Option<List<Integer>> DEVICES = declare("devices=N", NEUTRAL, INT.list(), List.of())
            .help("The GPUs to use, as 'devices' numbers them (default all)");
    public static final Option<Integer> THREADS =
            declare("threads=N", NEUTRAL, INT.atLeast(1).atMost(1024), null).help("CPU threads (default all cores)");
    public static final Option<String> SCORER = declare(
                    "scorer=NAME", NEUTRAL, oneOf("auto", "cpu", "cuda", "cublas", "tornado"), "auto")
            .help("{}");
    public static final List<Option<?>> FOR_BACKEND = List.of(BACKEND, DEVICES, THREADS);
    public static final List<Option<?>> FOR_HARDWARE = join(FOR_BACKEND, List.of(SCORER));

    // How a user's own values become LLRs, and what is returned for them. No experiment has such values.
    public static final Option<String> IN_FORMAT = declare("in-format=TYPE", NEUTRAL, TEXT, null)
            .help("Raw values: float32, float64, int8, int16 or complex64 (default: by the extension). In any"
                    + " kind of file: uint8, for soft values centred on 127.5, or bits");
    public static final Option<String> LLR_SIGN = declare(
                    "llr-sign=SIGN", NEUTRAL, oneOf("positive-zero", "positive-one", "sionna"), "positive-zero")
            .help("positive-zero, or positive-one (also 'sionna') if positive values mean bit 1");
    public static final Option<String> SIGMA = declare("sigma=X", NEUTRAL, TEXT, null)
            .help("The input is channel values y with this noise deviation; LLR = 2y/sigma^2. auto estimates it");
    public static final Option<String> OUTPUT = declare(
                    "output=WHAT", NEUTRAL, oneOf("codeword", "message", "llr"), "codeword")
            .help("codeword, message, or llr: each bit's posterior LLR after exactly --iterations of one BP run");
    public static final List<Option<?>> FOR_VALUES = List.of(IN_FORMAT, LLR_SIGN, SIGMA, OUTPUT);
    public static final List<Option<?>> FOR_DECODER = join(FOR_CONSTITUENT, FOR_ENSEMBLE, FOR_HARDWARE, FOR_VALUES);

    public static final Option<Long> SEED = declare("seed=N", BASIC, LONG, 1L).help("Seeds all that is random");
    public static final Option<String> SAMPLING = declare("sampling=HOW", BASIC, oneOf(Sampling.values()), "plain")
            .help("plain, or stratified for low error rates");
    public static final Option<Long> ERRORS =
            declare("errors=N", EXTENT, LONG.atLeast(1), 300L).help("A point ends at this many wrong words");
    public static final Option<Long> MAX_WORDS =
            declare("max-words=N", EXTENT, LONG.atLeast(1), 10_000_000L).help("It also ends at this many words");
    public static final Option<Double> MAX_SECONDS = declare(
                    "max-seconds=S", LIMIT, REAL.positive(), Double.POSITIVE_INFINITY)
            .help("It also ends once it has had this much time, in all runs together");
    public static final Option<Double> MIN_FER = declare("min-fer=X", LIMIT, REAL.between(0, 1), 0.0)
            .help("No higher Eb/N0 follows a point whose FER is below this");
    public static final Option<String> SHARD =
            declare("shard=I/N", LIMIT, TEXT, "0/1").help("Do only job I, from 0, of N that split the work");
    public static final Option<List<Double>> EBN0 = declare(
                    "ebn0=DB", EXTENT, REAL.between(-50, 50).list(), upTo(5))
            .help("Eb/N0 in decibels, as in 4 or 2,4,6 or 1:7:0.5");
    public static final Option<String> CHANNEL =
            declare("channel=NAME", DEFINING, TEXT, "awgn").help("{}");
    public static final List<Option<?>> FOR_SIMULATION =
            List.of(SEED, SAMPLING, ERRORS, MAX_WORDS, MAX_SECONDS, MIN_FER, SHARD, EBN0, CHANNEL);

    public static final Option<Path> OUT = declare("out=FILE", NEUTRAL, FILE, null)
            .help("Write .json, .csv or AFF3CT's .txt. Work that the file holds already is not done again");
    public static final Option<Path> PLOT =
            declare("plot=FILE", NEUTRAL, FILE, null).help("Draw the result as .svg, .png or .tex");
    public static final Option<String> LABEL =
            declare("label=TEXT", NEUTRAL, TEXT, null).help("The curve's name in files and plots");
    public static final List<Option<?>> FOR_RESULT = List.of(OUT, PLOT, LABEL);

    public static final Option<String> LABELS = declare(
                    "labels=KIND", DEFINING, oneOf("permutations", "ml"), "permutations")
            .help("permutations: whether the decoder succeeds on each; or ml: the near-ML decision");
    public static final Option<Long> WORDS = declare("words=N", EXTENT, LONG.atLeast(1), null)
            .help("The words in all, spread evenly over the Eb/N0 values. A larger number grows the dataset");
    public static final Option<Long> SHARD_SIZE = declare(
                    "shard-size=N", BASIC, LONG.between(1, Integer.MAX_VALUE), 65_536L)
            .help("Words in a shard");
    public static final Option<String> CODEWORDS =
            declare("codewords=KIND", BASIC, oneOf("random", "zero"), "random").help("{}");
    public static final Option<Boolean> DROP_ZERO_SYNDROME = declare("drop-zero-syndrome", BASIC, SWITCH, false)
            .help("Replace each word that arrives as a codeword by one that does not");
    public static final Option<Integer> SWEEP = declare("sweep=N", BASIC, INT, null)
            .help("In the affine group, the permutations that the preselection lists for a word (default 96)");
    /** The words of a dataset or of training take the values in turn, so other values make other words. */
    public static final Option<List<Double>> MIXED_EBN0 =
            new Option<>(EBN0.syntax(), BASIC, EBN0.values(), upTo(7), EBN0.help());

    public static final List<Option<?>> FOR_DATASET =
            List.of(LABELS, WORDS, SHARD_SIZE, SEED, CODEWORDS, DROP_ZERO_SYNDROME, SWEEP, MIXED_EBN0, CHANNEL);

    public static final List<Option<?>> ALL =
            join(FOR_CODE, FOR_DECODER, FOR_OWN_DECODER, FOR_SIMULATION, FOR_RESULT, FOR_DATASET);

    private Options() {}

    private static List<Double> upTo(int decibels) {
        return IntStream.rangeClosed(1, decibels).asDoubleStream().boxed().toList();
    }

    @SafeVarargs
    @SuppressWarnings("varargs")
    public static List<Option<?>> join(List<Option<?>>... groups) {
        return Stream.of(groups).flatMap(List::stream).toList();
    }
}
