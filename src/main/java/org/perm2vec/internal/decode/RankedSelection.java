package org.perm2vec.internal.decode;

import static org.perm2vec.internal.base.BadInputException.require;

import java.util.List;
import java.util.Optional;
import org.perm2vec.internal.backend.AffineSweep;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.hardware.Worker;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.model.RankingModel;
import org.perm2vec.internal.request.DecoderRequest;

/** The best permutations by a trained model. */
public record RankedSelection(RankingModel ranker, int top) implements Selection {
    static Selection of(DecoderRequest request, ModelKind kind, BpSettings.Rule rule) {
        Code code = request.code();
        require(
                kind != ModelKind.GPS || !code.isAffine(),
                ModelKind.GPS_NEEDS_A_TABLE + "; use --select compact, or --group cyclic");
        RankingModel ranker = request.require(kind, rule).ranker(code);
        requireListable(code, Math.max(request.topOrOne(), ranker.sweep()));
        return new RankedSelection(ranker, request.topOrOne());
    }

    static void requireListable(Code code, int wanted) {
        int longest = code.isAffine() ? AffineSweep.longestList(code) : Integer.MAX_VALUE;
        require(
                wanted <= longest,
                "the sweep lists at most " + longest + " permutations of " + code.name()
                        + "; lower --top, or the model's sweep");
    }

    @Override
    public String name() {
        return Names.of(ranker.kind());
    }

    @Override
    public Optional<RankingModel> model() {
        return Optional.of(ranker);
    }

    @Override
    public double workPerWord(Code code, double run) {
        double group = code.permutations().count();
        double pass = (double) ranker.network().multiplyAdds();
        double screened =
                code.isAffine() ? AffineSweep.work(code) + 60.0 * ranker.sweep() * code.n() : 20 * group * code.n();
        return top * run + (ranker.screen() == null ? group * pass : ranker.shortlist() * pass + screened);
    }

    @Override
    public List<Round> rounds(Code code, Worker worker) {
        return List.of(new Ranking(code, ranker, top, worker::scorer));
    }
}
