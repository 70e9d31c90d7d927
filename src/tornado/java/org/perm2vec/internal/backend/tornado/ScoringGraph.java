package org.perm2vec.internal.backend.tornado;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.perm2vec.internal.backend.Demand;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.model.Dense;
import org.perm2vec.internal.model.Inputs;
import org.perm2vec.internal.model.Mixing;
import org.perm2vec.internal.model.RankNetwork;
import uk.ac.manchester.tornado.api.GridScheduler;
import uk.ac.manchester.tornado.api.KernelContext;
import uk.ac.manchester.tornado.api.TaskGraph;
import uk.ac.manchester.tornado.api.TornadoExecutionPlan;
import uk.ac.manchester.tornado.api.WorkerGrid;
import uk.ac.manchester.tornado.api.WorkerGrid2D;
import uk.ac.manchester.tornado.api.common.TornadoDevice;
import uk.ac.manchester.tornado.api.enums.DataTransferMode;
import uk.ac.manchester.tornado.api.enums.TornadoDeviceType;
import uk.ac.manchester.tornado.api.exceptions.TornadoExecutionPlanException;
import uk.ac.manchester.tornado.api.types.arrays.FloatArray;
import uk.ac.manchester.tornado.api.types.arrays.IntArray;

/**
 * Runs one network as one TornadoVM task graph. Its weights cross to the device once, and every batch reuses its plan.
 */
final class ScoringGraph {
    /** Compiled code is cached by the graph's name, so a new model needs a new one. */
    private static final AtomicInteger NUMBER = new AtomicInteger();

    static final int MOST_PAIRS = 1 << 18;
    /** Buffers have a copy on the host, and TornadoVM limits all that it allocates. */
    private static final long MOST_BYTES = 1L << 30;
    /** A CPU has no memory of its own, and is fastest when a batch stays in its cache. */
    private static final long CPU_BYTES = 32L << 20;

    /** The most pairs, and words, in one execution. */
    final int pairs;

    final int rows;
    final FloatArray llr;
    final IntArray words;
    final IntArray chosen;
    final IntArray call = new IntArray(3);
    final FloatArray scores;
    final IntArray best;

    private final String name = "score" + NUMBER.getAndIncrement();
    private final TaskGraph graph = new TaskGraph(name);
    private final GridScheduler scheduler = new GridScheduler();
    private final KernelContext context = new KernelContext();
    private final List<WorkerGrid> grids = new ArrayList<>();
    private final TornadoExecutionPlan plan;

    ScoringGraph(Code code, RankNetwork network, TornadoDevice device, Demand demand) {
        // An odd number of groups keeps the rows of a tile from sharing cache sets.
        pairs = (Math.ceilDiv(
                                Math.max(fitting(code, network, device, demand), Trials.longestRow(code)),
                                ScoringKernels.GROUP)
                        | 1)
                * ScoringKernels.GROUP;
        rows = Math.max(1, pairs / 16);
        llr = new FloatArray(rows * code.motherLength());
        words = new IntArray(pairs);
        chosen = new IntArray(pairs);
        best = new IntArray(pairs);
        graph.transferToDevice(DataTransferMode.EVERY_EXECUTION, llr, words, chosen, call);
        Mixing mixing = network.mixing();
        FloatArray x = inputs(code, network);
        if (mixing != null) {
            x = mix(mixing, multiply(mixing.soft(), x, 0), multiply(mixing.syndrome(), x, code.motherLength()));
        }
        for (int l = 0; l < network.layers().size(); l++) {
            Dense layer = network.layers().get(l);
            boolean last = l + 1 == network.layers().size();
            float[] bias = layer.bias();
            if (l == 0 && mixing != null) {
                bias = mixing.offsets().clone();
                for (int i = 0; i < bias.length; i++) {
                    bias[i] += layer.bias()[i % layer.outputs()];
                }
            }
            FloatArray sums = multiply(layer, x, 0);
            FloatArray biases = once(FloatArray.fromArray(bias));
            x = last ? new FloatArray(pairs) : activations(layer.outputs());
            graph.task(
                    next(layer.outputs()),
                    ScoringKernels::activate,
                    context,
                    sums,
                    biases,
                    chosen,
                    x,
                    bias.length > layer.outputs() ? layer.outputs() : 0,
                    last ? 1f : network.slope(),
                    pairs);
        }
        scores = x;
        graph.task(next(1), ScoringKernels::top, context, scores, chosen, call, best);
        graph.transferToHost(DataTransferMode.EVERY_EXECUTION, scores, best);
        plan = new TornadoExecutionPlan(graph.snapshot());
        plan.withDevice(device).withGridScheduler(scheduler);
    }

