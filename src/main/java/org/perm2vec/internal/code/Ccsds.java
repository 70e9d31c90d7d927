package org.perm2vec.internal.code;

import static org.perm2vec.internal.base.BadInputException.require;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.perm2vec.internal.base.Registry;

/** The telecommand LDPC codes of CCSDS 231.1-O-1. Each has the rate 1/2, and four rows of eight blocks. */
final class Ccsds {
    private static final int ROWS = 4;
    private static final int COLUMNS = 8;

    /** Each block's shift, row by row, or -1 for a zero block. The blocks on the diagonal also hold the identity. */
    private static final Map<Integer, String> SHIFTS = Map.of(
            128, """
                 7  2 14  6 -1  0 13  0
                 6 15  0  1  0 -1  0  7
                 4  1 15 14 11  0 -1  3
                 0  1  9 13 14  1  0 -1""",
            256, """
                31 15 25  0 -1 20 12  0
                28 30 29 24  0 -1  1 20
                 8  0 28  1 29  0 -1 21
                18 30  0 30 25 26  0 -1""",
            512, """
                63 30 50 25 -1 43 62  0
                56 61 50 23  0 -1 37 26
                16  0 55 27 56  0 -1 43
                35 56 62 11 58  3  0 -1""");

    private Ccsds() {}

    static Ldpc parse(Registry.Spelling spelling) {
        Matcher size =
                Pattern.compile("(?i)ccsds:(128(,64)?|256(,128)?|512(,256)?)").matcher(spelling.text());
        require(
                size.matches(),
                "there is no code " + spelling.text()
                        + "; the telecommand codes are ccsds:128, ccsds:256 and ccsds:512");
        int n = Integer.parseInt(size.group(1).substring(0, 3));
        String[] shifts = Objects.requireNonNull(SHIFTS.get(n)).strip().split("\\s+", -1);
        List<Circulant> circulants = Stream.concat(
                        IntStream.range(0, ROWS).mapToObj(row -> new Circulant(row, row, 0)),
                        IntStream.range(0, shifts.length)
                                .mapToObj(i -> new Circulant(i / COLUMNS, i % COLUMNS, Integer.parseInt(shifts[i]))))
                .filter(block -> block.shift() >= 0)
                .toList();
        int z = n / COLUMNS;
        return new Ldpc("ccsds:" + n, Circulant.lift(circulants, ROWS, COLUMNS, z), z, new int[0], new int[0]);
    }
}
