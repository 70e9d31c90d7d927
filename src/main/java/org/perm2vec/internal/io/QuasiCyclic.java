package org.perm2vec.internal.io;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.perm2vec.internal.code.Circulant;

/**
 * AFF3CT's .qc: the block columns, block rows and block size Z, then each block's shift to the right, or -1 for a zero
 * block. A last line may say which block columns are sent.
 */
final class QuasiCyclic {
    private QuasiCyclic() {}

    static MatrixFiles.StoredMatrix read(TextLines text, List<String> sizes) throws IOException {
        int[] shape = Integers.of(text, sizes);
        int z = shape[2];
        if (Arrays.stream(shape).anyMatch(size -> size < 1)) {
            throw text.error("these are not three positive sizes; " + NotBinary.BASE_GRAPH);
        }
        long n = (long) shape[0] * z;
        long rows = (long) shape[1] * z;
        MatrixFiles.checkSize(text.where(), n, rows, 0);
        List<Circulant> circulants = new ArrayList<>();
        for (int block = 0; block < shape[1]; block++) {
            List<String> fields = text.nextFields();
            if (fields == null) {
                throw text.error("the file ends after " + block + " of " + shape[1]
                        + " block rows; it is truncated, so copy it again");
            }
            int[] shifts = Integers.of(text, fields);
            if (block == 0 && shifts.length == 2 && shape[0] != 2) {
                throw text.error(
                        "this looks like a non-binary alist, over GF(" + z + "); only binary codes can be decoded");
            }
            if (shifts.length != shape[0] || Arrays.stream(shifts).anyMatch(shift -> shift < -1)) {
                throw text.error(
                        "expected " + shape[0] + " shifts, each -1 or more, as the first line says; found "
                                + shifts.length
                                + " numbers. If each line lists a column's rows instead, they must be distinct and name every row");
            }
            for (int column = 0; column < shifts.length; column++) {
                if (shifts[column] >= 0) {
                    circulants.add(new Circulant(block, column, shifts[column]));
                }
            }
            MatrixFiles.checkSize(text.where(), n, rows, (long) circulants.size() * z);
        }
        List<String> sent = text.nextFields();
        int[] pattern = sent == null ? new int[0] : Integers.of(text, sent);
        if (sent != null
                && (pattern.length != shape[0]
                        || Arrays.stream(pattern).anyMatch(flag -> flag >>> 1 != 0)
                        || text.nextFields() != null)) {
            throw text.error(
                    "numbers follow the last block row, and are not a 1 or 0 for each block column that is sent or punctured; check the sizes");
        }
        int[] punctured = IntStream.range(0, pattern.length * z)
                .filter(column -> pattern[column / z] == 0)
                .toArray();
        return new MatrixFiles.StoredMatrix(Circulant.lift(circulants, shape[1], shape[0], z), punctured);
    }
}
