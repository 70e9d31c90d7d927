package org.perm2vec.internal.cli;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.train.Ablation;
import org.perm2vec.internal.train.GpsShape;
import org.perm2vec.internal.train.Node2Vec;
import picocli.CommandLine.Option;

/** The options of {@code train} that shape the paper's model. */
final class GpsOptions {
    @Option(names = "--embedding", paramLabel = "D")
    int width = GpsShape.DEFAULT_WIDTH;

    @Option(names = "--input-embedding", paramLabel = "D")
    @Nullable
    Integer inputWidth;

    @Option(names = "--ablation", paramLabel = "NAME")
    String ablation = "none";

    @Option(names = "--permutations-per-step", paramLabel = "N")
    int permutationsPerStep = GpsShape.DEFAULT_PERMUTATIONS_PER_STEP;

    @Option(names = "--walks", paramLabel = "N")
    int walks = Node2Vec.PAPER.walks();

    @Option(names = "--walk-length", paramLabel = "N")
    int walkLength = Node2Vec.PAPER.length();

    @Option(names = "--window", paramLabel = "N")
    int window = Node2Vec.PAPER.window();

    @Option(names = "--return-p", paramLabel = "X")
    double returnP = Node2Vec.PAPER.p();

    @Option(names = "--in-out-q", paramLabel = "X")
    double inOutQ = Node2Vec.PAPER.q();

    GpsShape shape() {
        Node2Vec node2vec = new Node2Vec(walks, walkLength, window, returnP, inOutQ);
        Ablation left = Names.parse(Ablation.class, ablation, "--ablation");
        return new GpsShape(Objects.requireNonNullElse(inputWidth, width), width, left, permutationsPerStep, node2vec);
    }
}
