package org.perm2vec.internal.backend.cuda;

import java.util.List;
import jcuda.driver.CUdeviceptr;
import org.perm2vec.internal.backend.ScTree;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.InformationSet;
import org.perm2vec.internal.code.PermutationTable;

/** Runs the kernel of sc.cu, which gives each run a thread. */
final class CudaSc extends CudaRuns {
    /** The kinds of leaf, as sc.cu numbers them. */
    private static final List<InformationSet.Node> KINDS = List.of(
            InformationSet.Node.RATE_0,
            InformationSet.Node.RATE_1,
            InformationSet.Node.REPETITION,
            InformationSet.Node.SINGLE_PARITY_CHECK);

    private final List<Object> tree;
    private final int blocks;
    private final int launchPairs;
    private final Mirror made;

    /** A third of the budget goes to the runs, and a third to the LLRs of their large nodes. */
    CudaSc(Session session, CudaBatch batch, Code code, ScTree tree, long budget) {
        session.start(KernelSource.sc(code));
        super(session, batch, code, budget / 3);
        int n = tree.n();
        long blockBytes = 4L * 2 * n * Session.BLOCK;
        blocks = Math.clamp(budget / 3 / blockBytes, 1, session.residentBlocks("sc_decode", Session.BLOCK));
        long share = session.gpu.launchWorkOf(blocks);
        // A step on one LLR is taken to cost as much as an edge of BP.
        launchPairs = Math.clamp(share / n / (Integer.numberOfTrailingZeros(n) + 2), 1, Integer.MAX_VALUE / 2);
        int[] leaves = tree.leaves().stream()
                .mapToInt(leaf -> 4 * leaf.length() + KINDS.indexOf(leaf.kind()))
                .toArray();
        this.tree = List.of(
                session.constant(leaves), session.constant(tree.columns()), session.allocate(blocks * blockBytes));
        made = new Mirror(session, 2L * MADE_ENTRIES);
    }

    @Override
    public boolean attempt(Trials trials, PermutationTable table) {
        made.upload(
                2L * table.deviceTable().length, bytes -> bytes.asCharBuffer().put(table.deviceTable()));
        attempt(trials, made.device());
        return true;
    }

    @Override
    int launchPairs() {
        return launchPairs;
    }

    @Override
    void launch(CUdeviceptr table, DeviceTrials.Slice slice, int first, int end) {
        List<Object> words = List.of(table, batch.llr, slice.words());
        int grid = Math.min(blocks, Math.ceilDiv(end - first, Session.BLOCK));
        session.launchBlocks("sc_decode", grid, Session.BLOCK, tree, words, slice.lists(), first, end, flips, status);
    }
}
