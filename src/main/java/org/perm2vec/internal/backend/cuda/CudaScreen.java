package org.perm2vec.internal.backend.cuda;

import java.nio.FloatBuffer;
import java.util.List;
import jcuda.driver.CUdeviceptr;
import org.perm2vec.internal.backend.UnavailableException;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.model.LinearScreen;
import org.perm2vec.internal.model.RankNetwork;

/**
 * A {@link LinearScreen} in one kernel, which keeps a word in shared memory and writes nothing for a pair but its
 * score.
 */
final class CudaScreen extends CudaScorer {
    /** A word must fit in shared memory, and a syndrome in registers. */
    private static final int MAX_COLUMNS = 2048;

    private static final int MAX_ROWS = 512;

    private final List<Object> model;

    CudaScreen(Session session, Code code, RankNetwork network, long budget) {
        session.start(KernelSource.scorer(code, network.graph()));
        super(session, code, budget, pairsWithin(budget, 0));
        LinearScreen screen = LinearScreen.of(network);
        FloatBuffer weights =
                FloatBuffer.allocate(code.motherLength() + 3 * network.graph().rows());
        weights.put(screen.columnWeight())
                .put(screen.failed())
                .put(screen.failedDecay())
                .put(screen.failedCost());
        model = List.of(
                session.constant(GraphTables.columnChecks(network.graph())),
                session.constant(code.permutations().deviceTable()),
                session.constant(network.graph().ownColumns()),
                session.constant(weights.array()),
                screen.constant());
    }

    static boolean fits(ParityCheck graph) {
        return graph.n() <= MAX_COLUMNS && graph.rows() <= MAX_ROWS;
    }

    static void requireFit(ParityCheck graph) {
        if (!fits(graph)) {
            throw new UnavailableException("its screen takes at most " + MAX_COLUMNS + " columns and " + MAX_ROWS
                    + " rows, and the matrix has " + graph.n() + " and " + graph.rows());
        }
    }

    @Override
    void forward(CUdeviceptr words, DeviceTrials.Slice slice) {
        session.launchBlocks("screen", slice.rows(), Session.BLOCK, model, words, slice.words(), slice.lists(), scores);
    }
}
