package org.perm2vec.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.Internals;
import org.perm2vec.LinearCode;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.io.Location;
import picocli.CommandLine.Option;

/** The options that name a code. */
final class CodeOptions {
    @Option(names = "--code", paramLabel = "CODE")
    @Nullable
    String name;

    @Option(names = "--matrix", paramLabel = "FORM")
    @Nullable
    String matrix;

    @Option(names = "--generator")
    boolean generator;

    @Option(names = "--transpose")
    boolean transpose;

    @Option(names = "--bit-order", paramLabel = "ORDER")
    String bitOrder = "lsb-first";

    @Option(names = "--parity", paramLabel = "PLACE")
    String parity = "last";

    @Option(names = "--field-polynomial", paramLabel = "P")
    @Nullable
    String polynomial;

    @Option(names = "--encoding", paramLabel = "HOW")
    @Nullable
    String encoding;

    @Option(names = "--group", paramLabel = "NAME")
    @Nullable
    String group;

    @Option(names = "--automorphisms", paramLabel = "FILE")
    @Nullable
    String automorphisms;

    @Option(names = "--permutations", paramLabel = "FILE")
    @Nullable
    String permutations;

    private @Nullable LinearCode opened;

    private String name() {
        if (name == null) {
            throw new BadInputException(
                    "--code is missing; give " + Codes.FAMILIES + " or a matrix file, as in --code bch:63,45");
        }
        return name;
    }

    /** Reads the files once, since one may be a pipe. */
    LinearCode open(Monitor monitor) throws IOException {
        if (opened == null) {
            LinearCode.Builder code = LinearCode.builder(name())
                    .generator(generator)
                    .transpose(transpose)
                    .bitOrder(bitOrder)
                    .parity(parity);
            Optional.ofNullable(matrix).ifPresent(code::matrix);
            Optional.ofNullable(polynomial).ifPresent(code::fieldPolynomial);
            Optional.ofNullable(encoding).ifPresent(code::encoding);
            Optional.ofNullable(group).ifPresent(code::group);
            Optional.ofNullable(automorphisms).ifPresent(code::automorphisms);
            Optional.ofNullable(permutations).ifPresent(code::permutations);
            opened = Internals.build(code, monitor);
        }
        return opened;
    }

    Code code(Monitor monitor) throws IOException {
        return Internals.readings(open(monitor)).code();
    }

    /** For a command that reads, writes or describes messages. */
    void warnOfMessages(Monitor monitor) throws IOException {
        Internals.readings(open(monitor)).messageWarning().ifPresent(warning -> monitor.note("warning: " + warning));
    }

    /** For a command with words to read: whether --transpose means those, as it does if the code has no file. */
    boolean takeTransposeForWords() {
        boolean words = transpose && Codes.isName(name());
        transpose &= !words;
        return words;
    }

    /** The files that these options read. */
    List<Path> files() {
        return Stream.of(name, automorphisms, permutations)
                .filter(Objects::nonNull)
                .filter(text -> !Codes.isName(text))
                .map(text -> Location.parse(text).file())
                .toList();
    }
}
