package org.perm2vec.internal.request;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.code.Convention;
import org.perm2vec.internal.code.Crc;
import org.perm2vec.internal.code.Groups;
import org.perm2vec.internal.code.Matrices;
import org.perm2vec.internal.code.MessageMap;
import org.perm2vec.internal.code.NamedCode;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.code.PermutationTable;
import org.perm2vec.internal.code.Polar;
import org.perm2vec.internal.io.Integers;
import org.perm2vec.internal.io.Location;
import org.perm2vec.internal.io.MatrixFiles;
import org.perm2vec.internal.option.Choices;
import org.perm2vec.internal.option.MatrixForm;
import org.perm2vec.internal.option.Options;

/**
 * Makes the code that the choices describe.
 *
 * @param array the matrix, if a program gave it as an array. The option {@code code} is then only its name
 * @param rows the permutations or their generators, if a program gave them as an array
 */
public record CodeRequest(
        Choices choices,
        @Nullable ParityCheck array,
        @Nullable List<int[]> rows) {
    /** {@code messageWarning} is for whoever uses the code's messages, if they may not be the ones that are meant. */
    public record Opened(Code code, Optional<String> messageWarning) {}

    public CodeRequest {
        choices = choices.only(Options.FOR_CODE);
        require(
                !encodesByG(choices) || !choices.is(Options.PARITY, "first"),
                Options.PARITY + " has no effect with " + Options.ENCODING.with("generator")
                        + (choices.has(Options.ENCODING) ? "" : ", the default for polar:")
                        + ", where G places every bit");
        require(
                Options.FOR_GROUP.stream().filter(choices::has).count() <= 1,
                Options.GROUP + ", " + Options.AUTOMORPHISMS + " and " + Options.PERMUTATIONS
                        + " each choose the permutations; give one of them");
    }

    public CodeRequest(Choices choices) {
        this(choices, null, null);
    }

    private static boolean namesPolar(Choices choices) {
        return choices.find(Options.CODE)
                .flatMap(Codes.FAMILIES::syntaxOf)
                .filter(syntax -> syntax.startsWith("polar:"))
                .isPresent();
    }

    private static boolean encodesByG(Choices choices) {
        return choices.has(Options.ENCODING) ? choices.is(Options.ENCODING, "generator") : namesPolar(choices);
    }

    /** The files of a code, of its graphs and of its models, which no output may replace. */
    public static List<Path> files(Choices choices) {
        Stream<Path> files = Stream.of(Options.CODE, Options.AUTOMORPHISMS, Options.PERMUTATIONS)
                .flatMap(option -> choices.find(option).stream())
                .flatMap(text -> Codes.isName(text) ? Polar.fileOf(text).stream() : Stream.of(text))
                .map(text -> Location.parse(text).file());
        Stream<Path> graphs = choices.get(Options.GRAPH).stream()
                .map(file -> Location.parse(file.toString()).file());
        return Stream.of(files, graphs, choices.get(Options.WEIGHTS).stream())
                .flatMap(paths -> paths)
                .toList();
    }

    private String code() {
        return choices.find(Options.CODE)
                .orElseThrow(() -> new BadInputException(Options.CODE + " is missing; give " + Codes.FAMILIES
                        + " or a matrix file, as in " + Options.CODE.with("bch:63,45")));
    }

    /** Makes the code, and reads any files that it needs. */
    public Opened open(Monitor monitor) throws IOException {
        String code = code();
        if (array != null) {
            return of(code, new MatrixFiles.StoredMatrix(array, new int[0]), monitor);
        }
        if (!Codes.isName(code)) {
            Location location = Location.parse(code);
            require(
                    location.isStandardInput() || Files.exists(location.file()),
                    Options.CODE.with(code) + " is neither " + Codes.FAMILIES + " nor a file that exists"
                            + (code.regionMatches(true, 0, "hamming", 0, 7)
                                    ? ". A Hamming code is a BCH code, as in bch:7,4"
                                    : ""));
            String held = choices.get(Options.GENERATOR) ? "G" : "H";
            return of(String.valueOf(location.file().getFileName()), MatrixFiles.open(location, held), monitor);
        }
        require(
                !choices.get(Options.GENERATOR),
                Options.GENERATOR + " says that a file holds G, and " + code + " is not a file");
        require(
                !choices.get(Options.TRANSPOSE),
                Options.TRANSPOSE + " says that a file holds the transpose, and " + code + " is not a file");
        Convention convention = Convention.of(choices);
        Code named = namesPolar(choices)
                ? Codes.of(polar(convention, monitor), form(), convention)
                : Codes.named(code, form(), convention);
        String hint = convention.msbFirst()
                ? ""
                : ". A CRC's usual order of bits takes " + Options.BIT_ORDER.with("msb-first");
        Codes.shortening(code).ifPresent(note -> monitor.note(note + hint));
        Optional<ParityCheck> g = Optional.ofNullable(named.structure()).flatMap(NamedCode::generatorMatrix);
        return new Opened(completed(encoded(named, g), monitor), Optional.empty());
    }

    /** A polar code is made here, because its name may refer to a file and its size depends on the CRC. */
    private Polar polar(Convention convention, Monitor monitor) throws IOException {
        Codes.requireNoField(code(), convention.polynomial());
        String file = Polar.fileOf(code()).orElse(null);
        Polar polar = Polar.parse(
                code(),
                crc().map(crc -> crc.bitLength() - 1).orElse(0),
                file == null ? new int[0] : Integers.indices(Location.parse(file)));
        if (file != null && !polar.set().bits().get(polar.set().n() - 1)) {
            monitor.note("warning: " + file + " lacks " + (polar.set().n() - 1)
                    + ", the most reliable index; it must list the information positions, not the frozen ones");
        }
        return polar;
    }

    private Optional<BigInteger> crc() {
        return choices.find(Options.CRC).map(Crc::parse);
    }

    /** As {@link #open}, for a matrix that has been read already. */
    public Opened of(String name, MatrixFiles.StoredMatrix read, Monitor monitor) throws IOException {
        boolean transpose = choices.get(Options.TRANSPOSE);
        int[] punctured = read.punctured();
        require(
                !transpose || punctured.length == 0,
                Options.TRANSPOSE + " cannot be used on " + code() + ", whose last line says which columns are sent");
        ParityCheck given = transpose ? read.matrix().transpose() : read.matrix();
        read.notes().forEach(monitor::note);
        if (given.rows() > given.n()) {
            monitor.note("warning: " + code() + " is read as " + given.rows() + " rows of " + given.n()
                    + " columns. Unless the extra rows are meant, "
                    + (transpose
                            ? "leave " + Options.TRANSPOSE + " out"
                            : "it is stored transposed, so add " + Options.TRANSPOSE));
        }
        Convention convention = Convention.of(choices);
        Optional<ParityCheck> g = Optional.of(given).filter(_ -> choices.get(Options.GENERATOR));
        ParityCheck h = g.map(Matrices::dual).orElse(given);
        Code code = encoded(Codes.of(name, h, form(), convention, punctured), g);
        Optional<String> warning = g.filter(_ -> !choices.has(Options.ENCODING))
                .filter(matrix -> !MessageMap.isSystematic(
                        convention.inDecoderColumns(matrix, code), code.layout().encoder()))
                .map(_ -> "messages are encoded systematically, and so not by the G of " + name
                        + ". For words that are m*G, add " + Options.ENCODING.with("generator") + "; "
                        + Options.ENCODING.with("systematic") + " keeps these");
        // With the user's own generators there is nothing to gain from another order of the columns.
        boolean ownOrder = choices.has(Options.AUTOMORPHISMS)
                && convention.equals(Convention.DEFAULT)
                && punctured.length == 0
                && !code.layout().isPlain();
        return new Opened(completed(ownOrder ? encoded(Codes.inOwnOrder(name, h, form()), g) : code, monitor), warning);
    }

    private Code encoded(Code plain, Optional<ParityCheck> g) {
        if (!encodesByG(choices)) {
            return plain;
        }
        return plain.withGenerator(Convention.of(choices)
                .inDecoderColumns(
                        g.orElseThrow(() -> new BadInputException(Options.ENCODING.with("generator")
                                + " needs a generator matrix, and " + code() + " gives none; pass a file of G with "
                                + Options.GENERATOR + ", or leave " + Options.ENCODING + " out")),
                        plain));
    }

    /** The form of the matrix, or null to leave it as it is given. */
    public @Nullable MatrixForm form() {
        return choices.has(Options.MATRIX) ? choices.get(Options.MATRIX, MatrixForm.class) : null;
    }

    /** Adds the CRC and the permutations. */
    private Code completed(Code code, Monitor monitor) throws IOException {
        crc().flatMap(Crc::warning).ifPresent(monitor::note);
        return permuted(crc().map(polynomial -> Crc.add(code, polynomial)).orElse(code), monitor);
    }

    private Code permuted(Code plain, Monitor monitor) throws IOException {
        boolean generators = choices.has(Options.AUTOMORPHISMS);
        String file = choices.find(generators ? Options.AUTOMORPHISMS : Options.PERMUTATIONS)
                .orElse(null);
        if (file == null) {
            return Groups.chosen(plain, choices);
        }
        int n = plain.layout().columns().length;
        int most = PermutationTable.MAX_ENTRIES / n;
        require(
                rows == null
                        || (!rows.isEmpty()
                                && rows.size() <= most
                                && rows.stream().allMatch(row -> row.length == n)),
                "give from 1 to " + most + " permutations of " + n + " positions, one to a row");
        List<int[]> listed = rows != null ? rows : Integers.permutations(Location.parse(file), n);
        try {
            Code permuted = generators ? plain.withGenerators(listed) : plain.withList(listed);
            if (generators) {
                monitor.note(file + " holds " + listed.size() + " generators, and "
                        + permuted.permutations().count() + " permutations of their group are used; "
                        + Options.PERMUTATIONS + " takes a list exactly as it is");
            }
            return permuted;
        } catch (BadInputException e) {
            throw new BadInputException(file + ": " + e.getMessage(), e);
        }
    }
}
