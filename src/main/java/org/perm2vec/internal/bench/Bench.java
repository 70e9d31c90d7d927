package org.perm2vec.internal.bench;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.ScorerBackend;
import org.perm2vec.internal.channel.EbN0Grid;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.io.Models;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.model.RankingModel;
import org.perm2vec.internal.option.Choices;
import org.perm2vec.internal.option.Options;

/**
 * What a benchmark runs on, and how it reports.
 *
 * @param point one channel at one Eb/N0
 * @param seconds the time spent measuring each figure
 * @param rows takes each result as it is measured
 */
public record Bench(
        List<Backend> backends,
        List<ScorerBackend> scorers,
        EbN0Grid point,
        long seed,
        double seconds,
        Consumer<ObjectNode> rows) {
    /** Where a scorer's words should live: on the GPU for a CUDA scorer, if that back end is among these. */
    public static Backend holderFor(ScorerBackend scorer, List<Backend> backends) {
        return scorer.readsGpuWords() ? backends.getLast() : backends.getFirst();
    }

    /** The sum-product BP that is timed. */
    static BpSettings bp(Code code) {
        return BpSettings.sumProduct(code.h(), Choices.NONE.get(Options.ITERATIONS));
    }

    static ObjectNode row(Code code, String what, String where) {
        return Json.object().put("code", code.name()).put("what", what).put("on", where);
    }

    static Optional<RankingModel> ranker(Code code, ModelKind kind) {
        return Models.bundled(code, kind, "bp").map(model -> model.ranker(code));
    }
}
