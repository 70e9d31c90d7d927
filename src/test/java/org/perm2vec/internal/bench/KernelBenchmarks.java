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
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.Decisions;
import org.perm2vec.internal.backend.PathRunner;
import org.perm2vec.internal.backend.Scorer;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.backend.cpu.CpuBackend;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.channel.Transmitter;
import org.perm2vec.internal.channel.WordStream;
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

    private WordStream channel;
    private Transmitter transmitter;
    private float[] llr;
    private PackedWords sent;
    private Batch batch;
    private PathRunner sumProduct;
    private PathRunner weighted;
    private PathRunner minSum;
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
        channel = WordStream.of(code, 4, 1);
        transmitter = Kernels.fastest().transmitter(code);
        llr = new float[COUNT * code.motherLength()];
        sent = PackedWords.zeros(COUNT, code.motherLength());
        noise();
        batch = CpuBackend.fastest(1).open(code, 0);
        sumProduct = batch.bp(BpSettings.sumProduct(code.h(), 5).withoutEarlyStop());
        weighted = batch.bp(
                BpSettings.weighted(code.h(), 5, BpWeights.ones(code.h())).withoutEarlyStop());
        minSum = batch.bp(BpSettings.minSum(code.h(), 5, 0.75f).withoutEarlyStop());
        batch.load(llr, COUNT);
        network = Samples.network(code, 80, List.of(160, 80, 40));
        classifier = Kernels.fastest().open(code, network, 0);
        screen = Kernels.fastest().open(code, Samples.network(code, 0, List.of()), 0);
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

    private Decisions decode(PathRunner bp) {
        batch.load(llr, COUNT);
        bp.attempt(identity);
        return batch.decisions();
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
        screen.score(batch, pairs, scores);
        return scores;
    }

    /** The whole classifier: features, products and activations. */
    @Benchmark
    public float[] classifier() {
        classifier.score(batch, pairs, scores);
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
