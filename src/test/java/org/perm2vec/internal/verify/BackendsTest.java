package org.perm2vec.internal.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.Fixtures;
import org.perm2vec.internal.Slow;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.Demand;
import org.perm2vec.internal.backend.Provider;
import org.perm2vec.internal.backend.ScorerBackend;
import org.perm2vec.internal.backend.UnavailableException;
import org.perm2vec.internal.backend.cpu.CpuBackend;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.simd.Simd;

/** The cases of {@code perm2vec verify}, on whatever hardware is present. */
class BackendsTest {
    private static <T> T present(Supplier<T> open) {
        try {
            return open.get();
        } catch (UnavailableException e) {
            Fixtures.assume(false, e.getMessage());
            throw e;
        }
    }

    private static <T> Stream<DynamicTest> tests(List<Case<T>> cases, T subject) {
        return cases.stream()
                .map(one ->
                        DynamicTest.dynamicTest(one.name(), () -> one.check().accept(subject)));
    }

    private static List<Case<Backend>> kernelCases() {
        return Stream.concat(new BpCases(2).all().stream(), new ScCases(2).all().stream())
                .toList();
    }

    @TestFactory
    Stream<DynamicTest> cpu() {
        assertThat(Simd.available()).isTrue();
        return Stream.concat(
                tests(kernelCases(), CpuBackend.fastest(1)),
                tests(new ScorerCases(CpuBackend.fastest(1), 2).all(), Kernels.fastest()));
    }

    @TestFactory
    Stream<DynamicTest> cuda() {
        Backend gpus = present(() -> Provider.cuda().backend(Demand.ALL));
        return Stream.concat(
                tests(kernelCases(), gpus),
                tests(new ScorerCases(gpus, 2).all(), Provider.cuda().scorer("cuda", Demand.ALL)));
    }

    @TestFactory
    Stream<DynamicTest> cublas() {
        ScorerBackend scorers = present(() -> Provider.cuda().scorer("cublas", Demand.ALL));
        return tests(new ScorerCases(Provider.cuda().backend(Demand.ALL), 2).all(), scorers);
    }

    @TestFactory
    Stream<DynamicTest> tornado() {
        return tests(
                new ScorerCases(CpuBackend.fastest(1), 2).all(),
                present(() -> Provider.tornado().scorer("tornado", Demand.ALL)));
    }

    @ParameterizedTest
    @ValueSource(ints = {128, 256, 512})
    @Slow
    void everyVectorWidthGivesTheSameBits(int bits) throws IOException {
        Fixtures.assume(bits <= Simd.bits(), "this CPU has no " + bits + "-bit vectors");
        // With the bounds checks on, a vector that overruns an array fails.
        Cli run = Cli.fork(
                        List.of(
                                "-D" + Simd.WIDTH_PROPERTY + "=" + bits,
                                "-Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=2"),
                        "verify --backend cpu --scorer cpu")
                .ok();
        assertThat(run.out()).contains(bits + "-bit vectors", " 0 failed");
    }

    @Test
    void withoutTheVectorApiScalarCodeSaysSoAndAgrees() throws IOException {
        String line = "simulate --code bch:31,16 --select random --top 3 --ebn0 3 --backend cpu --json";
        ProcessBuilder plain = Cli.process(List.of(), line);
        plain.command().remove("@scripts/jvm.options");
        Cli scalar = Cli.finish(plain.start());
        assertThat(scalar.err()).contains("scalar code", "--add-modules jdk.incubator.vector");
        assertThat(scalar.counts()).isEqualTo(Cli.run(line).counts());
    }

    @ParameterizedTest
    @ValueSource(strings = {"-XX:TieredStopAtLevel=1", "-XX:TieredStopAtLevel=3", "-Xint"})
    @Slow
    void withoutTheOptimisingJitScalarCodeSaysSoAndAgrees(String flag) throws IOException {
        String line = "simulate --code bch:15,7 --select random --ebn0 3 --errors 20 --backend cpu --json";
        Cli scalar = Cli.fork(List.of(flag), line);
        assertThat(scalar.err()).contains("scalar code", "JIT");
        assertThat(scalar.json().path("backend").asText()).contains("scalar");
        assertThat(scalar.counts()).isEqualTo(Cli.run(line).counts());
    }

    @Test
    void theCasesCatchAWrongBackEnd() {
        Backend cpu = CpuBackend.fastest(1);
        Code code = Codes.named("bch:31,16");
        List<int[]> backwards = IntStream.range(0, 155)
                .mapToObj(code.permutations()::get)
                .toList()
                .reversed();
        Backend otherGroup = (Backend) Proxy.newProxyInstance(
                Backend.class.getClassLoader(),
                new Class<?>[] {Backend.class},
                (_, method, _) -> method.getName().equals("open") ? cpu.open(code.withList(backwards), 0) : (Object) 2);
        assertThatThrownBy(() -> new BpCases(2).all().getFirst().check().accept(otherGroup))
                .isInstanceOf(Case.Mismatch.class)
                .hasMessageContaining("differ from the reference");
    }
}
