package org.perm2vec.internal.cli;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.code.Groups;
import org.perm2vec.internal.code.MatrixForm;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.io.Integers;
import org.perm2vec.internal.io.Location;
import org.perm2vec.internal.io.MatrixFiles;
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

    @Option(names = "--automorphisms", paramLabel = "FILE")
    @Nullable
    String automorphisms;

    @Option(names = "--group", paramLabel = "NAME")
    @Nullable
    String group;

    Code code() throws IOException {
        Code code = unpermuted();
        if (group != null) {
            require(
                    automorphisms == null,
                    "--group and --automorphisms both choose the permutations; give one of them");
            return Groups.choose(code, group);
        }
        if (automorphisms == null) {
            return code;
        }
        List<int[]> generators = Integers.permutations(Location.parse(automorphisms), code.n());
        try {
            return code.withGenerators(generators);
        } catch (BadInputException e) {
            throw new BadInputException(automorphisms + ": " + e.getMessage(), e);
        }
    }

    private Code unpermuted() throws IOException {
        if (name == null) {
            throw new BadInputException(
                    "--code is missing; give " + Codes.FAMILIES + " or a matrix file, as in --code bch:63,45");
        }
        MatrixForm form = matrix == null ? null : Names.parse(MatrixForm.class, matrix, "--matrix");
        if (Codes.isName(name)) {
            require(!generator, "--generator says that a file holds G, and " + name + " is not a file");
            return Codes.named(name, form == null ? MatrixForm.SYSTEMATIC : form);
        }
        Location location = Location.parse(name);
        require(
                location.isStandardInput() || Files.exists(location.file()),
                "--code " + name + " is neither " + Codes.FAMILIES + " nor a file that exists");
        ParityCheck read = MatrixFiles.read(location, generator ? "G" : "H");
        return Codes.of(String.valueOf(location.file().getFileName()), generator ? Codes.dual(read) : read, form);
    }

    /** The files that these options read. */
    List<Path> files() {
        return Stream.of(name, automorphisms)
                .filter(Objects::nonNull)
                .filter(text -> !Codes.isName(text))
                .map(text -> Location.parse(text).file())
                .toList();
    }
}
