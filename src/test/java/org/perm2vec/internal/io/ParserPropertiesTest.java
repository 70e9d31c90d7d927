package org.perm2vec.internal.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.perm2vec.internal.Slow;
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

    /** The writers here follow each format's description, and share nothing with the readers. */
    @Property(tries = 60, seed = "4")
    void anyMatrixIsReadInTheFormatsOfOtherTools(
            @ForAll @IntRange(min = 4, max = 40) int n, @ForAll @IntRange(min = 2, max = 9) int m, @ForAll long seed)
            throws IOException {
        Random random = new Random(seed);
        int[][] rows = new int[m][];
        Arrays.setAll(
                rows,
                r -> IntStream.range(0, n)
                        .filter(v -> v % m == r || v == r % n || random.nextInt(4) == 0)
                        .toArray());
        ParityCheck h = new ParityCheck(n, rows);
        List<String> dense = IntStream.range(0, m)
                .mapToObj(r -> Arrays.toString(h.denseRow(r)))
                .toList();
        List<String> entries = new ArrayList<>(IntStream.range(0, m)
                .boxed()
                .flatMap(r -> Arrays.stream(rows[r]).mapToObj(v -> (r + 1) + " " + (v + 1) + " 1\n"))
                .toList());
        Collections.shuffle(entries, random);
        String spaced = String.join("\n", dense).replaceAll("[\\[\\],]", "");
        String sizes = "# rows: " + m + "\n# columns: " + n + "\n";
        List<String> alist = new ArrayList<>(Alist.format(h).lines().toList());
        alist.subList(2, 4).clear();
        ByteBuffer v4 = ByteBuffer.allocate(22 + 4 * m * n)
                .putInt(1010)
                .putInt(m)
                .putInt(n)
                .putInt(0)
                .putInt(2)
                .put((byte) 'H')
                .put((byte) 0);
        IntStream.range(0, m * n).forEach(i -> v4.putFloat(h.denseRow(i % m)[i / m]));
        Stream<String> texts = Stream.of(
                dense.toString(),
                dense.toString().replace("[", "[\n").replace(", ", ",\n").replace("]", "\n]"),
                "H = [" + spaced.replace('\n', ';') + "];",
                "H = np.array([" + String.join(",\n", dense) + "])",
                m + " " + n + "\n" + spaced,
                String.join("\n", alist),
                "%%MatrixMarket matrix coordinate real general\n" + m + " " + n + " " + h.ones() + "\n"
                        + String.join("", entries),
                "# name: H\n# type: matrix\n" + sizes + spaced,
                "# name: H\n# type: sparse matrix\n# nnz: " + h.ones() + "\n" + sizes + String.join("", entries));
        for (byte[] content : Stream.concat(
                        texts.map(text -> text.getBytes(StandardCharsets.US_ASCII)), Stream.of(v4.array()))
                .toList()) {
            withFile(
                    "h",
                    file -> assertThat(MatrixFiles.read(new Location(Files.write(file, content), null), "H")
                                    .fingerprint())
                            .isEqualTo(h.fingerprint()));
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
        try (WordFile words =
                new WordFile(new Location(file, null), new WordForm(15, false, null, false), Monitor.SILENT)) {
            for (WordFile.Rows chunk = words.next(4); chunk.count() > 0; chunk = words.next(4)) {
                assertThat(Arrays.copyOf(chunk.values(), 15 * chunk.count())).doesNotContain(Float.NaN);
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
                "h.15-hamming.mtx",
                "h.scipy-array.mtx",
                "h.15-hamming.npz",
                "h.scipy-coo.npz",
                "h.numpy-several.npz",
                "h.15-hamming.alist.gz",
                "h.17-v4.mat",
                "h.octave-v4-sparse.mat",
                "h.17-struct.mat",
                "h.octave-struct.mat",
                "h.03-octave-sparse-H.mat",
                "h.14-no-weight-lines.alist",
                "h.17-mat2str.txt",
                "h.17-size-line.txt",
                "h.05-one-line-list.json",
                "h.19-punctured.qc",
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
    @Slow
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
        // The files of other tools are tiny, so fewer edits cover them.
        int attempts = kind.matches("h\\..*\\..*") ? 240 : 600;
        for (int attempt = 0; attempt < attempts; attempt++) {
            try {
                reader.read(Files.write(file, mutate(sound, random)));
            } catch (BadInputException e) {
                assertThat(e.getMessage()).isNotBlank().doesNotContain("java.");
                refused++;
            }
        }
        assertThat(refused).isGreaterThan(attempts / 6);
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
            default ->
                Files.copy(
                        kind.startsWith("h.")
                                ? Path.of("src/test/resources/cases", kind.substring(2))
                                : STORED.resolve(kind.contains(".") ? kind : kind + ".safetensors"),
                        file);
        }
        return Files.readAllBytes(file);
    }
}
