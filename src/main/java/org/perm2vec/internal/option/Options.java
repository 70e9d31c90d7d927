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
 * gives the order of its stored settings. An option that only one command has is declared with that command.
 */
public final class Options {
    public static final Option<String> CODE =
            declare("code=CODE", INDIRECT, TEXT, null).help("""
            The code, by name or as a file. N is its length, and K the number of message bits
            bch:N,K  a BCH code, such as bch:63,45
            ebch:N,K  an extended BCH code
            rm:R,M  the Reed-Muller code of order R and length 2^M
            polar:N,K  a polar code with 5G's information set
            polar:N,min=I+J  one whose set is all that is at least as reliable as one of these indices
            polar:N,info=FILE  one whose set is listed in a file
            nr-ldpc:N,K  5G's LDPC code
            ccsds:N  a CCSDS LDPC code, of length 128, 256 or 512
            cyclic:N,G  a cyclic code with the generator polynomial G
            golay:N  the Golay code of length 23 or 24
            FILE  a parity-check matrix H, as alist, .qc, MatrixMarket, text, CSV, .npy, .npz or .mat""");
    public static final Option<String> MATRIX =
            declare("matrix=FORM", INDIRECT, oneOf(MatrixForm.values()), null).help("""
            The form of the parity-check matrix H: {}. Default: systematic, but a file and an LDPC family keep their \
            own matrix""");
    public static final Option<Boolean> GENERATOR =
            declare("generator", INDIRECT, SWITCH, false).help("The matrix file holds the generator matrix G, not H");
    public static final Option<Boolean> TRANSPOSE =
            declare("transpose", INDIRECT, SWITCH, false).help("""
            The matrix file holds the transpose. With a named code, the file of words has a word in each column""");
    public static final Option<String> BIT_ORDER = declare(
                    "bit-order=ORDER", INDIRECT, oneOf("lsb-first", "msb-first"), "lsb-first")
            .help("With lsb-first, bit i is the coefficient of x^i. MATLAB writes msb-first");
    public static final Option<String> PARITY = declare("parity=PLACE", INDIRECT, oneOf("last", "first"), "last")
            .help("Where the parity bits are: last, or first as in Octave and AFF3CT");
    public static final Option<String> FIELD_POLYNOMIAL = declare("field-polynomial=P", INDIRECT, TEXT, null)
            .help("Another primitive polynomial for a BCH code, such as 0x83");
    public static final Option<String> ENCODING = declare(
                    "encoding=HOW", INDIRECT, oneOf("systematic", "generator"), null)
            .help("""
            How a message m becomes a word
            systematic  the word contains m. This is the default, except for polar:
            generator  the word is m*G, for the G of --generator, rm: or polar:""");
    public static final Option<String> CRC =
            declare("crc=POLY", INDIRECT, TEXT, null).help("""
            A cyclic redundancy check follows the message. Give its polynomial, such as 0xe21 for 5G's CRC11. k and \
            Eb/N0 do not count its bits""");
    public static final Option<String> GROUP =
            declare("group=NAME", INDIRECT, TEXT, null).help("""
            The group of permutations to select from: {}. Default: cyclic for bch:, affine for ebch:, and \
            quasi-cyclic for nr-ldpc: and ccsds:""");
    public static final Option<String> AUTOMORPHISMS = declare("automorphisms=FILE", INDIRECT, TEXT, null)
            .help("Use the group that these permutations generate. The file has one on each line");
    public static final Option<String> PERMUTATIONS = declare("permutations=FILE", INDIRECT, TEXT, null)
            .help("Use exactly these permutations. The file has one on each line");
    public static final List<Option<?>> FOR_GROUP = List.of(GROUP, AUTOMORPHISMS, PERMUTATIONS);
    public static final List<Option<?>> FOR_CODE = join(
            List.of(CODE, MATRIX, GENERATOR, TRANSPOSE, BIT_ORDER, PARITY, FIELD_POLYNOMIAL, ENCODING, CRC), FOR_GROUP);

