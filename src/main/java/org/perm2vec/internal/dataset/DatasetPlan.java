package org.perm2vec.internal.dataset;

import static org.perm2vec.internal.base.BadInputException.require;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Serializable;
import java.util.List;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.channel.Sweep;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.io.NpyWriter;
import org.perm2vec.internal.io.Settings;
import org.perm2vec.internal.model.BpSettings;

/**
 * All that determines a dataset's bytes. Word i has Eb/N0 number i mod P, of the P given, and is that channel's word i / P.
 *
 * @param dropClean whether a word with a zero syndrome is drawn again until it has another
 */
public record DatasetPlan(
        Code code,
        BpSettings bp,
        Sweep sweep,
        long words,
        int shardWords,
        long seed,
        boolean zeroCodeword,
        boolean dropClean)
        implements Serializable {
    /** Shard numbers have five digits. */
    static final int MAX_SHARDS = 100_000;

    /** The four arrays of a shard. */
    static final List<String> ARRAYS = List.of("llr", "codewords", "ebn0", "labels");

    public DatasetPlan {
        require(words >= 1 && shardWords >= 1, "--words and --shard-size must be at least 1");
        require(
                Math.ceilDiv(words, shardWords) <= MAX_SHARDS,
                words + " words would make more than " + MAX_SHARDS + " shards; raise --shard-size");
    }

    public int shards() {
        return (int) Math.ceilDiv(words, shardWords);
    }

    public int wordsIn(int shard) {
        return (int) Math.min(shardWords, words - (long) shard * shardWords);
    }

    int labelBytes() {
        return Math.ceilDiv(code.permutations().count(), 8);
    }

    long bytesIn(int shard) {
        return ARRAYS.size() * NpyWriter.fileSize(0) + wordsIn(shard) * (5L * code.n() + 4 + labelBytes());
    }

    static String fileName(String array, int shard) {
        return Text.format("%s-%05d.npy", array, shard);
    }

    ObjectNode settings() {
        ObjectNode node = Settings.of(code, bp)
                .put("words", words)
                .put("shard_size", shardWords)
                .put("seed", seed)
                .put("codewords", zeroCodeword ? "zero" : "random")
                .put("drop_zero_syndrome", dropClean);
        return Settings.with(node, sweep);
    }
}
