package org.perm2vec.internal.dataset;

import static org.perm2vec.internal.base.BadInputException.require;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.perm2vec.internal.code.AffineGroup;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.code.Group;
import org.perm2vec.internal.code.Layout;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.code.PermutationTable;
import org.perm2vec.internal.io.Integers;
import org.perm2vec.internal.io.Location;
import org.perm2vec.internal.io.MatrixFiles;
import org.perm2vec.internal.io.NpyWriter;
import org.perm2vec.internal.io.Settings;

/** The files that describe a dataset's code. Their columns are in the order of {@link Layout#sentFirst}, as those of its words are. */
final class CodeFiles {
    static final String MATRIX = "H.npy";
    private static final String PERMUTATIONS = "permutations.npy";
    private static final String ELEMENTS = "elements.npy";
    private static final String COLUMNS = "columns.npy";

    private CodeFiles() {}

    static List<String> names(JsonNode settings) {
        return List.of(MATRIX, settings.has("group") ? ELEMENTS : PERMUTATIONS, COLUMNS)
                .subList(0, settings.has(Settings.LAYOUT) ? 3 : 2);
    }

    /** Their size, to within the headers. */
    static long bytes(Code code) {
        return (long) code.motherLength() * code.h().rows()
                + 4L * code.permutations().deviceTable().length;
    }

    /** Returns the checksums, by name. */
    static Map<String, String> write(Code code, Path folder) throws IOException {
        Map<String, String> checksums = new TreeMap<>();
        int[] columns = code.layout().sentFirst();
        ParityCheck matrix = code.h().select(columns);
        try (NpyWriter h = new NpyWriter(folder.resolve(MATRIX), NpyWriter.UINT8, matrix.rows(), code.motherLength())) {
            for (int r = 0; r < matrix.rows(); r++) {
                h.write(matrix.denseRow(r));
            }
            checksums.put(MATRIX, h.commit());
        }
        if (!code.layout().isPlain()) {
            checksums.put(COLUMNS, write(folder.resolve(COLUMNS), columns));
        }
        Group group = code.permutations();
        if (group instanceof AffineGroup affine) {
            checksums.put(
                    ELEMENTS,
                    write(
                            folder.resolve(ELEMENTS),
                            Arrays.stream(columns).map(affine::element).toArray()));
            return checksums;
        }
        int[] places = PermutationTable.inverse(columns);
        try (NpyWriter table = new NpyWriter(folder.resolve(PERMUTATIONS), NpyWriter.INT32, group.count(), group.n())) {
            for (int p = 0; p < group.count(); p++) {
                table.write(renumbered(group.get(p), columns, places));
            }
            checksums.put(PERMUTATIONS, table.commit());
        }
        return checksums;
    }

    private static String write(Path file, int[] values) throws IOException {
        try (NpyWriter writer = new NpyWriter(file, NpyWriter.INT32, values.length)) {
            writer.write(values);
            return writer.commit();
        }
    }

    /** The permutation once the positions have new numbers. */
    private static int[] renumbered(int[] permutation, int[] oldNumbers, int[] newNumbers) {
        return PermutationTable.compose(newNumbers, PermutationTable.compose(permutation, oldNumbers));
    }

    /** The files must be sound. */
    static Code read(Path folder, String name, String matrix, JsonNode settings) throws IOException {
        ParityCheck h = MatrixFiles.read(new Location(folder.resolve(MATRIX), null), "H");
        int n = h.n();
        int[] columns = settings.has(Settings.LAYOUT)
                ? Integers.permutations(new Location(folder.resolve(COLUMNS), null), n)
                        .getFirst()
                : IntStream.range(0, n).toArray();
        int sent = settings.path("n").asInt();
        int shortened = settings.path("known_columns").asInt();
        require(
                sent >= 1 && shortened >= 0 && sent + shortened <= n,
                folder.resolve(Manifest.NAME) + " is damaged: its sizes do not fit " + MATRIX);
        Code code = Codes.stored(name, matrix, h, columns, sent, shortened, settings.has("group"));
        if (settings.has("group")) {
            return code;
        }
        int[] places = PermutationTable.inverse(columns);
        List<int[]> stored = Integers.permutations(new Location(folder.resolve(PERMUTATIONS), null), n);
        return code.withPermutations(PermutationTable.of(
                n, stored.stream().map(p -> renumbered(p, places, columns)).toList()));
    }
}
