package org.perm2vec.internal.decode;

import java.util.function.Function;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.PathRunner;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.backend.cpu.CpuBackend;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.PermutationTable;

/** Makes a CPU kernel serve as a {@link HostDecoder}, by copying the words to a batch of its own. */
final class KernelDecoder implements HostDecoder {
    private final int n;
    private final Batch batch;
    private final PathRunner runner;
    private final float[] gathered;
    private final int[] rows;

    KernelDecoder(Code code, Kernels kernels, Function<Batch, PathRunner> kernel) {
        n = code.motherLength();
        batch = new CpuBackend(kernels, 1).open(code.withPermutations(PermutationTable.cyclic(n, 1, 1)), 0);
        runner = kernel.apply(batch);
        gathered = new float[batch.capacity() * n];
        rows = Trials.range(batch.capacity());
    }

    @Override
    public void decode(float[] llr, int[] words, int count, Candidates out) {
        for (int row = 0; row < count; row++) {
            System.arraycopy(llr, words[row] * n, gathered, row * n, n);
        }
        batch.load(gathered, count);
        runner.attempt(Trials.shared(rows, count, new int[] {0}));
        for (int row = 0; row < count; row++) {
            out.flips().word(row).setHardDecision(gathered, row * n, n);
            out.flips().word(row).add(batch.decisions().bits().word(row));
            out.found()[row] = true;
        }
    }
}
