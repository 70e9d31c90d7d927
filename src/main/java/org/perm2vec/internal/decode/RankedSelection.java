package org.perm2vec.internal.decode;

import java.util.List;
import java.util.Optional;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.hardware.Worker;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.model.Ranker;
import org.perm2vec.internal.request.DecoderRequest;

/** The best permutations by a trained model. */
public record RankedSelection(Ranker ranker, int top) implements Selection {
    static Selection of(DecoderRequest request, ModelKind kind, BpSettings.Rule rule) {
        return new RankedSelection(request.require(kind, rule).ranker(request.code()), request.topOrOne());
    }

    @Override
    public String name() {
        return Names.of(ranker.kind());
    }

    @Override
    public Optional<Ranker> model() {
        return Optional.of(ranker);
    }

    @Override
    public double workPerWord(Code code, double run) {
        double group = code.permutations().count();
        double pass = (double) ranker.network().multiplyAdds();
        return top * run + (ranker.screen() == null ? group * pass : ranker.shortlist() * pass + 20 * group * code.n());
    }

    @Override
    public List<Round> rounds(Code code, Worker worker) {
        return List.of(new Ranking(code, ranker, top, worker::scorer));
    }
}