    public static final Option<String> DECODER =
            declare("decoder=NAME", BASIC, TEXT, "bp").help("""
            The decoder that makes each run
            bp  belief propagation (BP)
            wbp  weighted BP, whose weights are trained
            min-sum  BP with the min-sum approximation
            sc  successive cancellation, for Reed-Muller and polar codes. It is the default for polar:
            scl:L  the same with a list of L, up to 256
            osd:T  ordered-statistics decoding of order T
            near-ml  nearly maximum likelihood, for n up to 256
            algebraic  the hard-decision decoder of a BCH code""");
    public static final Option<Integer> ITERATIONS =
            declare("iterations=I", BASIC, INT.between(1, 10_000), 5).help("""
            The most iterations in a BP run
            For nr-ldpc: and ccsds: the default is 50.""");
    public static final Option<String> SCHEDULE = declare(
                    "schedule=ORDER", DEFINING, oneOf("flooding", "layered"), "flooding")
            .help("""
            The order of BP's updates
            flooding  all checks at once
            layered  one row after another, for bp and min-sum""");
    public static final Option<List<Path>> GRAPH =
            declare("graph=FILE", INDIRECT, FILE.list(), List.of()).help("""
            Run bp or min-sum on this matrix, whose rows must be checks of the code. Repeat the option to run on \
            each of several""");
    public static final Option<Integer> DROP_CHECK = declare("drop-check=ROW", DEFINING, INT.atLeast(0), null)
            .help("Run bp or min-sum on H without this row, counted from 0");
    public static final Option<Float> MIN_SUM_SCALE = declare(
                    "min-sum-scale=X", BASIC, FLOAT.positive().atMost(1), 0.75f)
            .help("The factor by which min-sum scales its messages");
    public static final Option<List<Path>> WEIGHTS =
            declare("weights=FILE", INDIRECT, FILE.list(), List.of()).help("""
            A model from 'train', in place of the bundled one. Repeat the option to give both a ranker of \
            permutations and the weights of wbp""");
    public static final List<Option<?>> FOR_CONSTITUENT =
            List.of(DECODER, ITERATIONS, MIN_SUM_SCALE, SCHEDULE, GRAPH, DROP_CHECK, WEIGHTS);

    // Only a program can bring its own decoder, so the command line lacks these.
    public static final Option<String> DECODER_NAME = declare("decoder-name=TEXT", BASIC, TEXT, null);
    public static final Option<Boolean> THREAD_SAFE = declare("thread-safe", NEUTRAL, SWITCH, false);
    public static final List<Option<?>> FOR_OWN_DECODER = List.of(DECODER_NAME, THREAD_SAFE);

    public static final Option<String> SELECT =
            declare("select=HOW", BASIC, TEXT, null).help("""
            Which permutations of a word the decoder runs on
            none  the word as it is: the plain decoder
            adaptive  more and more of them, until the word is settled
            all  every permutation of the group
            random  --top random ones
            compact  the --top best, by a small trained network
            gps  the --top best, by the network of the perm2vec paper (GPS: graph permutation selection)
            greedy  --top that are built from the word, for sc and scl
            guess  no permutation: where BP fails, guess a few bits
            Default: adaptive, or compact with --top. For sc and scl, --top means greedy, and scl alone means none. \
            For nr-ldpc: and ccsds: it is none, or guess with --top. A code with no known permutations gets none.""");
    public static final Option<Integer> TOP =
            declare("top=K", BASIC, INT.atLeast(1), 1).help("""
            How many permutations random, compact, gps and greedy run
            For guess it is the most runs after the first: a power of two, 16 by default.""");
    public static final Option<String> POST =
            declare("post=NAME", BASIC, TEXT, null).help("""
            A second decoder, such as osd:2. It gets the words whose result is not proven to be the likeliest \
            codeword""");
    public static final List<Option<?>> FOR_ENSEMBLE = List.of(SELECT, TOP, POST);

    public static final Option<String> BACKEND = declare("backend=NAME", NEUTRAL, oneOf("auto", "cpu", "cuda"), "auto")
            .help("Where the decoder runs: {}. auto takes a GPU if one works");
    public static final Option<List<Integer>> DEVICES = declare("devices=N", NEUTRAL, INT.list(), List.of())
            .help("The GPUs to use, such as 0,1, as 'devices' numbers them. Default: all");
    public static final Option<Integer> THREADS = declare(
                    "threads=N", NEUTRAL, INT.atLeast(1).atMost(1024), null)
            .help("The number of CPU threads. Default: one for each core");
    public static final Option<String> SCORER = declare(
                    "scorer=NAME", NEUTRAL, oneOf("auto", "cpu", "cuda", "cublas", "tornado"), "auto")
            .help("Where the network of compact or gps runs: {}. auto follows the decoder");
    public static final List<Option<?>> FOR_BACKEND = List.of(BACKEND, DEVICES, THREADS);
    public static final List<Option<?>> FOR_HARDWARE = join(FOR_BACKEND, List.of(SCORER));

