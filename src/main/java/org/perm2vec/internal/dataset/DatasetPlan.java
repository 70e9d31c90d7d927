package org.perm2vec.internal.dataset;

import static org.perm2vec.internal.base.BadInputException.require;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.AffineSweep;
import org.perm2vec.internal.backend.Device;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.channel.SnrSweep;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.decode.Decoders;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.io.NpyWriter;
import org.perm2vec.internal.io.Settings;
import org.perm2vec.internal.model.BpSettings;

/**
 * All that determines a dataset's bytes. Word i has Eb/N0 number i mod P, of the P given, and is that channel's word i / P.
 *
 * @param bp what labels the permutations; null to store each word's near-ML decision in their place
 * @param dropClean whether a word with a zero syndrome is drawn again until it has another
 * @param shortlist in the affine group, how many of the sweep's permutations are labelled; else 0, for the whole group
 * @param nearMl what makes the decisions, if {@code bp} is null
 */
public record DatasetPlan(
        Code code,
        @Nullable BpSettings bp,
        SnrSweep sweep,
        long words,
        int shardWords,
        long seed,
        boolean zeroCodeword,
        boolean dropClean,
        int shortlist,
        @Nullable DecoderSpec nearMl)
        implements Serializable {
    /** Shard numbers have five digits. */
    static final int MAX_SHARDS = 100_000;

    private static final int MAX_CHUNK_VALUES = 1 << 21;

    /** A near-ML decision costs about as much as this many BP runs. */
    private static final int RUNS_IN_A_DECISION = 64;

    public DatasetPlan {
        if (code.isAffine() && bp != null) {
            int longest = AffineSweep.longestList(code);
            require(
                    shortlist >= 1 && shortlist <= longest,
                    "--sweep must be between 1 and " + longest + " for " + code.name());
        }
        require(
                !zeroCodeword || !code.isPunctured(),
                "--codewords zero would count a punctured bit that stays undecided as right; use random codewords");
        require(words >= 1 && shardWords >= 1, "--words and --shard-size must be at least 1");
        require(
                Math.ceilDiv(words, shardWords) <= MAX_SHARDS,
                words + " words would make more than " + MAX_SHARDS + " shards; raise --shard-size");
    }

    /** Refuses decisions for a code that is too long. */
    public DatasetPlan(
            Code code,
            @Nullable BpSettings bp,
            SnrSweep sweep,
            long words,
            int shardWords,
            long seed,
            boolean zeroCodeword,
            boolean dropClean,
            int shortlist) {
        this(
                code,
                bp,
                sweep,
                words,
                shardWords,
                seed,
                zeroCodeword,
                dropClean,
                shortlist,
                bp == null ? Decoders.nearMl(code) : null);
    }

    public int shards() {
        return (int) Math.ceilDiv(words, shardWords);
    }

    public int wordsIn(int shard) {
        return (int) Math.min(shardWords, words - (long) shard * shardWords);
    }

    /** The arrays that any shard can have. */
    static final List<String> ALL_ARRAYS = List.of("llr", "codewords", "ebn0", "labels", "shortlists", "ml");

    /** The arrays of a shard with these settings. */
    static List<String> arrays(JsonNode settings) {
        return arrays(settings.has("labels"), settings.has("sweep"));
    }

    public List<String> arrays() {
        return arrays(bp == null, shortlist > 0);
    }

    private static List<String> arrays(boolean decisions, boolean shortlisted) {
        return decisions ? List.of("llr", "codewords", "ebn0", "ml") : ALL_ARRAYS.subList(0, shortlisted ? 5 : 4);
    }

    /** How one array is stored; a width of 0 stands for a vector. */
    public record Storage(String type, int width) {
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

    /** In the order of {@link #arrays}. */
    public List<Storage> storages() {
        return arrays().stream()
                .map(array -> switch (array) {
                    case "llr" -> new Storage(NpyWriter.FLOAT32, code.length());
                    case "ebn0" -> new Storage(NpyWriter.FLOAT32, 0);
                    case "labels" -> new Storage(NpyWriter.UINT8, labelBytes());
                    case "shortlists" -> new Storage(NpyWriter.INT32, shortlist);
                    default -> new Storage(NpyWriter.UINT8, code.length());
                })
                .toList();
    }

    public int labelsPerWord() {
        return bp == null ? 1 : shortlist > 0 ? shortlist : code.permutations().count();
    }

    /** How many words make a task worth handing to a worker. */
    public int chunkWords(Device device) {
        return Math.clamp(
                device.batchPairs() / (bp == null ? RUNS_IN_A_DECISION : labelsPerWord()),
                1,
                MAX_CHUNK_VALUES / code.n());
    }

    int labelBytes() {
        return Math.ceilDiv(labelsPerWord(), 8);
    }

    /** The size of each file of a shard, by name. */
    Map<String, Long> fileSizes(int shard) {
        List<Storage> storages = storages();
        return IntStream.range(0, storages.size())
                .boxed()
                .collect(Collectors.toMap(
                        a -> fileName(arrays().get(a), shard),
                        a -> storages.get(a).fileSize(wordsIn(shard))));
    }

    long bytesIn(int shard) {
        return storages().stream()
                .mapToLong(storage -> storage.fileSize(wordsIn(shard)))
                .sum();
    }

    /** How two datasets' settings differ apart from their sizes, or null. */
    static @Nullable String difference(JsonNode stored, JsonNode wanted) {
        return Json.difference(Json.without(stored, List.of("words")), Json.without(wanted, List.of("words")));
    }

    static String fileName(String array, int shard) {
        return Text.format("%s-%05d.npy", array, shard);
    }

    ObjectNode settings() {
        ObjectNode node = (bp == null ? Settings.of(code).put("labels", "ml") : Settings.of(code, bp))
                .put("words", words)
                .put("shard_size", shardWords)
                .put("seed", seed)
                .put("codewords", zeroCodeword ? "zero" : "random")
                .put("drop_zero_syndrome", dropClean);
        if (nearMl != null && nearMl.corrected().on(sweep)) {
            Settings.corrected(node);
        }
        return Settings.with(shortlist > 0 ? node.put("sweep", shortlist) : node, sweep);
    }
}
