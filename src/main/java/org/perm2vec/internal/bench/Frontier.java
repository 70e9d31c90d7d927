package org.perm2vec.internal.bench;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.ScorerBackend;
import org.perm2vec.internal.backend.cpu.CpuBackend;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Cleanup;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.code.Bch;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Groups;
import org.perm2vec.internal.code.Ldpc;
import org.perm2vec.internal.code.Polar;
import org.perm2vec.internal.decode.Configuration;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.decode.Decoders;
import org.perm2vec.internal.decode.Hardware;
import org.perm2vec.internal.decode.Receiver;
import org.perm2vec.internal.decode.Worker;
import org.perm2vec.internal.option.Options;
import org.perm2vec.internal.option.Sampling;
import org.perm2vec.internal.simulate.Plan;
import org.perm2vec.internal.simulate.Point;
import org.perm2vec.internal.simulate.Simulator;

/**
 * Error rate against time per word, for every decoder that a code allows. Times are for one worker, taken side by side.
 */
public final class Frontier {
    private static final int BATCH = 1024;
    /** Batches shrink for decoders that need more multiply-adds than this for one. */
    private static final double BATCH_WORK = 4e9;

    private Frontier() {}

    public static void run(Bench bench, Code code, long errors, long maxWords, Monitor monitor) throws IOException {
        List<DecoderSpec> specs = specs(code, monitor);
        List<Race.Timing> timings;
        try (Cleanup releases = new Cleanup()) {
            List<LongSupplier> jobs = new ArrayList<>();
            for (DecoderSpec spec : specs) {
                Worker worker = Worker.open(hardware(bench, spec), spec.code(), 0);
                releases.add(worker::close);
                Receiver decoder = Receiver.on(worker, spec);
                int count = Math.clamp(
                        (long) (BATCH_WORK / spec.workPerWord()),
                        1,
                        Math.min(BATCH, decoder.batch().capacity()));
                WordPool pool = new WordPool(spec.code(), bench, count, false);
                jobs.add(() -> {
                    decoder.batch().load(pool.next(), count);
                    decoder.decode(0, 0);
                    decoder.batch().decisions();
                    return count;
                });
            }
            monitor.note("timing " + specs.size() + " decoders");
            timings = Race.secondsPerUnit(jobs, bench.seconds());
        }
        for (int i = 0; i < specs.size(); i++) {
            DecoderSpec spec = specs.get(i);
            Hardware hardware = hardware(bench, spec);
            Plan plan = Plan.of(
                    spec,
                    bench.point(),
                    bench.seed(),
                    code.isPunctured() ? Sampling.PLAIN : Sampling.STRATIFIED,
                    errors,
                    maxWords);
            Point point = Simulator.of(plan, hardware, null, Monitor.SILENT).getFirst();
            String family = spec.label().replaceAll(" top.*|, post.*|:.*", "");
            ObjectNode row = Bench.row(code, spec.label(), hardware.backend().name());
            row.put("family", family)
                    .put("us_per_word", 1e6 * timings.get(i).seconds())
                    .put("steady", timings.get(i).steady());
            bench.rows()
                    .accept(point.fer().addTo(row, "fer").put("ber", point.ber().value()));
        }
    }

    private static Hardware hardware(Bench bench, DecoderSpec spec) {
        if (!spec.hasCudaKernel()) {
            return Hardware.cpu(Runtime.getRuntime().availableProcessors());
        }
        Backend backend = bench.backends().getLast();
        Stream<ScorerBackend> beside =
                bench.scorers().stream().filter(scorer -> scorer.readsGpuWords() && !(backend instanceof CpuBackend));
        return new Hardware(backend, beside.findFirst().orElse(bench.scorers().getFirst()));
    }

    private static List<DecoderSpec> specs(Code code, Monitor monitor) {
        List<Configuration> candidates = new ArrayList<>();
        // The decoders without BP have no use for a bit that is not sent.
        Code plain = Groups.withoutParityBit(code);
        if (Polar.of(code).isPresent()) {
            Stream.of("sc", "scl:8", "scl:32")
                    .forEach(decoder -> candidates.add(Configuration.of(code, decoder, "none", 1)));
            for (String select : List.of("random", "greedy")) {
                IntStream.of(4, 16).forEach(top -> candidates.add(Configuration.of(code, "sc", select, top)));
            }
            candidates.add(Configuration.of(code, "sc", "adaptive", 1));
        }
        Stream.of("bp", "min-sum", "wbp", "algebraic", "osd:0", "osd:1", "osd:2", "near-ml")
                .forEach(decoder -> candidates.add(Configuration.of(plain, decoder, "none", 1)));
        if (code.structure() == null || code.structure() instanceof Ldpc) {
            Stream.of("bp", "min-sum")
                    .forEach(decoder -> candidates.add(
                            Configuration.of(code, decoder, "none", 1).with(Options.SCHEDULE, "layered")));
            IntStream.of(16, 64).forEach(top -> candidates.add(Configuration.of(code, "min-sum", "guess", top)));
        }
        IntStream.of(5, 20).forEach(top -> candidates.add(Configuration.of(code, "bp", "random", top)));
        IntStream.of(1, 5).forEach(top -> candidates.add(Configuration.of(code, "bp", "gps", top)));
        for (String decoder : List.of("bp", "wbp")) {
            IntStream.of(1, 5).forEach(top -> candidates.add(Configuration.of(code, decoder, "compact", top)));
        }
        if (code.permutations().isListable()) {
            candidates.add(Configuration.of(code, "bp", "all", 1));
        }
        candidates.add(Configuration.of(code, "bp", "adaptive", 1));
        candidates.add(Configuration.of(code, "bp", "adaptive", 1).with(Options.POST, "osd:2"));
        if (code.structure() instanceof Bch) {
            Code affine = Groups.choose(code, "affine");
            IntStream.of(1, 5).forEach(top -> candidates.add(Configuration.of(affine, "bp", "compact", top)));
            candidates.add(Configuration.of(affine, "bp", "adaptive", 1));
        }
        List<DecoderSpec> specs = new ArrayList<>();
        Set<String> leftOut = new LinkedHashSet<>();
        for (Configuration candidate : candidates) {
            try {
                specs.add(Decoders.of(candidate));
            } catch (BadInputException e) {
                leftOut.add("left out: " + e.getMessage());
            }
        }
        leftOut.forEach(monitor::note);
        return specs;
    }
}
