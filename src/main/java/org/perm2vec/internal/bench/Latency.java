package org.perm2vec.internal.bench;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.stream.LongStream;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.DeviceClock;
import org.perm2vec.internal.backend.Scorer;
import org.perm2vec.internal.backend.ScorerBackend;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.decode.BpEnsemble;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.decode.FixedSelection;
import org.perm2vec.internal.decode.RankedSelection;
import org.perm2vec.internal.decode.Ranking;
import org.perm2vec.internal.decode.Receiver;
import org.perm2vec.internal.hardware.Hardware;
import org.perm2vec.internal.hardware.Worker;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.model.Ranker;

/**
 * The time of one call on one worker, for batches of words that need decoding. On a GPU, kernels and transfers are timed by its own
 * clock in separate calls, and the rest is the host's. Elsewhere "transfer" is loading the batch and fetching the decisions, and the
 * rest counts as the kernel.
 */
public final class Latency {
    public static final String TEXTBOOK = "textbook BP run";
    public static final String BP_RUN = "BP run";
    public static final String PASS = "gps classifier pass";

    /** A batch size is skipped if the one before predicts calls longer than this many measuring times. */
    private static final double LONGEST_CALL = 5;

    private static final int LEAST_CALLS = 3;
    private static final int CLOCKED_CALLS = 101;

    private final Bench bench;
    private final Code code;
    private final Map<Integer, WordPool> pools = new LinkedHashMap<>();

    public Latency(Bench bench, Code code, List<Integer> batches) {
        this.bench = bench;
        this.code = code;
        batches.stream().sorted().forEach(batch -> pools.put(batch, new WordPool(code, bench, batch, true)));
    }

    public void run() {
        BpSettings bp = BpSettings.sumProduct(BpSettings.DEFAULT_ITERATIONS);
        TextbookBp textbook = new TextbookBp(code.h());
        measure(TEXTBOOK, "cpu", Integer.MAX_VALUE, Optional.empty(), (llr, count) -> {
            for (int w = 0; w < count; w++) {
                textbook.decode(llr, w * code.n(), bp.iterations(), false);
            }
            return 0;
        });
        for (Backend backend : bench.backends()) {
            Hardware hardware = new Hardware(backend, Kernels.fastest());
            decoder(BP_RUN, backend.name(), new BpEnsemble(code, bp.withoutEarlyStop(), FixedSelection.NONE), hardware);
            if (!code.isAffine()) {
                decoder(
                        "BP on all permutations",
                        backend.name(),
                        new BpEnsemble(code, bp, FixedSelection.all(code)),
                        hardware);
            }
        }
        for (ScorerBackend scorers : bench.scorers()) {
            for (ModelKind kind : List.of(ModelKind.GPS, ModelKind.COMPACT)) {
                Bench.ranker(code, kind).ifPresent(ranker -> ranked(kind, ranker, scorers, bp));
            }
        }
    }

    private void ranked(ModelKind kind, Ranker ranker, ScorerBackend scorers, BpSettings bp) {
        try (Worker worker = new Worker(new Hardware(Bench.holderFor(scorers, bench.backends()), scorers), code, 0)) {
            Batch words = worker.batch();
            int[] range = Trials.range(words.capacity());
            if (kind == ModelKind.GPS) {
                float[] scores = new float[words.capacity()];
                Scorer scorer = worker.scorer(ranker.network());
                IntConsumer pass = count -> scorer.score(words, Trials.shared(range, count, new int[] {0}), scores);
                onBatch(PASS, scorers.name(), scorers.clock(), words, false, pass);
            }
            Ranking ranking = new Ranking(code, ranker, 1, worker::scorer);
            String what = Names.of(kind) + ", score all permutations";
            onBatch(
                    what,
                    scorers.name(),
                    scorers.clock(),
                    words,
                    false,
                    count -> ranking.rank(words, range, count).permutations());
        }
        for (Backend backend : bench.backends()) {
            for (int top : new int[] {1, 5}) {
                decoder(
                        Names.of(kind) + " top " + top + ", end to end",
                        backend.name() + "+" + scorers.name(),
                        new BpEnsemble(code, bp, new RankedSelection(ranker, top)),
                        new Hardware(backend, scorers));
            }
        }
    }

