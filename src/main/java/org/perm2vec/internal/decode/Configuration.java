package org.perm2vec.internal.decode;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.code.Polar;
import org.perm2vec.internal.io.Location;
import org.perm2vec.internal.io.MatrixFiles;
import org.perm2vec.internal.io.Models;
import org.perm2vec.internal.io.OwnWork;
import org.perm2vec.internal.model.Model;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.option.Choices;
import org.perm2vec.internal.option.Option;
import org.perm2vec.internal.option.Options;

/**
 * All that a user has said of a job, with the code, the models and the graphs read from their files. Every job starts
 * from one. Immutable.
 *
 * @param models the user's own, at most one of each kind; they take the place of the bundled ones
 * @param graphs the matrices of {@link Options#GRAPH}, as they were given
 * @param own the user's own decoder, which is then the first constituent
 */
public record Configuration(
        Code code,
        Choices choices,
        List<Model> models,
        List<MatrixFiles.StoredMatrix> graphs,
        OwnConstituent.@Nullable Given own) {
    public Configuration {
        require(
                models.stream().map(Model::kind).distinct().count() == models.size(),
                Options.WEIGHTS + " names two models of the same kind");
        code = SuccessiveCancellation.recognised(code, choices, own != null);
    }

    public Configuration(Code code, Choices choices, List<Model> models) {
        this(code, choices, models, List.of(), null);
    }

    /** Checks the decoder's options, and reads its models and graphs. */
    public static Configuration read(Code code, Choices choices) throws IOException {
        return read(code, choices, Map.of());
    }

    /**
     * As {@link #read(Code, Choices)}, if the user gave some graphs as arrays. Their paths in the choices are then only
     * names.
     */
    public static Configuration read(Code code, Choices choices, Map<Path, ParityCheck> atHand) throws IOException {
        List<Model> models = new ArrayList<>();
        for (Path file : choices.only(Options.FOR_DECODER).get(Options.WEIGHTS)) {
            models.add(Models.read(file));
        }
        List<MatrixFiles.StoredMatrix> graphs = new ArrayList<>();
        for (Path file : choices.get(Options.GRAPH)) {
            ParityCheck array = atHand.get(file);
            graphs.add(
                    array != null
                            ? new MatrixFiles.StoredMatrix(array, new int[0])
                            : MatrixFiles.open(Location.parse(file.toString()), "H"));
        }
        return new Configuration(code, choices, List.copyOf(models), List.copyOf(graphs), null);
    }

    /** A configuration with only these choices, which uses the bundled models. */
    public static Configuration of(Code code, String decoder, String select, int top) {
        return new Configuration(
                code,
                Choices.NONE
                        .with(Options.DECODER, decoder)
                        .with(Options.SELECT, select)
                        .with(Options.TOP, top),
                List.of());
    }

    public <T> Configuration with(Option<T> option, T value) {
        return new Configuration(code, choices.with(option, value), models, graphs, own);
    }

    public Configuration with(Code other) {
        return new Configuration(other, choices, models, graphs, own);
    }

    public Configuration with(OwnConstituent.Given decoder) {
        return new Configuration(code, choices.with(Options.DECODER, OwnWork.DECODER), models, graphs, decoder);
    }

    public Configuration with(Model model) {
        return new Configuration(
                code, choices, Stream.concat(models.stream(), Stream.of(model)).toList(), graphs, own);
    }

    /** With the constituent that the code has by default, unless one is chosen. */
    Configuration withDecoder() {
        return choices.has(Options.DECODER) || !(code.structure() instanceof Polar)
                ? this
                : with(Options.DECODER, SuccessiveCancellation.PLAIN);
    }

    /** The user's model of this kind. */
    public Optional<Model> model(ModelKind kind) {
        return models.stream().filter(model -> model.kind() == kind).findFirst();
    }
}
