package org.perm2vec.internal.code;

import static org.perm2vec.internal.base.BadInputException.require;

import java.nio.IntBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.perm2vec.internal.base.BadInputException;

/**
 * A polar code, as successive cancellation sees it. A Reed-Muller code is one too.
 *
 * @param reversed whether the matrix has the columns of x in bit-reversed order
 */
public record Polar(String name, InformationSet set, boolean reversed) implements NamedCode {
    private static final String SPELLINGS = "polar:N,K, polar:N,min=I+J or polar:N,info=FILE";

    private static final Pattern NAME = Pattern.compile(
            "(?is)polar:\\s*(\\d{1,9})\\s*,\\s*(?:(\\d{1,9})|min=(\\d{1,9}(?:\\+\\d{1,9})*)|info=(.+))\\s*");

    /** The file that a name of the form polar:N,info=FILE refers to. */
    public static Optional<String> fileOf(String name) {
        Matcher parts = NAME.matcher(name);
        return parts.matches() ? Optional.ofNullable(parts.group(4)) : Optional.empty();
    }

    /**
     * The code of a name.
     *
     * @param crcBits the K of a name counts the payload, so the information set has this many more
     * @param listed the indices in the name's file, if it has one
     */
    public static Polar parse(String name, int crcBits, int[] listed) {
        Matcher parts = NAME.matcher(name);
        require(parts.matches(), "cannot read '" + name + "'; write " + SPELLINGS + ", with whole numbers");
        int n = Integer.parseInt(parts.group(1));
        int m = Integer.numberOfTrailingZeros(n);
        require(
                n == 1 << m && m >= 1 && m <= InformationSet.MAX_LEVELS,
                "there is no code " + name + "; N must be a power of two from 2 to "
                        + (1 << InformationSet.MAX_LEVELS));
        InformationSet set;
        String spelling;
        if (parts.group(2) != null) {
            int k = Integer.parseInt(parts.group(2));
            require(
                    k >= 1 && k + crcBits < n,
                    "there is no code " + name + "; K must be at least 1, and "
                            + (crcBits > 0 ? "with the " + crcBits + " bits of the CRC it must stay " : "")
                            + "below N");
            set = InformationSet.of5g(m, k + crcBits);
            spelling = String.valueOf(k);
        } else if (parts.group(3) != null) {
            set = InformationSet.above(
                    m,
                    checked(
                            name,
                            n,
                            Pattern.compile("\\+")
                                    .splitAsStream(parts.group(3))
                                    .mapToInt(Integer::parseInt)
                                    .toArray()));
            spelling = "min=" + parts.group(3);
        } else {
            set = InformationSet.of(m, Arrays.stream(checked(name, n, listed)));
            spelling = "info=" + Path.of(parts.group(4)).getFileName();
        }
        require(set.k() < n, name + " has no frozen position, so it checks nothing");
        return new Polar("polar:" + n + "," + spelling, set, false);
    }

    private static int[] checked(String name, int n, int[] indices) {
        require(indices.length > 0, name + " lists no index");
        boolean mask = indices.length == n && Arrays.stream(indices).allMatch(i -> i == 0 || i == 1);
        BitSet seen = new BitSet();
        for (int index : indices) {
            require(
                    index >= 0 && index < n,
                    name + ": the index " + index + " is out of range; indices count from 0 to " + (n - 1));
            require(
                    !seen.get(index),
                    name + ": the index " + index + " is listed twice"
                            + (mask ? "; list the information positions, not a 0 or 1 for each position" : ""));
            seen.set(index);
        }
        return indices;
    }

    /** The polar code that a code is, if any. */
    public static Optional<Polar> of(Code code) {
        return switch (code.structure()) {
            case Polar polar -> Optional.of(polar);
            case ReedMuller rm -> Optional.of(new Polar(rm.name(), rm.set(), false));
            // With bit-reversed columns a polar code is another polar code, on which the decoder would be useless.
            case null ->
                InformationSet.of(code.encoder()).map(set -> {
                    boolean reversed = set.reversed().breaksOfOrder() < set.breaksOfOrder();
                    return new Polar(code.name(), reversed ? set.reversed() : set, reversed);
                });
            default -> Optional.empty();
        };
    }

    /**
     * As {@link #of}, but refuses any other code. {@code user} names the decoder or the selection that needs a polar
     * code.
     */
    public static Polar neededBy(Code code, String user) {
        return of(code).orElseThrow(
                        () -> new BadInputException(
                                user + " needs a Reed-Muller or polar code, and " + code.name() + " is neither: "
                                        + (Integer.bitCount(code.motherLength()) > 1
                                                        || code.motherLength() > 1 << InformationSet.MAX_LEVELS
                                                ? "its length, " + code.motherLength() + ", is no power of two up to "
                                                        + (1 << InformationSet.MAX_LEVELS)
                                                : "its words are not u*F^m for any information set, with the columns in natural or in bit-reversed order")));
    }

    /** The matrix's column for each position of x. */
    public int[] columns() {
        return IntStream.range(0, set.n())
                .map(i -> reversed ? set.reversed(i) : i)
                .toArray();
    }

    @Override
    public ParityCheck matrix() {
        return set.checks().select(columns());
    }

    @Override
    public int distance() {
        return set.distance();
    }

    @Override
    public Optional<ParityCheck> generatorMatrix() {
        return Optional.of(set.generator().select(columns()));
    }

    @Override
    public Group group() {
        return inColumns(new AffineMaps(set).sample());
    }

    /** Permutations of the positions of x, as those of the matrix's columns. */
    public PermutationTable inColumns(PermutationTable table) {
        if (!reversed) {
            return table;
        }
        int[] columns = columns();
        char[] sources = new char[table.deviceTable().length];
        for (int at = 0; at < sources.length; at += columns.length) {
            for (int i = 0; i < columns.length; i++) {
                sources[at + columns[i]] = (char) columns[table.deviceTable()[at + i]];
            }
        }
        return new PermutationTable(columns.length, sources);
    }

    /** The numbers of a group's permutations, without those whose chain came before. See {@link AffineMaps}. */
    public IntStream distinctChains(Group group) {
        AffineMaps maps = new AffineMaps(set);
        int[] columns = columns();
        Set<IntBuffer> seen = new HashSet<>();
        return IntStream.range(0, group.count()).filter(p -> {
            int[] permutation = new int[columns.length];
            Arrays.setAll(permutation, i -> columns[group.source(p, columns[i])]);
            return seen.add(maps.chainOf(permutation));
        });
    }
}
