package org.perm2vec.internal.bench;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.bytedeco.javacpp.FloatPointer;
import org.bytedeco.openblas.global.openblas_nolapack;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.Decisions;
import org.perm2vec.internal.backend.Engine;
import org.perm2vec.internal.backend.Scorer;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.backend.cpu.CpuBackend;
import org.perm2vec.internal.backend.cpu.CpuScoring;
import org.perm2vec.internal.channel.Awgn;
import org.perm2vec.internal.channel.Transmitter;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.BpWeights;
import org.perm2vec.internal.model.Dense;
import org.perm2vec.internal.model.RankNetwork;
import org.perm2vec.internal.verify.Samples;

/** JMH benchmarks of the hot kernels, in nanoseconds a word, run or pass. scripts/jmh runs them. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(KernelBenchmarks.COUNT)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(1)
public class KernelBenchmarks {
    static final int COUNT = 4096;
    private static final int PERMUTATIONS = 16;

    /** JMH splits parameters at commas, so a hyphen stands for the comma. */
    @Param("bch:63-45")
    public String name;

    private Awgn channel;
    private Transmitter transmitter;
    private float[] llr;
    private long[] sent;
    private Engine sumProduct;
    private Engine weighted;
    private Engine minSum;
    private RankNetwork network;
    private Scorer classifier;
    private Scorer screen;
    private Trials identity;
    private Trials pairs;
    private final float[] scores = new float[COUNT];
    private FloatPointer[] operands;

    @Setup
    public void setUp() {
        Code code = Codes.named(name.replace('-', ','));
        channel = Awgn.of(code, 4, 1);
        transmitter = Transmitter.fastest(code);
        llr = new float[COUNT * code.n()];
        sent = new long[COUNT * code.stride()];
        noise();
        Backend cpu = CpuBackend.fastest(1);
        sumProduct = cpu.open(code, BpSettings.sumProduct(5).withoutEarlyStop(), 0);
        weighted =
                cpu.open(code, BpSettings.weighted(5, BpWeights.ones(code.h())).withoutEarlyStop(), 0);
        minSum = cpu.open(code, BpSettings.minSum(5, 0.75f).withoutEarlyStop(), 0);
        sumProduct.load(llr, COUNT);
        network = Samples.network(code, 80, List.of(160, 80, 40));
        classifier = CpuScoring.fastest().open(code, network, 0);
        screen = CpuScoring.fastest().open(code, Samples.network(code, 0, List.of()), 0);
        identity = Trials.shared(Trials.range(COUNT), COUNT, new int[] {0});
        pairs = Trials.shared(identity.words(), COUNT / PERMUTATIONS, Trials.range(PERMUTATIONS));
        openblas_nolapack.blas_set_num_threads(1);
        float[] values = new float[COUNT * network.widest()];
        Arrays.fill(values, 0.01f);
        operands = new FloatPointer[] {new FloatPointer(values), new FloatPointer(values), new FloatPointer(values)};
    }

    @Benchmark
    public float[] noise() {
        transmitter.transmit(channel, 0, COUNT, sent, llr);
        return llr;
    }

    private Decisions decode(Engine engine) {
        engine.load(llr, COUNT);
        engine.attempt(identity);
        return engine.decisions();
    }

    @Benchmark
    public Decisions sumProduct() {
        return decode(sumProduct);
    }

    @Benchmark
    public Decisions weightedBp() {
        return decode(weighted);
    }

    @Benchmark
    public Decisions minSum() {
        return decode(minSum);
    }

    @Benchmark
    public float[] screen() {
        screen.score(sumProduct, pairs, scores);
        return scores;
    }

    /** The whole classifier: features, products and activations. */
    @Benchmark
    public float[] classifier() {
        classifier.score(sumProduct, pairs, scores);
        return scores;
    }

    /** The classifier's matrix products alone, by OpenBLAS on one thread. */
    @Benchmark
    public FloatPointer classifierShapesByOpenBlas() {
        for (Dense layer : network.allLayers()) {
            openblas_nolapack.cblas_sgemm(
                    openblas_nolapack.CblasRowMajor,
                    openblas_nolapack.CblasNoTrans,
                    openblas_nolapack.CblasTrans,
                    COUNT,
                    layer.outputs(),
                    layer.inputs(),
                    1,
                    operands[0],
                    layer.inputs(),
                    operands[1],
                    layer.inputs(),
                    0,
                    operands[2],
                    layer.outputs());
        }
        return operands[2];
    }
}
