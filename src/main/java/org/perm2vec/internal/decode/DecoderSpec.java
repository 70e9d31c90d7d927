package org.perm2vec.internal.decode;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.io.Settings;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.RankNetwork;
import org.perm2vec.internal.model.RankingModel;

/**
 * All that determines a decoder's output, and nothing about the hardware. Immutable.
 *
 * @param stages each later one takes the words that those before it leave uncertified
 * @param label a short name for legends and messages, such as "gps+bp top 5"
 * @param settings see {@link Settings}
 * @param advice for the user, such as that another decoder would suit the code far better
 */
public record DecoderSpec(Code code, List<Ensemble> stages, String label, ObjectNode settings, List<String> advice)
        implements Serializable {
    /** A decoder that no options describe, for work that is not stored. */
    public static DecoderSpec of(Code code, Constituent constituent, Selection selection) {
        String name = constituent.name();
        return new DecoderSpec(
                code, List.of(new Ensemble(constituent, selection, name)), name, Settings.of(code), List.of());
    }

    /** A copy, which may be added to. */
    @Override
    public ObjectNode settings() {
        return settings.deepCopy();
    }

    /** The constituent of the first stage. */
    public Constituent constituent() {
        return stages.getFirst().constituent();
    }

    /** Whether the first constituent is the user's own decoder. */
    public boolean isOwn() {
        return constituent() instanceof OwnConstituent;
    }

    public Stream<Constituent> constituents() {
        return stages.stream().map(Ensemble::constituent);
    }

    /** The rough cost of a noisy word; see {@link Constituent#work}. */
    public double workPerWord() {
        return stages.stream()
                .mapToDouble(
                        stage -> stage.selection().runs() * stage.constituent().work()
                                + stage.selection().work())
                .max()
                .orElseThrow();
    }

    /** The BP whose posterior LLRs are wanted, if any are. */
    public Optional<BpSettings> softOutput() {
        return constituent() instanceof BeliefPropagation bp && bp.soft()
                ? Optional.of(bp.graphs().getFirst())
                : Optional.empty();
    }

    public boolean needsScorer() {
        return networks().findAny().isPresent();
    }

    /** The networks that its selections run. */
    public Stream<RankNetwork> networks() {
        return stages.stream()
                .flatMap(stage -> Stream.ofNullable(stage.selection().ranker()))
                .flatMap(RankingModel::networks);
    }

    /** Whether any of its decoding can run on a GPU. */
    public boolean hasCudaKernel() {
        return stages.stream().anyMatch(Ensemble::hasCudaKernel);
    }

    public boolean boundsMl() {
        return constituents().anyMatch(Constituent::boundsMl);
    }

    public Rescaling rescaling() {
        return Collections.max(constituents().map(Constituent::rescaling).toList());
    }
}
