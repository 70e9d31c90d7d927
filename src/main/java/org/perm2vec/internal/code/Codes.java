package org.perm2vec.internal.code;

import static org.perm2vec.internal.base.BadInputException.require;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.base.Registry;
import org.perm2vec.internal.option.MatrixForm;
import org.perm2vec.internal.option.Options;

/** Builds a {@link Code} from its name or its matrix. */
public final class Codes {
    /** The families that --code can name. */
    public static final Registry<Family> FAMILIES = new Registry<Family>()
            .with("bch:N,K", Bch::parse)
            .with("ebch:N,K", ExtendedBch::parse)
            .with("rm:R,M", fieldless(ReedMuller::parse))
            .with("polar:N,K", fieldless(name -> Polar.parse(name.text(), 0, new int[0])))
            .with("nr-ldpc:N,K", fieldless(NrLdpc::parse))
            .with("ccsds:N", fieldless(Ccsds::parse))
            .with("cyclic:N,G", fieldless(Cyclic::parse))
            .with("golay:N", fieldless(Golay::parse));

    /** Finds a member by its name and by {@link Convention#polynomial}. */
    public interface Family extends BiFunction<Registry.Spelling, Integer, NamedCode> {}

    private Codes() {}

    private static Family fieldless(Function<Registry.Spelling, NamedCode> parse) {
        return (name, polynomial) -> {
            requireNoField(name.text(), polynomial);
            return parse.apply(name);
        };
    }

    public static void requireNoField(String name, int polynomial) {
        require(
                polynomial == 0,
                Options.FIELD_POLYNOMIAL + " is for bch: and ebch: codes, and " + name
                        + " already says what its codewords are");
    }

    /** Whether the text is meant as a name, not as a file. */
    public static boolean isName(String text) {
        return FAMILIES.syntaxOf(text).isPresent();
    }

    /** Says so if a cyclic: code is shortened, since a mistyped generator gives such a code too. */
    public static Optional<String> shortening(String name) {
        return FAMILIES.syntaxOf(name)
                .filter(syntax -> syntax.startsWith("cyclic:"))
                .map(syntax -> Cyclic.parse(new Registry.Spelling(name, syntax)))
                .filter(code -> !(code instanceof Cyclic))
                .map(code -> code.name() + " is a shortened cyclic code, since its generator does not divide x^N + 1");
    }

    public static Code named(String name) {
        return named(name, null, Convention.DEFAULT);
    }

    public static Code named(String name, MatrixForm form) {
        return named(name, form, Convention.DEFAULT);
    }

    public static Code named(String name, @Nullable MatrixForm form, Convention convention) {
        Registry.Spelling spelling = FAMILIES.read(name, "code");
        return of(FAMILIES.get(spelling).apply(spelling, convention.polynomial()), form, convention);
    }

    /**
     * The code of a family's member. Unless a form is chosen, an LDPC code keeps its standard's matrix, and any other
     * gets the systematic one.
     */
    public static Code of(NamedCode named, @Nullable MatrixForm chosen, Convention convention) {
        if (named instanceof Ldpc ldpc) {
            return ldpc.arrange(
                    build(ldpc.name(), ldpc.matrix(), new Encoder(ldpc.matrix()), chosen, ldpc), convention);
        }
        MatrixForm form = Objects.requireNonNullElse(chosen, MatrixForm.SYSTEMATIC);
        int by = named instanceof Shortened shortened ? shortened.by() : 0;
        NamedCode whole = named instanceof Shortened shortened ? shortened.parent() : named;
        if (whole instanceof Cyclic) {
            whole = Recognition.of(new Encoder(whole.matrix()))
                    .map(Recognition::code)
                    .filter(Bch.class::isInstance)
                    .orElse(whole);
        }
        NamedCode decoded = decodedAs(whole, form);
        ParityCheck h = decoded.matrix();
        Code code = build(named.name(), h, new Encoder(h), form, decoded);
        return whole.cyclicLength() == 0
                ? convention.arrange(code, code.layout().columns())
                : convention.arrange(
                        code,
                        convention.columns(
                                whole, code.motherLength(), code.motherDimension(), by, step(whole, decoded)),
                        code.motherLength() - whole.cyclicLength());
    }

    /**
     * BCH codes over different polynomials differ only in the order of their bits. So the systematic matrix is always
     * that of the default polynomial, which the bundled models know.
     */
    private static NamedCode decodedAs(NamedCode code, @Nullable MatrixForm form) {
        return form == MatrixForm.SYSTEMATIC && code.bch().isPresent()
                ? code.over(GaloisField.ofDegree(Integer.bitCount(code.cyclicLength())))
                : code;
    }

    /** The power of the decoder's x that is the user's x. It is 1 unless their fields have different polynomials. */
    private static int step(NamedCode code, NamedCode decoded) {
        return decoded.bch()
                .map(bch ->
                        bch.field().exponentOf(code.bch().orElseThrow().field().polynomial()))
                .orElse(1);
    }

