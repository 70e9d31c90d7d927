package org.perm2vec.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.decode.Decoders;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that describe a whole decoder and its hardware. */
final class DecoderOptions {
    @Mixin
    CodeOptions code;

    @Mixin
    BpOptions bp;

    @Mixin
    BackendOptions.WithScorer backend;

    @Mixin
    SharedOptions.Seed seed = new SharedOptions.Seed(1);

    @Option(names = "--select", paramLabel = "HOW")
    @Nullable
    String select;

    @Option(names = "--top", paramLabel = "K")
    @Nullable
    Integer top;

    @Option(names = "--post", paramLabel = "NAME")
    @Nullable
    String post;

    DecoderSpec spec() throws IOException {
        return Decoders.of(bp.request(code.code(), select, top, post));
    }

    /** The files that these options read. */
    List<Path> files() {
        return Stream.concat(code.files().stream(), bp.weights.stream()).toList();
    }
}
