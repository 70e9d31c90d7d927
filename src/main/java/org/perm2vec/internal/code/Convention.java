package org.perm2vec.internal.code;

import static org.perm2vec.internal.base.BadInputException.require;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.perm2vec.internal.option.Choices;
import org.perm2vec.internal.option.Options;

/**
 * How a user writes a codeword. An overall parity bit stays last. In a code that is not one of polynomials,
 * {@code msbFirst} reverses the word.
 *
 * @param msbFirst whether the highest power comes first
 * @param parityFirst whether the message ends the word
 * @param polynomial the primitive polynomial of a BCH code's field, or 0 for the default
 */
public record Convention(boolean msbFirst, boolean parityFirst, int polynomial) {
    public static final Convention DEFAULT = new Convention(false, false, 0);

    public static Convention of(Choices choices) {
        String polynomial = choices.find(Options.FIELD_POLYNOMIAL).orElse(null);
        // MATLAB and Octave give a field's polynomial in decimal.
        BigInteger field = polynomial == null
                ? BigInteger.ZERO
                : polynomial.matches("[1-9]\\d{0,8}") ? new BigInteger(polynomial) : Polynomials.parse(polynomial);
        require(
                polynomial == null || (field.signum() > 0 && field.bitLength() < 31),
                Options.FIELD_POLYNOMIAL.with(String.valueOf(polynomial))
                        + " is not primitive, or of too high a degree");
        return new Convention(
                choices.is(Options.BIT_ORDER, "msb-first"), choices.is(Options.PARITY, "first"), field.intValueExact());
    }

    /**
     * The column of each of the user's positions, in a cyclic code or its extension. Every shift is the same code, so
     * the shift is chosen that puts the user's parity bits on the matrix's own.
     *
     * @param step the user's x is the decoder's x to this power
     */
    int[] columns(NamedCode code, int n, int k, int shortenedBy, int step) {
        int cyclicLength = code.cyclicLength();
        int stride = msbFirst ? cyclicLength - step : step;
        int offset = stride == 1
                ? (parityFirst ? k : shortenedBy)
                : stride == cyclicLength - 1 ? (parityFirst ? cyclicLength : k - shortenedBy) - 1 : 0;
        return IntStream.concat(
                        IntStream.range(0, cyclicLength - shortenedBy).map(j -> (stride * j + offset) % cyclicLength),
                        IntStream.range(cyclicLength, n))
                .toArray();
    }

    /**
     * Lays the user's word over these columns. The last {@code tail} of them are parity bits wherever the others lie.
     */
    Code arrange(Code code, int[] columns, int tail) {
        if (!parityFirst && Arrays.equals(columns, code.layout().columns())) {
            return code;
        }
        int body = columns.length - tail;
        int[] preferred = IntStream.range(0, columns.length)
                .map(j -> parityFirst && j < body ? body - 1 - j : j)
                .toArray();
        return code.withLayout(Layout.of(code.h(), columns, preferred));
    }

    /** Lays a word that is not a polynomial over these columns. */
    Code arrange(Code code, int[] columns) {
        return arrange(code, msbFirst ? reversed(columns) : columns, 0);
    }

    /**
     * Reorders a matrix into the decoder's columns. The given one has the columns of the code's file, or of a named
     * code whose words are not polynomials.
     */
    public ParityCheck inDecoderColumns(ParityCheck given, Code code) {
        int[] columns = code.layout().columns();
        return given.select(PermutationTable.inverse(msbFirst ? reversed(columns) : columns));
    }

    private static int[] reversed(int[] columns) {
        return IntStream.range(0, columns.length)
                .map(j -> columns[columns.length - 1 - j])
                .toArray();
    }

    /**
     * Another convention, in which a code has other codewords.
     *
     * @param options what the user would have to change
     * @param sent as {@link Layout#sent}
     */
    public record Rival(String options, int[] sent) {}

    /**
     * The other conventions that a user's words might be in. Reversing the word has the same effect as reversing the
     * polynomial, so of two such polynomials only the first is listed.
     */
    public List<Rival> rivals(Code code, boolean named) {
        NamedCode structure = code.structure();
        Convention reversed = new Convention(!msbFirst, parityFirst, polynomial);
        if (!named || structure == null || structure.cyclicLength() == 0) {
            return List.of(
                    new Rival(reversed.optionsFrom(this), reversed(code.layout().sent())));
        }
        int degree = Integer.bitCount(structure.cyclicLength());
        List<Integer> fields = structure.bch().isPresent() ? GaloisField.primitive(degree) : List.of(0);
        int own = polynomial == 0 ? fields.getFirst() : polynomial;
        // The generator of a cyclic: code has fixed its field, and with it the step.
        int[] columns = code.layout().columns();
        int step = Math.floorMod((columns[1] - columns[0]) * (msbFirst ? -1 : 1), structure.cyclicLength());
        List<Rival> rivals = new ArrayList<>(List.of(reversed.rival(this, code, structure, step)));
        Set<Integer> covered = new HashSet<>();
        for (int field : code.name().contains("bch:")
                ? Stream.concat(Stream.of(own), fields.stream()).toList()
                : List.<Integer>of()) {
            if (field != own && !covered.contains(field)) {
                int other = structure.bch().orElseThrow().field().exponentOf(field);
                Stream.of(false, true)
                        .forEach(msb -> rivals.add(
                                new Convention(msb, parityFirst, field).rival(this, code, structure, other)));
            }
            covered.addAll(List.of(field, Integer.reverse(field) >>> (31 - degree)));
        }
        return rivals;
    }

    private Rival rival(Convention given, Code code, NamedCode structure, int step) {
        return new Rival(
                optionsFrom(given),
                columns(
                        structure,
                        code.motherLength() - code.puncturedParity(),
                        code.motherDimension(),
                        code.layout().shortened().length,
                        step));
    }

    private String optionsFrom(Convention given) {
        String order = msbFirst == given.msbFirst ? "" : Options.BIT_ORDER.with(msbFirst ? "msb-first" : "lsb-first");
        String field = polynomial == given.polynomial ? "" : GaloisField.asOption(polynomial);
        return (order + " " + field).strip();
    }
}
