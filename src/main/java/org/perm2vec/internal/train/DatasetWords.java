package org.perm2vec.internal.train;

import static org.perm2vec.internal.base.BadInputException.require;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.backend.cpu.CpuBackend;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.channel.EbN0Grid;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.dataset.Manifest;
import org.perm2vec.internal.dataset.Shard;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.io.NpyTable;
import org.perm2vec.internal.io.Settings;
import org.perm2vec.internal.option.Options;

/** Words and labels from a dataset's shards, read a block at a time from random places. */
public final class DatasetWords implements WordSource {
    private final Manifest manifest;
    private final List<Shard> shards;
    private final Code code;
    private final Batch batch;
    private final int labelBytes;
    private final float[] llr;
    private final byte[] labels;
    /** The permutations that each word's labels stand for, [words, listed]; none if they stand for the whole group. */
    private final int[] shortlists;

    private final int listed;

    /** Refuses a dataset for another code or decoder, or a damaged one. One that is not yet complete will do. */
    public DatasetWords(Path folder, DecoderSpec spec, Monitor monitor) throws IOException {
        manifest = Manifest.read(folder);
        code = spec.code();
        ObjectNode wanted = spec.settings().without(Settings.OF_CRC);
        // Only the settings of the code and the decoder must match, not those of the words.
        List<String> keys = new ArrayList<>(List.of(Settings.LAYOUT));
        wanted.fieldNames().forEachRemaining(keys::add);
        Options.FOR_CONSTITUENT.forEach(option -> keys.add(option.key()));
        ObjectNode stored = Json.without(manifest.settings(), List.of()).retain(keys);
        String difference = Json.difference(stored, wanted);
        require(difference == null, folder + " was labelled for another code or decoder (" + difference + ")");
        manifest.requireSound(monitor);
        shards = manifest.shards();
        require(!shards.isEmpty(), folder + " has no finished shard yet");
        if (shards.size() < manifest.plannedShards()) {
            monitor.note(folder + " is not complete; training uses its " + shards.size() + " finished shards");
        }
        batch = CpuBackend.fastest(1).open(code, 0);
        listed = manifest.settings().path("sweep").asInt();
        labelBytes = Math.ceilDiv(listed > 0 ? listed : code.permutations().count(), 8);
        shortlists = new int[BLOCK * listed];
        llr = new float[BLOCK * code.transmittedLength()];
        labels = new byte[BLOCK * labelBytes];
    }

    @Override
    public Batch open(long draw) {
        // Only the last shard can be short; drawing again past its end keeps all words equally likely.
        SplittableRandom random = new SplittableRandom(draw);
        Shard shard;
        int first;
        do {
            shard = shards.get(random.nextInt(shards.size()));
            first = random.nextInt(Math.ceilDiv(shards.getFirst().words(), BLOCK)) * BLOCK;
        } while (first >= shard.words());
        int count = Math.min(BLOCK, shard.words() - first);
        try (NpyTable values = table("llr", shard, code.transmittedLength());
                NpyTable bits = table("labels", shard, labelBytes)) {
            values.read(first, count, llr);
            bits.bytes((long) first * labelBytes, count * labelBytes).get(labels, 0, count * labelBytes);
            if (listed > 0) {
                try (NpyTable numbers = table("shortlists", shard, listed)) {
                    numbers.bytes((long) first * listed, count * listed)
                            .asIntBuffer()
                            .get(shortlists, 0, count * listed);
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        batch.load(code.extend(llr, 0, count), Math.min(count, batch.capacity()));
        return batch;
    }

    private NpyTable table(String array, Shard shard, int width) throws IOException {
        Path file = manifest.file(array, shard.index());
        String fault = file + " does not have the shape that the manifest gives";
        return NpyTable.open(
                file.toString(), file, (rows, columns) -> require(rows == shard.words() && columns == width, fault));
    }

    @Override
    public void label(Trials trials, byte[] out) {
        Arrays.fill(out, 0, trials.rows() * trials.labelBytes(), (byte) 0);
        for (int row = 0; row < trials.rows(); row++) {
            for (int j = 0; j < trials.each(); j++) {
                int p = column(trials.words()[row], trials.permutation(row, j));
                out[row * trials.labelBytes() + j / 8] |=
                        (byte) ((labels[trials.words()[row] * labelBytes + p / 8] >>> p % 8 & 1) << j % 8);
            }
        }
    }

    /** Where a permutation lies among a word's labels. */
    private int column(int word, int permutation) {
        for (int j = 0; j < listed; j++) {
            if (shortlists[word * listed + j] == permutation) {
                return j;
            }
        }
        require(listed == 0, "the dataset's shortlists are not those of this release's preselection; make it again");
        return permutation;
    }

    @Override
    public String channel() {
        return manifest.settings().path("channel").asText(EbN0Grid.DEFAULT);
    }

    @Override
    public String describe() {
        return "dataset of " + shards.stream().mapToLong(Shard::words).sum() + " words at "
                + manifest.settings().path("ebn0_db") + " dB, seed "
                + manifest.settings().path("seed") + (channel().equals(EbN0Grid.DEFAULT) ? "" : ", " + channel());
    }
}
