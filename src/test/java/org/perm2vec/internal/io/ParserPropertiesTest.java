package org.perm2vec.internal.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.simulate.CurveFiles;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sink;
import us.hebi.matlab.mat.types.Sinks;

/** Whatever the bytes, each reader gives a result or a clear error. */
class ParserPropertiesTest {
    private static final Code CODE = Codes.named("bch:15,7");
    private static final Path STORED = Path.of("src/test/resources/formats/v1");

    private interface FileReader {
        void read(Path file) throws IOException;
    }

    private static void withFile(String name, FileReader action) throws IOException {
        Path folder = Files.createTempDirectory("perm2vec");
        Path file = folder.resolve(name);
        try {
            action.read(file);
        } finally {
            Files.deleteIfExists(file);
            Files.delete(folder);
        }
    }

    @Property(tries = 80, seed = "1")
    void anyMatrixSurvivesARoundTrip(
            @ForAll @IntRange(min = 4, max = 70) int n, @ForAll @IntRange(min = 1, max = 9) int m, @ForAll long seed)
            throws IOException {
        Random random = new Random(seed);
        int[][] rows = new int[m][];
        Arrays.setAll(
                rows,
                _ -> IntStream.range(0, n).filter(_ -> random.nextInt(4) == 0).toArray());
        ParityCheck h = new ParityCheck(n, rows);
        for (String extension : List.of("alist", "npy", "csv", "txt")) {
            withFile("h." + extension, file -> {
                MatrixFiles.write(file, h);
                assertThat(MatrixFiles.read(new Location(file, null), "H").fingerprint())
                        .isEqualTo(h.fingerprint());
            });
        }
    }

    @Property(tries = 300, seed = "2")
    void anyFloatSurvivesText(@ForAll int bits) {
        float value = Float.intBitsToFloat(bits * 0x9e3779b9);
        assertThat(Float.valueOf(
                        Fields.number(Float.toString(value).replace('.', ',')).floatValue()))
                .isEqualTo(Float.valueOf(value));
    }

    private static byte[] mutate(byte[] sound, Random random) {
        byte[] bytes = sound.clone();
        for (int edits = 1 + random.nextInt(3); edits > 0 && bytes.length > 0; edits--) {
            // Half of the edits fall in the header, where sizes live.
            int at = random.nextInt(random.nextBoolean() ? Math.min(bytes.length, 200) : bytes.length);
            byte[] insert = List.of(
                            "", "\n", " ", "9", "-", "0", ",", ";", "\"", "#", "99999999999", "e9", "\0", "\u00ff")
                    .get(random.nextInt(14))
                    .getBytes(StandardCharsets.ISO_8859_1);
            switch (random.nextInt(6)) {
                case 0 -> bytes = Arrays.copyOf(bytes, at);
                case 1, 2 -> bytes[at] = (byte) (random.nextBoolean() ? random.nextInt(256) : '0' + random.nextInt(10));
                default -> {
                    int removed = Math.min(random.nextInt(3), bytes.length - at);
                    bytes = ByteBuffer.allocate(bytes.length - removed + insert.length)
                            .put(bytes, 0, at)
                            .put(insert)
                            .put(bytes, at + removed, bytes.length - at - removed)
                            .array();
                }
            }
        }
        return bytes;
    }

    private static void readWords(Path file) throws IOException {
        try (SoftValues values = new SoftValues(new Location(file, null), 15, false, Monitor.SILENT)) {
            float[] words = new float[4 * 15];
            for (int count; (count = values.read(words, 4)) > 0; ) {
                assertThat(Arrays.copyOf(words, 15 * count)).doesNotContain(Float.NaN);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "h.alist",
                "h.txt",
                "h.qc",
                "h.npy",
                "h.mat",
                "llr.csv",
                "llr.npy",
                "llr.raw",
                "p.txt",
                "results.json",
                "results.csv",
                "results.txt",
                "gps",
                "compact",
                "wbp"
            })
    @Timeout(120)
    void aDamagedFileIsReadOrRefused(String kind, @TempDir Path folder) throws IOException {
        Path file = folder.resolve(kind);
        byte[] sound = sound(kind, file);
        FileReader reader = switch (kind.replaceFirst("\\..*", "")) {
            case "h" -> path -> Codes.of("h", MatrixFiles.read(new Location(path, null), "H"), null);
            case "llr" -> ParserPropertiesTest::readWords;
            case "p" -> path -> CODE.withGenerators(Integers.permutations(new Location(path, null), 15));
            case "results" -> CurveFiles::read;
            case "wbp" -> path -> Models.read(path).bpWeights(CODE);
            default -> path -> Models.read(path).ranker(CODE);
        };
        reader.read(Files.write(file, sound));
        Random random = new Random(kind.hashCode());
        int refused = 0;
        for (int attempt = 0; attempt < 600; attempt++) {
            try {
                reader.read(Files.write(file, mutate(sound, random)));
            } catch (BadInputException e) {
                assertThat(e.getMessage()).isNotBlank().doesNotContain("java.");
                refused++;
            }
        }
        assertThat(refused).isGreaterThan(100);
    }

    private static byte[] sound(String kind, Path file) throws IOException {
        byte[] llr = Files.readAllBytes(STORED.resolve("dataset/llr-00000.npy"));
        switch (kind) {
            case "h.alist", "h.txt", "h.npy" -> MatrixFiles.write(file, CODE.h());
            case "h.qc" -> Files.writeString(file, "4 2 5\n0 1 -1 3\n2 -1 4 0\n");
            case "h.mat" -> {
                Matrix matrix = Mat5.newMatrix(2, 4);
                IntStream.of(0, 2, 3, 5).forEach(i -> matrix.setDouble(i, 1));
                try (Sink sink = Sinks.newStreamingFile(file.toFile())) {
                    Mat5.newWriter(sink)
                            .setDeflateLevel(0)
                            .writeMat(Mat5.newMatFile().addArray("H", matrix));
                }
            }
            case "llr.csv" -> Files.writeString(file, "title\n" + ("1.5,-2e-1,Inf,".repeat(5) + "\n").repeat(6));
            case "llr.npy" -> Files.write(file, llr);
            case "llr.raw" -> Files.write(file, Arrays.copyOfRange(llr, 128, llr.length));
            case "p.txt" ->
                Files.writeString(file, Arrays.toString(CODE.permutations().get(16)));
            default -> Files.copy(STORED.resolve(kind.contains(".") ? kind : kind + ".safetensors"), file);
        }
        return Files.readAllBytes(file);
    }
}
