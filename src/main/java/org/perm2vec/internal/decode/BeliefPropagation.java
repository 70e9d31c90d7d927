package org.perm2vec.internal.decode;

import static org.perm2vec.internal.base.BadInputException.require;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.PathRunner;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.base.Registry;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Graphs;
import org.perm2vec.internal.code.Group;
import org.perm2vec.internal.code.Ldpc;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.BpWeights;
import org.perm2vec.internal.option.Choices;
import org.perm2vec.internal.option.Option;
import org.perm2vec.internal.option.Options;

/**
 * BP on a graph whose rows are checks of the code. With several graphs it is multiple-bases BP: each path runs on each.
 *
 * @param graphs the settings for each graph, which differ in nothing else
 * @param soft whether its posterior LLRs are wanted, which {@link Posteriors} computes
 */
public record BeliefPropagation(Code code, List<BpSettings> graphs, boolean soft) implements Constituent {
    private static final Option<Integer> LDPC_ITERATIONS = Options.ITERATIONS.byDefault(50);

    public BeliefPropagation(Code code, BpSettings settings) {
        this(code, List.of(settings), false);
    }

    static Constituent parse(DecoderRequest request, Registry.Spelling name) {
        Code code = request.code();
        int iterations = request.take(code.structure() instanceof Ldpc ? LDPC_ITERATIONS : Options.ITERATIONS);
        BpSettings.Rule rule = Names.parse(BpSettings.Rule.class, name.text(), Options.DECODER);
        float scale = rule == BpSettings.Rule.MIN_SUM ? request.take(Options.MIN_SUM_SCALE) : 1;
        boolean layered = request.take(Options.SCHEDULE).equals("layered");
        boolean soft = request.choices.is(Options.OUTPUT, "llr");
        if (rule == BpSettings.Rule.WBP) {
            requireFloodingOnOwnMatrix(request.choices);
            return new BeliefPropagation(
                    code, List.of(BpSettings.weighted(code.h(), iterations, request.bpWeights())), soft);
        }
        List<BpSettings> graphs = request.graphs().stream()
                .map(graph -> new BpSettings(graph, rule, layered, iterations, true, scale, BpWeights.ones(graph)))
                .toList();
        return new BeliefPropagation(code, graphs, soft);
    }

    /** Refuses the options that weighted BP cannot take, in decoding and in training. */
    public static void requireFloodingOnOwnMatrix(Choices choices) {
        for (Option<?> option : List.of(Options.SCHEDULE, Options.GRAPH, Options.DROP_CHECK)) {
            require(
                    !choices.changes(option),
                    option + " is for bp and min-sum; the weights of wbp belong to flooding on the code's own matrix");
        }
    }

    BpSettings.Rule rule() {
        return graphs.getFirst().rule();
    }

    @Override
    public String name() {
        return Names.of(rule());
    }

    @Override
    public double work() {
        double edges = graphs.stream()
                .mapToDouble(one -> (double) one.graph().ones() * one.iterations())
                .sum();
        return edges * (soft ? 100 : rule() == BpSettings.Rule.WBP ? 30 : 12);
    }

    @Override
    public int runsOnPath() {
        return graphs.size();
    }

    @Override
    public HostDecoder onHost(Kernels kernels) {
        return new KernelDecoder(code, kernels, this::runner);
    }

    @Override
    public Optional<PathRunner> kernel(Batch batch) {
        return soft ? Optional.empty() : Optional.of(runner(batch));
    }

    private PathRunner runner(Batch batch) {
        List<PathRunner> runners = graphs.stream().map(batch::bp).toList();
        return runners.size() == 1 ? runners.getFirst() : new InTurn(runners);
    }

    /**
     * Runs BP on each of several graphs. A trial's label says whether any of the runs returned the word that was sent.
     */
    private record InTurn(List<PathRunner> runners) implements PathRunner {
        @Override
        public void attempt(Trials trials) {
            runners.forEach(runner -> runner.attempt(trials));
        }

        @Override
        public void label(Trials trials, byte[] labels) {
            byte[] own = new byte[trials.rows() * trials.labelBytes()];
            Arrays.fill(labels, 0, own.length, (byte) 0);
            for (PathRunner runner : runners) {
                runner.label(trials, own);
                for (int i = 0; i < own.length; i++) {
                    labels[i] |= own[i];
                }
            }
        }
    }

    @Override
    public Tier tier() {
        return soft ? Tier.VECTOR : Tier.CUDA;
    }

    /** Weights tell the edges apart, and so break the graph's symmetry. */
    @Override
    public boolean isChangedBy(Group group) {
        return rule() == BpSettings.Rule.WBP
                || !Graphs.arePreserved(
                        graphs.stream().map(BpSettings::graph).toList(),
                        graphs.getFirst().layered(),
                        group);
    }

    /** Posteriors must keep the scale of the values that they came from. */
    @Override
    public Rescaling rescaling() {
        return soft
                ? Rescaling.NONE
                : switch (rule()) {
                    case BP -> Rescaling.NONE;
                    case WBP -> Rescaling.IF_SATURATED;
                    case MIN_SUM -> Rescaling.ALWAYS;
                };
    }

    @Override
    public boolean needsTrueLlrs() {
        return rule() != BpSettings.Rule.MIN_SUM;
    }
}
