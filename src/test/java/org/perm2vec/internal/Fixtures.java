package org.perm2vec.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.Digests;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.channel.EbN0Grid;
import org.perm2vec.internal.channel.WordStream;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.code.Convention;
import org.perm2vec.internal.code.Polar;
import org.perm2vec.internal.dataset.DatasetPlan;
import org.perm2vec.internal.decode.BeliefPropagation;
import org.perm2vec.internal.decode.Configuration;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.decode.Decoders;
import org.perm2vec.internal.decode.Hardware;
import org.perm2vec.internal.decode.Selection;
import org.perm2vec.internal.io.NpyTable;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.option.Choices;
import org.perm2vec.internal.option.MatrixForm;
import org.perm2vec.internal.option.Options;
import org.perm2vec.internal.option.Sampling;
import org.perm2vec.internal.request.CodeRequest;
import org.perm2vec.internal.simulate.Plan;
import org.perm2vec.internal.simulate.Point;
import org.perm2vec.internal.simulate.Simulator;

/** Files that several tests need. */
public final class Fixtures {
    private Fixtures() {}

    /** A public reference file from beside the checkout. Skips the test, saying why, if it is not there. */
    public static Path reference(String name) {
        Path file = Path.of("..", "shared", "reference", name);
        assume(Files.exists(file), "the public reference file " + file + " is absent");
        return file;
    }

    /** The fields of those lines of an oracle's stored output that begin with this word. */
    public static List<String[]> oracle(String file, String kind) throws IOException {
        return Files.readAllLines(Path.of("src/test/resources/oracles", file)).stream()
                .map(line -> line.split(" ", -1))
                .filter(fields -> fields[0].equals(kind))
                .toList();
    }

    /** The values of a channel's words that are sent. */
    public static float[] received(Code code, double ebn0Db, int count) {
        FloatBuffer sent = FloatBuffer.allocate(count * code.transmittedLength());
        code.putSent(FloatBuffer.wrap(llr(code, ebn0Db, count)), count, sent);
        return sent.array();
    }

    /** Surefire does not show the reason for a skip, so this prints it. */
    public static void assume(boolean condition, String reason) {
        if (!condition) {
            System.out.println("skipped: " + reason);
            Assumptions.abort(reason);
        }
    }

    /** The SHA-256 of every file in a folder, hidden ones included. */
    public static Map<String, String> digests(Path folder) throws IOException {
        Map<String, String> digests = new TreeMap<>();
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.toList()) {
                digests.put(file.getFileName().toString(), Digests.of(file));
            }
        }
        return digests;
    }

    /** Copies a file, or a folder of files, into another folder, and returns the copy. */
    public static Path copy(Path source, Path folder) throws IOException {
        Path copy = Files.copy(source, folder.resolve(source.getFileName()));
        if (Files.isDirectory(source)) {
            for (String name : digests(source).keySet()) {
                Files.copy(source.resolve(name), copy.resolve(name));
            }
        }
        return copy;
    }

    public static float[] floats(Path npy) throws IOException {
        try (NpyTable table = NpyTable.open(npy.toString(), npy, (_, _) -> {})) {
            float[] values = new float[(int) (table.rows() * table.columns())];
            table.read(0, (int) table.rows(), values);
            return values;
        }
    }

    public static float[] llr(Code code, double ebn0Db, int count) {
        float[] llr = new float[count * code.motherLength()];
        Kernels.fastest()
                .transmitter(code)
                .transmit(
                        WordStream.of(code, ebn0Db, 11), 0, count, PackedWords.zeros(count, code.motherLength()), llr);
        return llr;
    }

    public static Point simulate(DecoderSpec spec, double ebn0Db, Sampling sampling, long errors, long seed)
            throws IOException {
        return Simulator.of(
                        Plan.of(spec, EbN0Grid.at(ebn0Db), seed, sampling, errors, 20_000_000),
                        Hardware.cpu(2),
                        null,
                        Monitor.SILENT)
                .getFirst();
    }

    /** A code with a CRC, or for "none" without one. */
    public static Code withCrc(String code, String crc) throws IOException {
        Choices choices = Choices.NONE.with(Options.CODE, code).with(Options.CRC, crc.equals("none") ? null : crc);
        return new CodeRequest(choices).open(Monitor.SILENT).code();
    }

    /** A polar code with a random information set. */
    public static Code scatteredPolar(int n, Random random) {
        int[] information =
                random.ints(0, n).distinct().limit(random.nextInt(1, n)).toArray();
        return Codes.of(
                Polar.parse("polar:" + n + ",info=random", 0, information), MatrixForm.SYSTEMATIC, Convention.DEFAULT);
    }

    public static DecoderSpec spec(String code, String decoder, String selection, int top) {
        return Decoders.of(Configuration.of(Codes.named(code), decoder, selection, top));
    }

    public static DecoderSpec plainBp(Code code, BpSettings settings) {
        return DecoderSpec.of(code, new BeliefPropagation(code, settings), Selection.NONE);
    }

    /** A dataset of the labels of BP, with the seed 1. */
    public static DatasetPlan dataset(Code code, EbN0Grid points, long words, long shardWords) {
        Choices choices = points.into(Choices.NONE).with(Options.WORDS, words).with(Options.SHARD_SIZE, shardWords);
        return DatasetPlan.of(DatasetPlan.decoder(new Configuration(code, choices, List.of())), choices);
    }

    /** Waits for something that another process does. */
    public static void await(BooleanSupplier condition, Process process) throws InterruptedException {
        while (!condition.getAsBoolean()) {
            assertThat(process.isAlive()).as("the process is still running").isTrue();
            Thread.sleep(10);
        }
    }
}
