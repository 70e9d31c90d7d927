package org.perm2vec.internal.backend.cuda;

import java.util.List;
import jcuda.driver.CUdeviceptr;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.RankNetwork;

/** Runs the kernel of fused.cu, which writes nothing for a pair but its score. The scores have the CPU's bits. */
final class FusedScorer extends CudaScorer {
    /**
     * A multiprocessor does at least this many multiply-adds in the time that {@link Gpu#launchWork} allows for an
     * edge.
     */
    private static final int MULTIPLY_ADDS_FOR_AN_EDGE = 128;

    private final int tile;
    private final List<Object> model;

    FusedScorer(Session session, Code code, FusedShape shape, long budget) {
        RankNetwork network = shape.network();
        session.start(KernelSource.fused(code, shape));
        long launchPairs = session.gpu.launchWork * MULTIPLY_ADDS_FOR_AN_EDGE / network.multiplyAdds();
        super(session, code, budget, Math.min(launchPairs, pairsWithin(budget, 0)));
        tile = shape.pairs();
        model = List.of(
                inputTables(code, network), session.constant(shape.weights()), mixingTables(network), network.slope());
    }

    @Override
    void forward(CUdeviceptr words, DeviceTrials.Slice slice) {
        List<Object> pairs = List.of(words, slice.words(), slice.lists(), slice.pairs());
        session.launchBlocks("fused_scorer", Math.ceilDiv(slice.pairs(), tile), Session.BLOCK, model, pairs, scores);
    }
}