    private void decoder(String what, String where, DecoderSpec spec, Hardware hardware) {
        try (Receiver decoder = Receiver.open(spec, hardware, 0)) {
            Optional<DeviceClock> clock = hardware.backend().clock().or(hardware.scorer()::clock);
            onBatch(what, where, clock, decoder.batch(), true, _ -> decoder.decode(0, 0));
        }
    }

    private void onBatch(
            String what, String where, Optional<DeviceClock> clock, Batch batch, boolean fetch, IntConsumer work) {
        measure(what, where, batch.capacity(), clock, (llr, count) -> {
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

    /** One call on a batch; returns the nanoseconds of it that were transfers. */
    private interface Call {
        long run(float[] llr, int count);
    }

    private void measure(String what, String where, int capacity, Optional<DeviceClock> clock, Call call) {
        double secondsPerWord = 0;
        for (Map.Entry<Integer, WordPool> entry : pools.entrySet()) {
            int count = entry.getKey();
            WordPool pool = entry.getValue();
            ObjectNode row = Bench.row(code, what, where).put("batch", count);
            if (count > capacity || secondsPerWord * count > LONGEST_CALL * bench.seconds()) {
                String tooLong = "a call would take too long; raise --seconds";
                bench.rows()
                        .accept(row.put(
                                "skipped", count > capacity ? "a batch holds " + capacity + " words" : tooLong));
                continue;
            }
            if (secondsPerWord * count < bench.seconds() / 4) {
                Race.warmUp(() -> 1 + call.run(pool.next(), count));
            }
            LongStream.Builder totals = LongStream.builder();
            LongStream.Builder transfers = LongStream.builder();
            long started = System.nanoTime();
            for (int calls = 0; calls < LEAST_CALLS || System.nanoTime() - started < bench.seconds() * 1e9; calls++) {
                float[] llr = pool.next();
                long before = System.nanoTime();
                long transfer = call.run(llr, count);
                totals.add(System.nanoTime() - before);
                transfers.add(transfer);
            }
            long[] sorted = totals.build().sorted().toArray();
            secondsPerWord = Arrays.stream(sorted).average().orElseThrow() / 1e9 / count;
            row.put("calls", sorted.length)
                    .put("p50_us", percentile(sorted, 0.5))
                    .put("p99_us", percentile(sorted, 0.99));
            double total = percentile(sorted, 0.5);
            double moved = percentile(transfers.build().sorted().toArray(), 0.5);
            double computed = Math.max(0, total - moved);
            if (clock.isPresent()) {
                List<DeviceClock.Times> times = new ArrayList<>();
                while (times.size() < Math.min(sorted.length, CLOCKED_CALLS)) {
                    times.add(clock.get().time(() -> call.run(pool.next(), count)));
                }
                computed = percentile(
                        times.stream()
                                .mapToLong(DeviceClock.Times::kernels)
                                .sorted()
                                .toArray(),
                        0.5);
                moved = percentile(
                        times.stream()
                                .mapToLong(DeviceClock.Times::transfers)
                                .sorted()
                                .toArray(),
                        0.5);
            }
            row.put("kernel_p50_us", computed)
                    .put("transfer_p50_us", moved)
                    .put("host_p50_us", Math.max(0, total - computed - moved));
            bench.rows().accept(row.put("words_per_second", 1 / secondsPerWord));
        }
    }

    private static double percentile(long[] sorted, double share) {
        return sorted[(int) Math.ceil(share * sorted.length) - 1] / 1e3;
    }
}