    /** The number of pairs whose activations fit a worker's share of the device's memory, or that the whole job has. */
    private static int fitting(Code code, RankNetwork network, TornadoDevice device, Demand demand) {
        long features = 2L * Inputs.count(network.graph())
                + network.allLayers().stream()
                        .mapToLong(layer -> layer.inputs() + layer.outputs() + 2L * ScoringKernels.TILE_OUTPUTS)
                        .sum();
        // Each worker may have two scorers, and others may use the device too.
        long share = Math.min(device.getMaxGlobalMemory() / 2, MOST_BYTES) / (2L * demand.threads());
        long bytes = device.getDeviceType() == TornadoDeviceType.CPU
                ? CPU_BYTES
                : Math.min(share, device.getMaxAllocMemory());
        return (int) Math.min(
                Math.min(bytes / 4.0 / features, MOST_PAIRS), (double) demand.words() * Trials.longestRow(code));
    }

    private FloatArray inputs(Code code, RankNetwork network) {
        boolean compact = network.mixing() == null;
        ParityCheck h = network.graph();
        char[] table = code.permutations().deviceTable();
        IntArray permutations = constant(IntStream.range(0, table.length).map(i -> table[i]));
        IntArray rowStart = constant(IntStream.rangeClosed(0, h.rows()).map(h::rowStart));
        IntArray columns = constant(IntStream.range(0, h.ones()).map(h::column));
        IntArray partner = constant(IntStream.concat(Arrays.stream(h.owningRows()), Arrays.stream(h.ownColumns())));
        FloatArray permuted = activations(h.n());
        FloatArray signs = activations(h.rows());
        FloatArray x = activations(Inputs.count(network.graph()));
        if (code.permutations().degree() > 0) {
            graph.task(
                    next(h.n()),
                    ScoringKernels::gatherAffine,
                    context,
                    llr,
                    words,
                    chosen,
                    permutations,
                    permuted,
                    code.permutations().degree(),
                    pairs);
        } else {
            graph.task(
                    next(h.n()),
                    ScoringKernels::gather,
                    context,
                    llr,
                    words,
                    chosen,
                    permutations,
                    permuted,
                    h.n(),
                    pairs);
        }
        graph.task(next(h.rows()), ScoringKernels::syndrome, context, permuted, rowStart, columns, signs, pairs);
        graph.task(
                next(Inputs.count(network.graph())),
                ScoringKernels::inputs,
                context,
                permuted,
                signs,
                partner,
                x,
                h.n(),
                compact ? 1 : 0,
                pairs);
        return x;
    }

    private FloatArray mix(Mixing mixing, FloatArray soft, FloatArray syndrome) {
        int features = mixing.parts().size() * mixing.width();
        FloatArray embeddings = once(FloatArray.fromArray(mixing.embeddings()));
        IntArray parts = constant(Arrays.stream(mixing.partTable()));
        FloatArray h = activations(features);
        graph.task(
                next(features),
                ScoringKernels::mixParts,
                context,
                embeddings,
                soft,
                syndrome,
                chosen,
                parts,
                h,
                mixing.width(),
                pairs);
        return h;
    }

    private FloatArray multiply(Dense layer, FloatArray x, int first) {
        int tiles = Math.ceilDiv(layer.inputs(), ScoringKernels.TILE_INPUTS);
        int blocks = Math.ceilDiv(layer.outputs(), ScoringKernels.TILE_OUTPUTS);
        FloatArray weights = new FloatArray(blocks * tiles * ScoringKernels.GROUP);
        for (int o = 0; o < layer.outputs(); o++) {
            for (int i = 0; i < layer.inputs(); i++) {
                int at = o / ScoringKernels.TILE_OUTPUTS * tiles * ScoringKernels.GROUP
                        + i * ScoringKernels.TILE_OUTPUTS
                        + o % ScoringKernels.TILE_OUTPUTS;
                weights.set(at, layer.weights()[o * layer.inputs() + i]);
            }
        }
        once(weights);
        FloatArray y = activations(layer.outputs());
        graph.task(next(blocks), ScoringKernels::dense, context, x, weights, y, first, layer.inputs(), pairs);
        return y;
    }

    /** A buffer that stays on the device. Its spare rows take what a last, partial block of outputs writes. */
    private FloatArray activations(int features) {
        return once(new FloatArray((features + ScoringKernels.TILE_OUTPUTS) * pairs));
    }

    private IntArray constant(IntStream values) {
        return once(IntArray.fromArray(values.toArray()));
    }

    private <T> T once(T array) {
        graph.transferToDevice(DataTransferMode.FIRST_EXECUTION, array);
        return array;
    }

    /** Names the next task, and gives it a grid of pairs by {@code height}. */
    private String next(int height) {
        WorkerGrid grid = new WorkerGrid2D(pairs, height);
        grid.setLocalWork(ScoringKernels.GROUP, 1, 1);
        String task = "t" + grids.size();
        grids.add(grid);
        scheduler.addWorkerGrid(name + "." + task, grid);
        return task;
    }

    /** Runs on the first {@code used} pairs. Those that fill up the last group hold stale but valid entries. */
    void execute(int used) {
        for (WorkerGrid grid : grids) {
            grid.setGlobalWork(
                    (long) Math.ceilDiv(used, ScoringKernels.GROUP) * ScoringKernels.GROUP, grid.getGlobalWork()[1], 1);
        }
        plan.execute();
    }

    void close() throws TornadoExecutionPlanException {
        plan.close();
    }
}
