package org.perm2vec.internal.backend.tornado;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiConsumer;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.Demand;
import org.perm2vec.internal.backend.DeviceException;
import org.perm2vec.internal.backend.ReusedInts;
import org.perm2vec.internal.backend.Scorer;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.RankNetwork;
import org.perm2vec.internal.simd.Exact;
import uk.ac.manchester.tornado.api.common.TornadoDevice;

/** Scores permutations on a TornadoVM device, by feeding slices of trials through a {@link ScoringGraph}. */
final class TornadoScorer implements Scorer {
    /** TornadoVM ties its command queues to threads, so every call into it is made on this one. */
    private static final ExecutorService THREAD = Executors.newSingleThreadExecutor(
            Thread.ofPlatform().daemon().name("tornado").factory());

    private final ReusedInts ranked = new ReusedInts();
    private final int n;
    private final ScoringGraph graph;

    TornadoScorer(Code code, RankNetwork network, TornadoDevice device, Demand demand) {
        n = code.motherLength();
        graph = onThread(() -> new ScoringGraph(code, network, device, demand));
    }

    @Override
    public void score(Batch words, Trials trials, float[] scores) {
        run(
                words,
                trials,
                1,
                (first, rows) -> MemorySegment.copy(
                        graph.scores.getSegment(),
                        ValueLayout.JAVA_FLOAT,
                        0,
                        scores,
                        first * trials.each(),
                        rows * trials.each()));
    }

    @Override
    public Trials rank(Batch words, Trials trials, int top) {
        int[] best = ranked.of(trials.rows(), top);
        run(
                words,
                trials,
                top,
                (first, rows) -> MemorySegment.copy(
                        graph.best.getSegment(), ValueLayout.JAVA_INT, 0, best, first * top, rows * top));
        return Trials.perWord(trials.words(), trials.rows(), best, top);
    }

    private void run(Batch words, Trials trials, int top, BiConsumer<Integer, Integer> collect) {
        int each = trials.each();
        int step = Math.min(graph.rows, graph.pairs / each);
        for (int first = 0; first < trials.rows(); first += step) {
            int rows = Math.min(step, trials.rows() - first);
            for (int row = 0; row < rows; row++) {
                stage(words.llr(), trials.words()[first + row], row);
                for (int j = 0; j < each; j++) {
                    graph.words.set(row * each + j, row);
                    graph.chosen.set(row * each + j, trials.permutation(first + row, j));
                }
            }
            graph.call.set(ScoringKernels.ROWS, rows);
            graph.call.set(ScoringKernels.EACH, each);
            graph.call.set(ScoringKernels.TOP, top);
            onThread(() -> {
                graph.execute(rows * each);
                return graph;
            });
            collect.accept(first, rows);
        }
    }

    /**
     * Copies a word into the input buffer. TornadoVM compiles with relaxed arithmetic, so the device gets neither
     * infinities nor subnormals, whose sign it loses.
     */
    private void stage(float[] llr, int word, int row) {
        for (int i = 0; i < n; i++) {
            float value = Exact.clamp(llr[word * n + i]);
            graph.llr.set(row * n + i, value < 0 ? Math.min(value, -Float.MIN_NORMAL) : value);
        }
    }

    @Override
    public void close() {
        onThread(() -> {
            graph.close();
            return graph;
        });
    }

    private static <T> T onThread(Callable<T> work) {
        try {
            return THREAD.submit(work).get();
        } catch (ExecutionException e) {
            throw new DeviceException("TornadoVM failed: " + e.getCause(), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new DeviceException("interrupted while TornadoVM was running", e);
        }
    }
}
