package org.perm2vec.internal.bench;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntConsumer;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.DeviceClock;
import org.perm2vec.internal.backend.Scorer;
import org.perm2vec.internal.backend.ScorerBackend;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.Cleanup;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.decode.BeliefPropagation;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.decode.Hardware;
import org.perm2vec.internal.decode.Ranking;
import org.perm2vec.internal.decode.Receiver;
import org.perm2vec.internal.decode.Selection;
import org.perm2vec.internal.decode.Worker;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.model.RankingModel;

/**
 * The time of one call on one worker, for batches of words that need decoding. On a GPU, kernels and transfers are
 * timed by its own clock in separate calls, and the rest is the host's. Elsewhere "transfer" is loading the batch and
 * fetching the decisions, and the rest counts as the kernel.
 */
public final class Latency {
    public static final String TEXTBOOK = "textbook BP run";
    public static final String BP_RUN = "BP run";
    public static final String PASS = "gps classifier pass";

    /** A batch size is skipped if the one before predicts calls longer than this many measuring times. */
    private static final double LONGEST_CALL = 5;
    /** Many short turns, so that some fall where the machine is quiet. */
    private static final int ROUNDS = 40;

    private final Bench bench;
    private final Code code;
    private final Map<Integer, WordPool> pools = new LinkedHashMap<>();
    private final Monitor monitor;
    private final Cleanup releases = new Cleanup();
    private final List<ObjectNode> rows = new ArrayList<>();
    /** The cases that are not skipped. Each maps to a task that adds its figures to its row, once it has been timed. */
    private final Map<TimedCalls, Runnable> cases = new LinkedHashMap<>();

    /** Warms every case up, and then times them all in turns. */
    public static void run(Bench bench, Code code, List<Integer> batches, Monitor monitor) {
        Latency latency = new Latency(bench, code, batches, monitor);
        try (latency.releases) {
            latency.addAll();
            latency.report();
        }
    }

    private Latency(Bench bench, Code code, List<Integer> batches, Monitor monitor) {
        this.monitor = monitor;
        this.bench = bench;
        this.code = code;
        batches.stream().sorted().forEach(batch -> pools.put(batch, new WordPool(code, bench, batch, true)));
    }

    private void addAll() {
        BpSettings bp = Bench.bp(code);
        TextbookBp textbook = new TextbookBp(bp.graph());
        add(TEXTBOOK, "cpu", Integer.MAX_VALUE, Optional.empty(), (llr, count) -> {
            for (int w = 0; w < count; w++) {
                textbook.decode(llr, w * code.motherLength(), bp.iterations(), false);
            }
            return 0;
        });
        for (Backend backend : bench.backends()) {
            Hardware hardware = new Hardware(backend, Kernels.fastest());
            decoder(BP_RUN, backend.name(), bp.withoutEarlyStop(), Selection.NONE, hardware);
            if (code.permutations().isListable()) {
                decoder(
                        "BP on all permutations",
                        backend.name(),
                        bp,
                        Selection.first(code.permutations().count()),
                        hardware);
            }
        }
        for (ScorerBackend scorers : bench.scorers()) {
            for (ModelKind kind : List.of(ModelKind.GPS, ModelKind.COMPACT)) {
                Bench.ranker(code, kind).ifPresent(ranker -> ranked(kind, ranker, scorers, bp));
            }
        }
    }

    private void ranked(ModelKind kind, RankingModel ranker, ScorerBackend scorers, BpSettings bp) {
        Worker worker = Worker.open(new Hardware(Bench.holderFor(scorers, bench.backends()), scorers), code, 0);
        releases.add(worker::close);
        Batch words = worker.batch();
        int[] range = Trials.range(words.capacity());
        if (kind == ModelKind.GPS) {
            float[] scores = new float[words.capacity()];
            Scorer scorer = worker.scorer(ranker.network());
            IntConsumer pass = count -> scorer.score(words, Trials.shared(range, count, new int[] {0}), scores);
            onBatch(PASS, scorers.name(), scorers.clock(), words, false, pass);
        }
        Ranking ranking = new Ranking(worker, ranker, 1);
        String what = Names.of(kind) + ", score all permutations";
        onBatch(
                what,
                scorers.name(),
                scorers.clock(),
                words,
                false,
                count -> ranking.rank(words, range, count).permutations());
        for (Backend backend : bench.backends()) {
            for (int top : new int[] {1, 5}) {
                decoder(
                        Names.of(kind) + " top " + top + ", end to end",
                        backend.name() + "+" + scorers.name(),
                        bp,
                        Selection.ranked(code, ranker, top),
                        new Hardware(backend, scorers));
            }
        }
    }

    private void decoder(String what, String where, BpSettings bp, Selection selection, Hardware hardware) {
        Worker worker = releases.own(Worker.open(hardware, code, 0), Worker::close);
        Receiver decoder = Receiver.on(worker, DecoderSpec.of(code, new BeliefPropagation(code, bp), selection));
        Optional<DeviceClock> clock = hardware.backend().clock().or(hardware.scorer()::clock);
        onBatch(what, where, clock, decoder.batch(), true, _ -> decoder.decode(0, 0));
    }

    private void onBatch(
            String what, String where, Optional<DeviceClock> clock, Batch batch, boolean fetch, IntConsumer work) {
        add(what, where, batch.capacity(), clock, (llr, count) -> {
            long started = System.nanoTime();
            batch.load(llr, count);
            long loaded = System.nanoTime();
            work.accept(count);
            batch.await();
            long computed = System.nanoTime();
            if (fetch) {
                batch.decisions();
            }
            return loaded - started + System.nanoTime() - computed;
        });
    }

    private void add(String what, String where, int capacity, Optional<DeviceClock> clock, TimedCalls.Call call) {
        double secondsPerWord = 0;
        for (Map.Entry<Integer, WordPool> entry : pools.entrySet()) {
            int count = entry.getKey();
            ObjectNode row = Bench.row(code, what, where).put("batch", count);
            rows.add(row);
            if (count > capacity || secondsPerWord * count > LONGEST_CALL * bench.seconds()) {
                String tooLong = "a call would take too long; raise --seconds";
                row.put("skipped", count > capacity ? "a batch holds " + capacity + " words" : tooLong);
                continue;
            }
            monitor.progress(Double.NaN, () -> code.name() + ": warming up " + what + " at batch " + count);
            TimedCalls calls = new TimedCalls(call, entry.getValue(), count, clock, where.matches("cpu(\\+cpu)?"));
            boolean warm = WarmUp.run(calls);
            cases.put(calls, () -> calls.report(row, warm));
            secondsPerWord = calls.lastSeconds() / count;
        }
    }

    private void report() {
        monitor.progress(Double.NaN, () -> code.name() + ": timing " + cases.size() + " cases in turns");
        Race.run(List.copyOf(cases.keySet()), bench.seconds(), ROUNDS);
        cases.values().forEach(Runnable::run);
        rows.forEach(bench.rows());
    }
}
