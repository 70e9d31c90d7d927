package org.perm2vec.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.decode.DecoderChoice;
import org.perm2vec.internal.decode.HardwareChoice;
import org.perm2vec.internal.decode.ModelChoice;
import org.perm2vec.internal.decode.Recipe;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that describe a whole decoder and its hardware. */
final class DecoderOptions {
    @Mixin
    CodeOptions code;

    @Mixin
    BpOptions bp;

    @Mixin
    BackendOptions backend;

    @Option(
            names = "--select",
            order = 14,
            paramLabel = "HOW",
            description =
                    "none, random, all, gps, compact or adaptive. Default: adaptive; compact if --top is given; none without automorphisms.")
    @Nullable
    String select;

    @Option(
            names = "--top",
            order = 15,
            paramLabel = "K",
            description = "Permutations to run with random, gps and compact (default 1).")
    @Nullable
    Integer top;

    @Option(
            names = "--post",
            order = 16,
            paramLabel = "osd:T",
            description = "Reprocess the words that BP leaves uncertified.")
    @Nullable
    String post;

    @Option(names = "--seed", order = 799, paramLabel = "N", description = "Default 1.")
    long seed = 1;

    @Option(
            names = "--scorer",
            order = 801,
            paramLabel = "NAME",
            description = "auto (default), cpu, cublas or tornado.")
    String scorer = "auto";

    Recipe recipe() throws IOException {
        return new DecoderChoice(bp.decoder, bp.iterations, bp.scale, select, top, post)
                .recipe(ModelChoice.read(code.code(), bp.weights));
    }

    HardwareChoice hardware() {
        return backend.choice(scorer);
    }

    /** The files that these options read. */
    List<Path> files() {
        return Stream.concat(code.files().stream(), bp.weights.stream()).toList();
    }
}
