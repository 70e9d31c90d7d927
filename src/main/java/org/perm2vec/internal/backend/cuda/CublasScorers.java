package org.perm2vec.internal.backend.cuda;

import java.util.List;
import java.util.stream.Stream;
import org.perm2vec.internal.backend.Scorer;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.LinearScreen;
import org.perm2vec.internal.model.RankNetwork;

/** Opens the scorers whose matrix products are done by cuBLAS, which has been proven and has this version. */
record CublasScorers(Fleet fleet, String version) implements GpuScorers {
    @Override
    public String name() {
        return "cublas";
    }

    @Override
    public List<String> versions() {
        return Stream.concat(fleet.versions().stream(), Stream.of(version)).toList();
    }

    @Override
    public Scorer open(Code code, RankNetwork network, int worker) {
        boolean linear = LinearScreen.is(network) && CudaScreen.fits(network.graph());
        return fleet.<Scorer>withinMemory(
                fleet.of(worker),
                null,
                (session, budget) -> linear
                        ? new CudaScreen(session, code, network, budget)
                        : new CublasScorer(session, code, network, budget));
    }
}
