package org.perm2vec.internal.request;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.code.Convention;
import org.perm2vec.internal.code.Groups;
import org.perm2vec.internal.code.Matrices;
import org.perm2vec.internal.code.MatrixForm;
import org.perm2vec.internal.code.MessageMap;
import org.perm2vec.internal.code.NamedCode;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.io.Location;
import org.perm2vec.internal.io.MatrixFiles;

/**
 * A code as the command line and the public API spell it. Null stands for an option that was not given.
 * @param code a name or a matrix file, or what to call the array
 * @param array the matrix, if the user has it at hand
 * @param generator whether the matrix is G
 * @param automorphisms generators of the permutations
 * @param permutations the permutations themselves
 */
public record CodeRequest(
        String code,
        @Nullable ParityCheck array,
        @Nullable String matrix,
        boolean generator,
        boolean transpose,
        Convention convention,
        @Nullable Encoding encoding,
        @Nullable String group,
        @Nullable Permutations automorphisms,
        @Nullable Permutations permutations) {
    /** How a message becomes a codeword. */
    public enum Encoding {
        SYSTEMATIC,
        GENERATOR
    }

    public CodeRequest {
        require(
                encoding != Encoding.GENERATOR || !convention.parityFirst(),
                "--parity has no effect with --encoding generator, where G places every bit");
        require(
                Stream.of(group, automorphisms, permutations)
                                .filter(Objects::nonNull)
                                .count()
                        <= 1,
                "--group, --automorphisms and --permutations each choose the permutations; give one of them");
    }

    public boolean isNamed() {
        return array == null && Codes.isName(code);
    }

    public boolean choosesPermutations() {
        return group != null || automorphisms != null || permutations != null;
    }

    /** The same with this group, which must be the only choice of permutations. */
    public CodeRequest withGroup(String name) {
        require(group == null, "--group was given for the code already");
        return new CodeRequest(
                code, array, matrix, generator, transpose, convention, encoding, name, automorphisms, permutations);
    }

    /** The files that it reads. */
    public List<Path> files() {
        Stream<String> lists = Stream.concat(Stream.ofNullable(automorphisms), Stream.ofNullable(permutations))
                .filter(list -> list.rows() == null)
                .map(Permutations::source);
        return Stream.concat(isNamed() || array != null ? Stream.empty() : Stream.of(code), lists)
                .map(text -> Location.parse(text).file())
                .toList();
    }

    /** Reads the files. */
    public Readings open(Monitor monitor) throws IOException {
        if (isNamed()) {
            require(!generator, "--generator says that a file holds G, and " + code + " is not a file");
            require(!transpose, "--transpose says that a file holds the transpose, and " + code + " is not a file");
            MatrixForm form = Objects.requireNonNullElse(form(), MatrixForm.SYSTEMATIC);
            Code named = Codes.named(code, form, convention);
            Codes.shortening(code)
                    .map(note -> note
                            + (convention.msbFirst()
                                    ? ""
                                    : ". A CRC's usual order of bits takes --bit-order msb-first"))
                    .ifPresent(monitor::note);
            Optional<ParityCheck> g = Optional.ofNullable(named.structure()).flatMap(NamedCode::generatorMatrix);
            return new Readings(permuted(encoded(named, g), monitor), Optional::empty);
        }
        if (array != null) {
            return of(code, new MatrixFiles.StoredMatrix(array, new int[0]), monitor);
        }
        Location location = Location.parse(code);
        require(
                location.isStandardInput() || Files.exists(location.file()),
                "--code " + code + " is neither " + Codes.FAMILIES + " nor a file that exists");
        return of(
                String.valueOf(location.file().getFileName()),
                MatrixFiles.open(location, generator ? "G" : "H"),
                monitor);
    }

    /** The same for a matrix that has been read. */
    public Readings of(String name, MatrixFiles.StoredMatrix read, Monitor monitor) throws IOException {
        require(
                !transpose || read.punctured().length == 0,
                "--transpose cannot be used on " + code + ", whose last line says which columns are sent");
        ParityCheck given = transpose ? read.matrix().transpose() : read.matrix();
        read.notes().forEach(monitor::note);
        if (given.rows() > given.n()) {
            monitor.note("warning: " + code + " is read as " + given.rows() + " rows of " + given.n()
                    + " columns. Unless the extra rows are meant, "
                    + (transpose ? "leave --transpose out" : "it is stored transposed, so add --transpose"));
        }
        int[] punctured = read.punctured();
        ParityCheck h = generator ? Matrices.dual(given) : given;
        Optional<ParityCheck> g = generator ? Optional.of(given) : Optional.empty();
        Code code = encoded(Codes.of(name, h, form(), convention, punctured), g);
        Supplier<Code> inOwnOrder = () -> encoded(Codes.inOwnOrder(name, h, form()), g);
        Optional<String> warning = g.filter(_ -> encoding == null)
                .filter(rows -> !MessageMap.isSystematic(
                        convention.inDecoderColumns(rows, code), code.layout().encoder()))
                .map(_ -> "messages are encoded systematically, and so not by the G of " + name
                        + ". For words that are m*G, add --encoding generator; --encoding systematic keeps these");
        boolean asReleased =
                convention.equals(Convention.DEFAULT) && punctured.length == 0 && group == null && permutations == null;
        if (asReleased && automorphisms != null) {
            // With the user's own permutations there is nothing to gain from another order of the columns.
            return new Readings(
                    permuted(code.layout().isPlain() ? code : inOwnOrder.get(), monitor), Optional::empty, warning);
        }
        return new Readings(
                permuted(code, monitor), () -> asReleased ? Optional.of(inOwnOrder.get()) : Optional.empty(), warning);
    }

    private Code encoded(Code plain, Optional<ParityCheck> g) {
        if (encoding != Encoding.GENERATOR) {
            return plain;
        }
        return plain.withGenerator(convention.inDecoderColumns(
                g.orElseThrow(() -> new BadInputException("--encoding generator needs a generator matrix, and " + code
                        + " gives none; pass a file of G with --generator, or leave --encoding out")),
                plain));
    }

    private @Nullable MatrixForm form() {
        return matrix == null ? null : Names.parse(MatrixForm.class, matrix, "--matrix");
    }

    private Code permuted(Code plain, Monitor monitor) throws IOException {
        Permutations listed = automorphisms != null ? automorphisms : permutations;
        if (listed == null) {
            return group == null ? plain : Groups.choose(plain, group);
        }
        String file = listed.source();
        List<int[]> rows = listed.read(plain.layout().columns().length);
        try {
            Code permuted = automorphisms != null ? plain.withGenerators(rows) : plain.withList(rows);
            if (automorphisms != null) {
                monitor.note(file + " holds " + rows.size() + " generators, and "
                        + permuted.permutations().count()
                        + " permutations of their group are used; --permutations takes a list exactly as it is");
            }
            return permuted;
        } catch (BadInputException e) {
            throw new BadInputException(file + ": " + e.getMessage(), e);
        }
    }
}
