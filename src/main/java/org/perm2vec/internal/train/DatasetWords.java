package org.perm2vec.internal.train;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Bits;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Syndromes;
import org.perm2vec.internal.dataset.Manifest;
import org.perm2vec.internal.dataset.Shard;
import org.perm2vec.internal.decode.Identity;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.io.NpyTable;
import org.perm2vec.internal.model.BpSettings;

/** Words and labels from a dataset's shards, read a block at a time from random places. */
public final class DatasetWords implements WordSource {
    private static final int BLOCK = 128;

    private final Manifest manifest;
    private final List<Shard> shards;
    private final Code code;
    private final Syndromes syndromes;
    private final int labelBytes;
    private final float[] llr;
    private final byte[] labels;
    private int count;

    /** Refuses a dataset for another code or decoder, or a damaged one. One that is not yet complete will do. */
    public DatasetWords(Path folder, Code code, BpSettings bp, Monitor monitor) throws IOException {
        manifest = Manifest.read(folder);
        this.code = code;
        ObjectNode wanted = Identity.of(code, bp);
        ObjectNode stored = Json.object();
        wanted.fieldNames()
                .forEachRemaining(key -> stored.set(key, manifest.settings().get(key)));
        String difference = Json.difference(stored, wanted);
        BadInputException.require(
                difference == null, folder + " was labelled for another code or decoder (" + difference + ")");
        List<String> problems = manifest.check(false, monitor);
        BadInputException.require(
                problems.isEmpty(),
                folder + ": " + String.join("; ", problems) + "; the command that made it repairs it");
        shards = manifest.shards();
        BadInputException.require(!shards.isEmpty(), folder + " has no finished shard yet");
        if (shards.size() < manifest.plannedShards()) {
            monitor.note(folder + " is not complete; training uses its " + shards.size() + " finished shards");
        }
        syndromes = new Syndromes(code.h());
        labelBytes = Math.ceilDiv(code.permutations().count(), 8);
        llr = new float[BLOCK * code.n()];
        labels = new byte[BLOCK * labelBytes];
    }

    @Override
    public void open(long draw) {
        // Only the last shard can be short; drawing again past its end keeps all words equally likely.
        SplittableRandom random = new SplittableRandom(draw);
        Shard shard;
        int first;
        do {
            shard = shards.get(random.nextInt(shards.size()));
            first = random.nextInt(Math.ceilDiv(shards.getFirst().words(), BLOCK)) * BLOCK;
        } while (first >= shard.words());
        count = Math.min(BLOCK, shard.words() - first);
        try (NpyTable values = table("llr", shard, code.n());
                NpyTable bits = table("labels", shard, labelBytes)) {
            values.read(first, count, llr);
            bits.values((long) first * labelBytes, count * labelBytes).get(labels, 0, count * labelBytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private NpyTable table(String array, Shard shard, int width) throws IOException {
        Path file = manifest.file(array, shard.index());
        return new NpyTable(
                file.toString(),
                file,
                (rows, columns) -> BadInputException.require(
                        rows == shard.words() && columns == width,
                        file + " does not have the shape that the manifest gives"));
    }

    @Override
    public int unsolved(int[] words) {
        long[] hard = new long[code.stride()];
        int found = 0;
        for (int w = 0; w < count; w++) {
            Bits.hardDecision(llr, w * code.n(), code.n(), hard, 0);
            if (!syndromes.isCodeword(hard, 0)) {
                words[found++] = w;
            }
        }
        return found;
    }

    @Override
    public void label(Trials trials, byte[] out) {
        Arrays.fill(out, 0, trials.rows() * trials.labelBytes(), (byte) 0);
        for (int row = 0; row < trials.rows(); row++) {
            for (int j = 0; j < trials.each(); j++) {
                int p = trials.permutation(row, j);
                out[row * trials.labelBytes() + j / 8] |=
                        (byte) ((labels[trials.words()[row] * labelBytes + p / 8] >>> p % 8 & 1) << j % 8);
            }
        }
    }

    @Override
    public int capacity() {
        return BLOCK;
    }

    @Override
    public String describe() {
        return "dataset of " + shards.stream().mapToLong(Shard::words).sum() + " words at "
                + manifest.settings().path("ebn0_db") + " dB, seed "
                + manifest.settings().path("seed");
    }

    @Override
    public int count() {
        return count;
    }

    @Override
    public float[] llr() {
        return llr;
    }

    @Override
    public void close() {}
}
