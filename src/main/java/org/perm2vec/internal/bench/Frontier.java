package org.perm2vec.internal.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.cpu.CpuBackend;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Cleanup;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.decode.DecoderChoice;
import org.perm2vec.internal.decode.Ensemble;
import org.perm2vec.internal.decode.Hardware;
import org.perm2vec.internal.decode.ModelChoice;
import org.perm2vec.internal.decode.Recipe;
import org.perm2vec.internal.decode.Selection;
import org.perm2vec.internal.simulate.Plan;
import org.perm2vec.internal.simulate.Point;
import org.perm2vec.internal.simulate.Sampling;
import org.perm2vec.internal.simulate.Simulation;

/** Error rate against time per word, for every decoder that a code allows. Times are for one worker, taken side by side. */
public final class Frontier {
    private static final int BATCH = 1024;
    /** Batches shrink for decoders that need more multiply-adds than this for one. */
    private static final double BATCH_WORK = 4e9;

    private Frontier() {}

    public static void run(Bench bench, Code code, long errors, long maxWords, Monitor monitor) throws IOException {
        List<Recipe> recipes = recipes(code, monitor);
        List<Ensemble> decoders = new ArrayList<>();
        double[] seconds;
        try {
            List<LongSupplier> jobs = new ArrayList<>();
            for (Recipe recipe : recipes) {
                Ensemble decoder = new Ensemble(recipe, hardware(bench, recipe), 0);
                decoders.add(decoder);
                int count = Math.clamp(
                        (long) (BATCH_WORK / recipe.workPerWord()),
                        1,
                        Math.min(BATCH, decoder.engine().capacity()));
                WordPool pool = new WordPool(code, bench, count, false);
                jobs.add(() -> {
                    decoder.engine().load(pool.next(), count);
                    decoder.decode(0, 0);
                    decoder.decisions();
                    return count;
                });
            }
            monitor.note("timing " + recipes.size() + " decoders");
            seconds = Race.secondsPerUnit(jobs, bench.seconds());
        } finally {
            Cleanup.all(
                    decoders.stream().<Runnable>map(decoder -> decoder::close).toList());
        }
        for (int i = 0; i < recipes.size(); i++) {
            Recipe recipe = recipes.get(i);
            Hardware hardware = hardware(bench, recipe);
            Point point = Simulation.of(
                            new Plan(
                                    recipe,
                                    List.of(bench.ebn0Db()),
                                    bench.seed(),
                                    Sampling.STRATIFIED,
                                    errors,
                                    maxWords),
                            hardware)
                    .getFirst();
            String family = recipe.bp() == null
                    ? Names.of(recipe.finisher().kind())
                    : recipe.label().replaceAll(" top.*|, post.*", "");
            bench.rows()
                    .accept(Bench.row(code, recipe.label(), hardware.backend().name())
                            .put("family", family)
                            .put("us_per_word", 1e6 * seconds[i])
                            .put("fer", point.fer().value())
                            .put("fer_low", point.fer().low())
                            .put("fer_high", point.fer().high())
                            .put("ber", point.ber().value()));
        }
    }

    private static Hardware hardware(Bench bench, Recipe recipe) {
        if (recipe.bp() == null) {
            return Hardware.cpu(Runtime.getRuntime().availableProcessors());
        }
        Backend backend = bench.backends().getLast();
        return new Hardware(
                backend,
                bench.scorers().stream()
                        .filter(scorer -> scorer.name().equals("cublas") && !(backend instanceof CpuBackend))
                        .findFirst()
                        .orElse(bench.scorers().getFirst()));
    }

    private static List<Recipe> recipes(Code code, Monitor monitor) {
        List<DecoderChoice> choices = new ArrayList<>();
        Stream.of("bp", "min-sum", "wbp", "algebraic", "osd:0", "osd:1", "osd:2")
                .forEach(decoder -> choices.add(DecoderChoice.of(decoder, Selection.NONE, 1, null)));
        IntStream.of(5, 20).forEach(top -> choices.add(DecoderChoice.of("bp", Selection.RANDOM, top, null)));
        IntStream.of(1, 5).forEach(top -> choices.add(DecoderChoice.of("bp", Selection.GPS, top, null)));
        for (String decoder : List.of("bp", "wbp")) {
            IntStream.of(1, 5).forEach(top -> choices.add(DecoderChoice.of(decoder, Selection.COMPACT, top, null)));
        }
        choices.add(DecoderChoice.of("bp", Selection.ALL, 1, null));
        choices.add(DecoderChoice.of("bp", Selection.ADAPTIVE, 1, null));
        choices.add(DecoderChoice.of("bp", Selection.ADAPTIVE, 1, "osd:2"));
        List<Recipe> recipes = new ArrayList<>();
        for (DecoderChoice choice : choices) {
            try {
                recipes.add(choice.recipe(new ModelChoice(code, List.of())));
            } catch (BadInputException e) {
                monitor.note("left out: " + e.getMessage());
            }
        }
        return recipes;
    }
}
