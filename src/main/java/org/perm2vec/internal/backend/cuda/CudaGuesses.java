package org.perm2vec.internal.backend.cuda;

import java.util.List;
import jcuda.driver.CUdeviceptr;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.GuessRunner;
import org.perm2vec.internal.backend.Guesses;
import org.perm2vec.internal.base.Stopping;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.BpSettings;

/** Runs the kernel of guess.cu, on as many words at a time as its buffers hold. */
final class CudaGuesses implements GuessRunner {
    private final Session session;
    private final CudaBatch batch;
    private final BpSettings settings;
    private final int n;
    private final CompiledBp kernel;
    private final int capacity;
    private final Mirror words;
    private final Mirror forced;
    private final Mirror sums;
    private final CUdeviceptr flips;
    private final CUdeviceptr status;

    /** A third of the budget goes to the paths, and a third to their messages if those do not fit in shared memory. */
    CudaGuesses(Session session, CudaBatch batch, Code code, BpSettings settings, long budget) {
        this.session = session;
        this.batch = batch;
        this.settings = settings;
        n = code.motherLength();
        kernel = CompiledBp.guessing(session, code, settings, budget / 3);
        long pathBytes = 4L * n + 8L * code.stride() + 4 * Guesses.DEEPEST + 8;
        capacity = Math.clamp(budget / 3 / pathBytes, 1 << Guesses.DEEPEST, Guesses.mostPaths(n));
        words = new Mirror(session, 4L * capacity);
        forced = new Mirror(session, 4L * Guesses.DEEPEST * capacity);
        sums = new Mirror(session, 4L * n * capacity);
        flips = session.allocate(8L * code.stride() * capacity);
        status = session.allocate(4L * capacity);
    }

    @Override
    public void attempt(Guesses guesses, float @Nullable [] wanted) {
        int each = guesses.each();
        int depth = guesses.depth();
        List<Object> paths = List.of(batch.llr, batch.hard, words, each, forced, depth);
        List<Object> results =
                List.of(settings.iterations(), settings.earlyStop(), flips, status, wanted != null, sums);
        for (int row = 0; row < guesses.rows(); row += capacity / each) {
            int rows = Math.min(capacity / each, guesses.rows() - row);
            words.upload(guesses.words(), row, rows);
            forced.upload(guesses.forced(), row * each * depth, rows * each * depth);
            for (int first = 0; first < rows * each; first += kernel.launchRuns()) {
                // Queued work cannot be taken back, so the queue stays short enough to stop.
                session.await();
                Stopping.check();
                int end = Math.min(rows * each, first + kernel.launchRuns());
                session.launchBlocks(
                        kernel.name(),
                        kernel.grid(end - first),
                        kernel.threads(),
                        kernel.graph(),
                        paths,
                        first,
                        end,
                        results);
            }
            batch.confirm(settings.graph(), words.device(), rows, each, flips, status);
            batch.fold(words.device(), rows, each, flips, status);
            if (wanted != null) {
                sums.download(4L * n * rows * each).asFloatBuffer().get(wanted, row * each * n, rows * each * n);
            }
        }
    }
}