    /** The code of a matrix, which is kept as it is unless a form is given. */
    public static Code of(String name, ParityCheck given, @Nullable MatrixForm form) {
        return of(name, given, form, Convention.DEFAULT, new int[0]);
    }

    /** The code of a matrix, in a user's convention and without sending the {@code punctured} columns. */
    public static Code of(
            String name, ParityCheck given, @Nullable MatrixForm form, Convention convention, int[] punctured) {
        requireNoField(name, convention.polynomial());
        Encoder encoder = encoder(name, given);
        Recognition found = Recognition.of(encoder).orElse(null);
        int[] columns = found == null ? IntStream.range(0, given.n()).toArray() : found.columns();
        NamedCode decoded = found == null ? null : decodedAs(found.code(), form);
        if (found != null && decoded != null && decoded.cyclicLength() > 0) {
            columns = PermutationTable.compose(
                    Convention.DEFAULT.columns(decoded, given.n(), encoder.k(), 0, step(found.code(), decoded)),
                    columns);
        }
        int[] sources = PermutationTable.inverse(columns);
        boolean moved = !Arrays.equals(columns, IntStream.range(0, given.n()).toArray());
        ParityCheck h = moved ? given.select(sources) : given;
        Code code = convention.arrange(build(name, h, moved ? new Encoder(h) : encoder, form, decoded), columns);
        require(
                given.n() - punctured.length >= code.motherDimension(),
                name + ": with its punctured columns, fewer bits are sent than a message has");
        return punctured.length == 0
                ? code
                : code.withLayout(code.layout().puncturing(PermutationTable.compose(columns, punctured)));
    }

    /**
     * The code of a matrix in its own order of columns, with no group but shifts and doublings or that of Reed-Muller.
     */
    public static Code inOwnOrder(String name, ParityCheck given, @Nullable MatrixForm form) {
        Encoder encoder = encoder(name, given);
        return build(
                name,
                given,
                encoder,
                form,
                Recognition.of(encoder)
                        .map(Recognition::code)
                        .filter(code -> !(code instanceof ExtendedBch))
                        .orElse(null));
    }

    /**
     * The code of a stored dataset.
     *
     * @param columns the decoder's column for each of the stored ones, which are in the order of
     *     {@link Layout#sentFirst}
     */
    public static Code stored(
            String name, String matrix, ParityCheck stored, int[] columns, int sent, int shortened, boolean affine) {
        ParityCheck h = stored.select(PermutationTable.inverse(columns));
        Code found = inOwnOrder(name, h, null);
        found = affine ? Groups.choose(found, "affine") : found;
        // A polar code with a name has its columns in natural order, whatever its information set.
        NamedCode structure = name.startsWith("polar:")
                ? InformationSet.of(found.encoder())
                        .map(set -> new Polar(name, set, false))
                        .orElse(null)
                : found.structure();
        int puncturedParity = affine && sent + shortened < h.n() && columns[h.n() - 1] == h.n() - 1 ? 1 : 0;
        int[] present = Layout.without(columns, Arrays.copyOfRange(columns, sent, sent + shortened));
        Layout whole = Layout.of(h, present, IntStream.range(0, present.length).toArray());
        Layout layout = new Layout(
                Arrays.copyOf(present, present.length - puncturedParity),
                Arrays.copyOf(columns, sent),
                whole.shortened(),
                whole.encoder(),
                null,
                null);
        return new Code(
                name,
                matrix,
                h,
                found.encoder(),
                found.permutations(),
                found.distance(),
                structure,
                puncturedParity,
                layout);
    }

    private static Encoder encoder(String name, ParityCheck h) {
        Encoder encoder = new Encoder(h);
        require(
                encoder.k() > 0,
                name + ": the matrix has rank n = " + h.n()
                        + ", so its only codeword is zero; if it is stored transposed, add " + Options.TRANSPOSE);
        require(encoder.k() < h.n(), name + ": the matrix holds no ones, so it checks nothing");
        return encoder;
    }

    private static Code build(
            String name, ParityCheck given, Encoder encoder, @Nullable MatrixForm form, @Nullable NamedCode known) {
        ParityCheck h = form == null ? given : Matrices.inForm(name, given, encoder, form);
        Group group = known != null ? known.group() : new Automorphisms(h, encoder).detect();
        int distance = known != null ? known.distance() : Distances.bound(h, encoder);
        return new Code(
                name,
                form != null ? Names.of(form) : known instanceof Ldpc ? "standard" : "file",
                h,
                encoder,
                group,
                distance,
                known,
                0,
                Layout.plain(encoder));
    }

    /** Whether every codeword of the encoder satisfies these checks. */
    static boolean checksAll(ParityCheck h, Encoder encoder) {
        return Arrays.stream(encoder.generator().words()).allMatch(new Syndromes(h)::isCodeword);
    }
}