    // How a user's own values become LLRs, and what is returned for them. No experiment has such values.
    public static final Option<String> IN_FORMAT =
            declare("in-format=TYPE", NEUTRAL, TEXT, null).help("""
            The type of a raw file's values: float32, float64, int8, int16 or complex64. Default: by the file's \
            extension
            Any kind of file may also hold these:
            uint8  soft values centred on 127.5
            bits  hard decisions, 0 or 1""");
    public static final Option<String> LLR_SIGN = declare(
                    "llr-sign=SIGN", NEUTRAL, oneOf("positive-zero", "positive-one", "sionna"), "positive-zero")
            .help("""
            What a positive value means
            positive-zero  bit 0
            positive-one  bit 1
            sionna  bit 1, as in the Sionna library""");
    public static final Option<String> SIGMA =
            declare("sigma=X", NEUTRAL, TEXT, null).help("""
            The input is not LLRs, but channel values y whose noise has this standard deviation. Then LLR = 2y/X^2. \
            Give auto to have it estimated""");
    public static final Option<String> OUTPUT = declare(
                    "output=WHAT", NEUTRAL, oneOf("codeword", "message", "llr"), "codeword")
            .help("""
            What to write for each word
            codeword  its n bits
            message  its k message bits
            llr  each bit's posterior LLR, after one BP run of exactly --iterations iterations""");
    public static final List<Option<?>> FOR_VALUES = List.of(IN_FORMAT, LLR_SIGN, SIGMA, OUTPUT);
    public static final List<Option<?>> FOR_DECODER = join(FOR_CONSTITUENT, FOR_ENSEMBLE, FOR_HARDWARE, FOR_VALUES);

    public static final Option<Long> SEED = declare("seed=N", BASIC, LONG, 1L).help("The seed of all that is random");
    public static final Option<String> SAMPLING =
            declare("sampling=HOW", BASIC, oneOf(Sampling.values()), "plain").help("""
            How words are drawn
            plain  as the channel gives them
            stratified  by their number of channel errors, which takes fewer words at low error rates""");
    public static final Option<Long> ERRORS =
            declare("errors=N", EXTENT, LONG.atLeast(1), 300L).help("End a point at this many wrong words");
    public static final Option<Long> MAX_WORDS =
            declare("max-words=N", EXTENT, LONG.atLeast(1), 10_000_000L).help("End a point at this many words");
    public static final Option<Double> MAX_SECONDS = declare(
                    "max-seconds=S", LIMIT, REAL.positive(), Double.POSITIVE_INFINITY)
            .help("End a point after this much time, which includes that of earlier runs");
    public static final Option<Double> MIN_FER = declare("min-fer=X", LIMIT, REAL.between(0, 1), 0.0)
            .help("Skip the higher Eb/N0 values once the FER is below this");
    public static final Option<String> SHARD = declare("shard=I/N", LIMIT, TEXT, "0/1")
            .help("Do only job I, counted from 0, of N jobs that split the work");
    public static final Option<List<Double>> EBN0 = declare(
                    "ebn0=DB", EXTENT, REAL.between(-50, 50).list(), upTo(5))
            .help("Eb/N0 in decibels: a value, a list such as 2,4,6, or FIRST:LAST:STEP such as 1:7:0.5");
    public static final Option<String> CHANNEL =
            declare("channel=NAME", DEFINING, TEXT, "awgn").help("""
            The channel, over which bits are sent as +1 and -1
            awgn  additive white Gaussian noise
            rayleigh  the same with fading that the receiver knows
            bsc  the hard decisions of awgn""");
    public static final List<Option<?>> FOR_SIMULATION =
            List.of(SEED, SAMPLING, ERRORS, MAX_WORDS, MAX_SECONDS, MIN_FER, SHARD, EBN0, CHANNEL);

    public static final Option<Path> OUT =
            declare("out=FILE", NEUTRAL, FILE, null).help("""
            Write the result as .json, .csv, or .txt in AFF3CT's format. Work that the file already holds is not \
            done again""");
    public static final Option<Path> PLOT =
            declare("plot=FILE", NEUTRAL, FILE, null).help("Draw the result as .svg, .png or .tex");
    public static final Option<String> LABEL =
            declare("label=TEXT", NEUTRAL, TEXT, null).help("The curve's name in files and plots");
    public static final List<Option<?>> FOR_RESULT = List.of(OUT, PLOT, LABEL);

    public static final Option<String> LABELS = declare(
                    "labels=KIND", DEFINING, oneOf("permutations", "ml"), "permutations")
            .help("""
            What is stored with each word
            permutations  whether the decoder succeeds on each permutation
            ml  the decision of the near-ml decoder""");
    public static final Option<Long> WORDS = declare("words=N", EXTENT, LONG.atLeast(1), null)
            .help("The number of words, spread evenly over the Eb/N0 values. A larger number grows the dataset");
    public static final Option<Long> SHARD_SIZE = declare(
                    "shard-size=N", BASIC, LONG.between(1, Integer.MAX_VALUE), 65_536L)
            .help("The number of words in each shard");
    public static final Option<String> CODEWORDS = declare("codewords=KIND", BASIC, oneOf("random", "zero"), "random")
            .help("What is sent: random codewords, or zero for the all-zero word");
    public static final Option<Boolean> DROP_ZERO_SYNDROME = declare("drop-zero-syndrome", BASIC, SWITCH, false)
            .help("Replace each word that arrives as a codeword by one that does not");
    public static final Option<Integer> SWEEP =
            declare("sweep=N", BASIC, INT, null).help("""
            In the affine group, a quick preselection lists this many permutations for each word, and only those are \
            used. Default: 96""");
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
