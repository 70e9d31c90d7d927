package org.perm2vec.internal.bench;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.PathRunner;
import org.perm2vec.internal.backend.Scorer;
import org.perm2vec.internal.backend.ScorerBackend;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.Cleanup;
import org.perm2vec.internal.base.Workers;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.decode.Hardware;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.model.RankNetwork;

/**
 * Measures the words a second of BP, and the passes a second of the paper's classifier, at full batches. A BP figure
 * covers all from LLRs in to bits out.
 */
public final class Throughput {
    private static final int TEXTBOOK_WORDS = 16;
    /**
     * The batches in each worker's tasks, which last and shrink as those of a simulation's step do. In a short call,
     * waking the workers costs a tenth of the time.
     */
    private static final List<Integer> TASK_BATCHES = List.of(16, 16, 16, 16, 16, 16, 16, 8, 4, 2, 2);

    private final Bench bench;
    private final Code code;
    private final BpSettings withEarlyStop;
    private final Cleanup releases = new Cleanup();
    private final List<ObjectNode> rows = new ArrayList<>();
    private final List<LongSupplier> jobs = new ArrayList<>();

    /** Plain BP on a batch of its own. */
    private record PlainBp(Batch batch, PathRunner bp) {
        static PlainBp of(Batch batch, BpSettings settings) {
            return new PlainBp(batch, batch.bp(settings));
        }

        /** Returns how many of the words it took. On a GPU, a batch that was opened later may hold fewer. */
        long decode(float[] llr, int[] words, int most) {
            int count = Math.min(most, batch.capacity());
            batch.load(llr, count);
            bp.attempt(Trials.shared(words, count, new int[] {0}));
            batch.decisions();
            return count;
        }
    }

    private Throughput(Bench bench, Code code) {
        this.bench = bench;
        this.code = code;
        withEarlyStop = Bench.bp(code);
    }

    public static void run(Bench bench, Code code) {
        Throughput throughput = new Throughput(bench, code);
        try (throughput.releases) {
            throughput.addTextbook();
            bench.backends().forEach(throughput::addBackend);
            Bench.ranker(code, ModelKind.GPS)
                    .ifPresent(ranker ->
                            bench.scorers().forEach(scorer -> throughput.addScorer(scorer, ranker.network())));
            throughput.report();
        }
    }

    private ObjectNode add(String what, String where, LongSupplier job) {
        jobs.add(job);
        rows.add(Bench.row(code, what, where));
        return rows.getLast();
    }

    private void addTextbook() {
        TextbookBp textbook = new TextbookBp(withEarlyStop.graph());
        WordPool pool = new WordPool(code, bench, TEXTBOOK_WORDS, false);
        add("textbook BP, 5 iterations", "cpu", () -> {
                    float[] llr = pool.next();
                    for (int w = 0; w < TEXTBOOK_WORDS; w++) {
                        textbook.decode(llr, w * code.motherLength(), withEarlyStop.iterations(), false);
                    }
                    return TEXTBOOK_WORDS;
                })
                .put("iterations", withEarlyStop.iterations());
    }

    private void addBackend(Backend backend) {
        BpSettings full = withEarlyStop.withoutEarlyStop();
        PlainBp running = PlainBp.of(open(backend), full);
        PlainBp stopping = PlainBp.of(open(backend), withEarlyStop);
        int count = Math.min(running.batch().capacity(), stopping.batch().capacity());
        WordPool pool = new WordPool(code, bench, count, false);
        int[] all = Trials.range(count);
        add("BP, 5 iterations", backend.name(), () -> running.decode(pool.next(), all, count))
                .put("iterations", withEarlyStop.iterations());
        ObjectNode stopped = add("BP, early stop", backend.name(), () -> stopping.decode(pool.next(), all, count));
        stopping.decode(pool.next(), all, count);
        int[] iterations = stopping.batch().decisions().iterations();
        stopped.put("iterations", (double) Arrays.stream(iterations, 0, count).sum() / count);
        if (backend.workers() > 1) {
            Workers<PlainBp> workers = new Hardware(backend, Kernels.fastest())
                    .workers(code, 0, worker -> PlainBp.of(worker.batch(), full));
            releases.add(workers::close);
            int size = Math.min(
                    count,
                    Math.max(
                            256,
                            64 * backend.batchPairs() / withEarlyStop.graph().ones()));
            List<float[]> batches =
                    Stream.generate(pool::next).limit(TASK_BATCHES.getFirst()).toList();
            List<List<float[]>> tasks = TASK_BATCHES.stream()
                    .flatMap(length -> Collections.nCopies(backend.workers(), batches.subList(0, length)).stream())
                    .toList();
            add("BP, 5 iterations, " + backend.workers() + " workers", backend.name(), () -> {
                        LongAdder words = new LongAdder();
                        workers.map(
                                tasks.iterator(),
                                (each, task) -> task.stream()
                                        .mapToLong(llr -> each.decode(llr, all, size))
                                        .sum(),
                                words::add);
                        return words.sum();
                    })
                    .put("iterations", withEarlyStop.iterations());
        }
    }

    private void addScorer(ScorerBackend scorers, RankNetwork network) {
        Batch words = open(Bench.holderFor(scorers, bench.backends()));
        int[] all = Trials.range(code.permutations().count());
        int count = Math.clamp(scorers.batchPairs() / all.length, 1, words.capacity());
        words.load(new WordPool(code, bench, count, false).next(), count);

        long started = System.nanoTime();
        Scorer scorer = releases.own(scorers.open(code, network, 0), Scorer::close);
        scorer.rank(words, Trials.shared(new int[] {0}, 1, all), 1).permutations();
        double first = (System.nanoTime() - started) / 1e9;
        Trials trials = Trials.shared(Trials.range(count), count, all);
        add("gps classifier pass", scorers.name(), () -> {
                    scorer.rank(words, trials, 1).permutations();
                    return trials.pairs();
                })
                .put("multiply_adds", network.multiplyAdds())
                .put("first_call_seconds", first);
    }

    private Batch open(Backend backend) {
        return releases.own(backend.open(code, 0), Batch::close);
    }

    private void report() {
        List<Race.Timing> timings = Race.secondsPerUnit(jobs, bench.seconds());
        for (int j = 0; j < timings.size(); j++) {
            double seconds = timings.get(j).seconds();
            ObjectNode row = rows.get(j).put("ns", 1e9 * seconds).put("per_second", 1 / seconds);
            if (row.path("iterations").asDouble() > 0) {
                double edges = row.path("iterations").asDouble()
                        * withEarlyStop.graph().ones();
                row.put("ns_per_edge_iteration", 1e9 * seconds / edges);
            } else if (row.has("multiply_adds")) {
                row.put("gflops", 2e-9 * row.path("multiply_adds").asDouble() / seconds);
            }
            bench.rows().accept(row.put("steady", timings.get(j).steady()));
        }
    }
}
