package org.perm2vec.internal.dataset;

import static org.perm2vec.internal.base.BadInputException.require;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.Device;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.channel.EbN0Grid;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.decode.Configuration;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.decode.Decoders;
import org.perm2vec.internal.decode.SuccessiveCancellation;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.io.NpyWriter;
import org.perm2vec.internal.io.Settings;
import org.perm2vec.internal.legacy.Corrections;
import org.perm2vec.internal.option.Choices;
import org.perm2vec.internal.option.Options;

/**
 * All that determines a dataset's bytes. The P values of Eb/N0 take turns: word i has value number i mod P, and is word
 * i / P of that value's stream.
 *
 * @param spec the constituent that labels the permutations, or that makes each word's near-ML decision in their place
 * @param choices those of {@link Options#FOR_DATASET}
 * @param settings see {@link Settings}; do not modify
 */
public record DatasetPlan(DecoderSpec spec, Choices choices, ObjectNode settings) implements Serializable {
    /** Shard numbers have five digits. */
    static final int MAX_SHARDS = 100_000;

    /** The arrays that any shard can have. */
    static final List<String> ALL_ARRAYS = List.of("llr", "codewords", "ebn0", "labels", "shortlists", "ml");

    private static final int MAX_CHUNK_VALUES = 1 << 21;
    /** A near-ML decision costs about as much as this many BP runs. */
    private static final int RUNS_IN_A_DECISION = 64;

    /** The decoder that labels the words. */
    public static DecoderSpec decoder(Configuration given) {
        given.choices().refuseChanges("on words from the channel", Options.FOR_VALUES);
        if (!given.choices().is(Options.LABELS, "ml")) {
            return Decoders.forLabels(given);
        }
        given.choices()
                .refuseChanges(
                        "with " + Options.LABELS.with("ml"),
                        Options.join(
                                Options.FOR_CONSTITUENT,
                                Options.FOR_OWN_DECODER,
                                Options.FOR_ENSEMBLE,
                                Options.FOR_GROUP,
                                List.of(Options.SWEEP, Options.SCORER)));
        return Decoders.nearMl(given.code());
    }

    public static DatasetPlan of(DecoderSpec spec, Choices given) {
        Code code = spec.code();
        boolean decisions = given.is(Options.LABELS, "ml");
        int listed = decisions
                ? 0
                : code.permutations().listLength(given.find(Options.SWEEP).orElse(null));
        EbN0Grid points = EbN0Grid.of(given, Options.MIXED_EBN0);
        Choices choices = points.into(given.only(Options.FOR_DATASET)).with(Options.SWEEP, listed > 0 ? listed : null);
        require(
                !choices.is(Options.CODEWORDS, "zero") || !code.isPunctured(),
                Options.CODEWORDS.with("zero")
                        + " would count a punctured bit that stays undecided as right; use random codewords");
        require(
                !choices.is(Options.CODEWORDS, "zero")
                        || !points.channel().equals("bsc")
                        || !(spec.constituent() instanceof SuccessiveCancellation),
                Options.CODEWORDS.with("zero") + " would count the many ties of " + spec.label()
                        + " on hard decisions as right; use random codewords");
        long words = choices.get(Options.WORDS);
        require(
                Math.ceilDiv(words, choices.get(Options.SHARD_SIZE)) <= MAX_SHARDS,
                words + " words would make more than " + MAX_SHARDS + " shards; raise " + Options.SHARD_SIZE);
        ObjectNode settings =
                Settings.store(decisions ? Settings.of(code) : spec.settings(), choices, Options.FOR_DATASET);
        return new DatasetPlan(spec, choices, Corrections.mark(settings, spec, points.channel()));
    }

    public Code code() {
        return spec.code();
    }

    long words() {
        return choices.get(Options.WORDS);
    }

    long shardWords() {
        return choices.get(Options.SHARD_SIZE);
    }

    /** Whether it holds near-ML decisions. */
    public boolean decisions() {
        return choices.is(Options.LABELS, "ml");
    }

    /** How many permutations of the preselection's list are labelled; 0 for the whole group. */
    int preselected() {
        return choices.find(Options.SWEEP).orElse(0);
    }

    public int shards() {
        return (int) Math.ceilDiv(words(), shardWords());
    }

    public int wordsIn(int shard) {
        return (int) Math.min(shardWords(), words() - shard * shardWords());
    }

    /** The arrays of a shard with these settings. */
    static List<String> arrays(JsonNode settings) {
        return settings.has("labels")
                ? List.of("llr", "codewords", "ebn0", "ml")
                : ALL_ARRAYS.subList(0, settings.has("sweep") ? 5 : 4);
    }

    /** How one array of a shard is stored; a width of 0 stands for a vector. */
    public record Storage(String name, String type, int width) {
        public long wordBytes() {
            return (type.equals(NpyWriter.UINT8) ? 1L : 4L) * Math.max(1, width);
        }

        long fileSize(int words) {
            return NpyWriter.fileSize(words * wordBytes());
        }

        long[] shape(int words) {
            return width == 0 ? new long[] {words} : new long[] {words, width};
        }
    }

    public List<Storage> storages() {
        return arrays(settings).stream()
                .map(name -> switch (name) {
                    case "llr" -> new Storage(name, NpyWriter.FLOAT32, code().transmittedLength());
                    case "ebn0" -> new Storage(name, NpyWriter.FLOAT32, 0);
                    case "labels" -> new Storage(name, NpyWriter.UINT8, labelBytes());
                    case "shortlists" -> new Storage(name, NpyWriter.INT32, preselected());
                    default -> new Storage(name, NpyWriter.UINT8, code().transmittedLength());
                })
                .toList();
    }

    public int labelsPerWord() {
        return decisions()
                ? 1
                : preselected() > 0 ? preselected() : code().permutations().count();
    }

    /** How many words make a task worth handing to a worker. */
    public int chunkWords(Device device) {
        return Math.clamp(
                device.batchPairs() / (decisions() ? RUNS_IN_A_DECISION : labelsPerWord()),
                1,
                MAX_CHUNK_VALUES / code().motherLength());
    }

    int labelBytes() {
        return Math.ceilDiv(labelsPerWord(), 8);
    }

    /** The size of each file of a shard, by name. */
    Map<String, Long> fileSizes(int shard) {
        return storages().stream()
                .collect(Collectors.toMap(
                        array -> fileName(array.name(), shard), array -> array.fileSize(wordsIn(shard))));
    }

    long bytesIn(int shard) {
        return fileSizes(shard).values().stream().reduce(0L, Long::sum);
    }

    /** How two datasets' settings differ apart from their sizes, or null. */
    static @Nullable String difference(JsonNode stored, JsonNode wanted) {
        return Json.difference(identity(stored), identity(wanted));
    }

    /** What a folder must share with a run to be continued by it. */
    public static ObjectNode identity(JsonNode settings) {
        return Json.without(settings, Settings.extent(Options.FOR_DATASET));
    }

    static String fileName(String array, int shard) {
        return Text.format("%s-%05d.npy", array, shard);
    }
}
