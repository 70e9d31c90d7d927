package org.perm2vec.internal.backend.cuda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.perm2vec.internal.backend.Nvrtc;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.code.Groups;
import org.perm2vec.internal.io.Models;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.model.RankNetwork;
import org.perm2vec.internal.verify.Samples;

/**
 * Compiles every kernel with the real NVRTC, which needs no GPU, and inspects the result. scripts/check-cuda runs it; the table
 * that it prints is the one in docs/gpu.md.
 */
public final class KernelAudit {
    private static final List<String> CODES =
            List.of("bch:31,16", "bch:63,36", "bch:63,45", "bch:127,64", "bch:255,163");

    /** The limits of one multiprocessor, from the CUDA programming guide. All have 65,536 registers. */
    private record Architecture(int number, int warps, int blocks, int sharedKb) {
        int occupancy(int threads, int registers, int shared) {
            int blockWarps = threads / 32;
            int byRegisters = 65_536 / (Math.ceilDiv(registers, 8) * 256) / blockWarps;
            int byShared = sharedKb * 1024 / Math.max(1, Math.ceilDiv(shared + (number >= 80 ? 1024 : 0), 128) * 128);
            return 100
                    * blockWarps
                    * Math.min(Math.min(blocks, warps / blockWarps), Math.min(byRegisters, byShared))
                    / warps;
        }
    }

    private static final List<Architecture> ARCHITECTURES = List.of(
            new Architecture(75, 32, 16, 64),
            new Architecture(80, 64, 32, 164),
            new Architecture(89, 48, 24, 100),
            new Architecture(90, 64, 32, 228),
            new Architecture(120, 48, 24, 100));

    private static final Pattern KERNEL = Pattern.compile(
            "(?s)Function properties for (\\w+)\\D+(\\d+) bytes stack frame, (\\d+) bytes spill stores, (\\d+) bytes spill loads"
                    + ".*?Used (\\d+) registers([^\\n]*)");
    /** Without an explicit rounding mode, the assembler may fuse a multiplication and an addition. */
    private static final Pattern INEXACT = Pattern.compile(
            "\\S*\\.(approx|ftz|full)\\b\\S*|\\b(add|sub|mul|mad)\\.f32|\\bmad\\.r\\w\\.f32|\\bfma\\.(?!rp\\.f32)\\S*");

    private static final Map<String, Integer> KERNELS = Map.of(
            "preselection.cu",
            1,
            "batch.cu",
            12,
            "guess.cu",
            1,
            "decoder.cu",
            3,
            "scorer.cu",
            5,
            "fused.cu",
            2,
            "probe.cu",
            1,
            "sc.cu",
            2);

    private final Nvrtc thirteen;
    private final Nvrtc twelve;
    private final List<Runnable> audits = new ArrayList<>();
    private final List<String> rows = Collections.synchronizedList(new ArrayList<>());

    private KernelAudit(List<Nvrtc> compilers) {
        assertThat(compilers).map(String::valueOf).containsExactly("NVRTC 13.0", "NVRTC 12.9");
        thirteen = compilers.getFirst();
        twelve = compilers.getLast();
    }

    public static void main(String[] arguments) {
        new KernelAudit(Nvrtc.installed(System.err::println)).run();
    }

    /** Each compiles every kernel: the older one for the older GPUs. */
    private Nvrtc compilerFor(Architecture architecture) {
        return architecture.number() <= 80 ? twelve : thirteen;
    }

    private void run() {
        addBch();
        addAffine();
        addFused();
        addLdpc();
        for (String name : List.of("rm:1,4", "rm:3,7", "polar:1024,512")) {
            add(name + " sc", KernelSource.sc(Codes.named(name)), Session.BLOCK);
        }
        add("rm:3,7 crc batch", KernelSource.batch(Samples.code("rm:3,7 crc")), Session.BLOCK);
        add("any", KernelSource.probe(), Session.BLOCK);
        addInexactOptions();
        audits.parallelStream().forEach(Runnable::run);
        for (Nvrtc compiler : List.of(twelve, thirteen)) {
            System.out.println(compiler + " compiled every kernel for "
                    + ARCHITECTURES.stream()
                            .filter(architecture -> compilerFor(architecture).equals(compiler))
                            .map(architecture -> "sm_" + architecture.number())
                            .collect(Collectors.joining(", ")));
        }
        System.out.println("registers / shared bytes / occupancy, for those in turn:");
        rows.stream().sorted().forEach(System.out::println);
        System.out.println("no spills, and no inexact or unrequested fused arithmetic");
    }

    private static int threads(Code code) {
        return CudaSizes.of(BpSettings.sumProduct(code.h(), 1)).threads();
    }

    private void addBch() {
        for (String name :
                Stream.concat(CODES.stream(), Stream.of("bch:511,421")).toList()) {
            Code code = Codes.named(name);
            for (BpSettings.Rule rule : BpSettings.Rule.values()) {
                add(
                        name + " " + Names.of(rule),
                        KernelSource.block(code, Samples.settings(rule, code, 1)),
                        threads(code));
            }
            addWarp(name + " warp", code);
            add(name + " batch", KernelSource.batch(code), Session.BLOCK);
            add(name + " scorer", KernelSource.scorer(code, code.h()), Session.BLOCK);
        }
    }

    private void addAffine() {
        for (String name :
                Stream.concat(CODES.stream(), Stream.of("bch:1023,923")).toList()) {
            Code code = Groups.choose(Codes.named(name), "affine");
            add(name + " affine", KernelSource.preselection(code), Session.BLOCK);
            addWarp(name + " affine warp", code);
            if (code.motherLength() == 64 || code.motherLength() == 256) {
                audits.add(() -> checkArithmetic(KernelSource.batch(code)));
                add(name + " affine bp", KernelSource.block(code, BpSettings.sumProduct(code.h(), 1)), threads(code));
                add(name + " affine scorer", KernelSource.scorer(code, code.h()), Session.BLOCK);
            }
        }
    }

    private void addWarp(String module, Code code) {
        WarpShape.of(code.h()).ifPresent(shape -> add(module, KernelSource.warp(code, code.h(), shape), threads(code)));
    }

    private void addFused() {
        for (String name : List.of("bch:63,45", "bch:255,163")) {
            addFused(name, ModelKind.GPS);
            addFused(name, ModelKind.COMPACT);
        }
        addFused("bch:63,45 affine", ModelKind.COMPACT);
    }

    private void addFused(String name, ModelKind kind) {
        Code code = Samples.code(name);
        RankNetwork network =
                Models.bundled(code, kind, "bp").orElseThrow().ranker(code).network();
        add(name + " " + Names.of(kind), KernelSource.fused(code, FusedShape.of(network)), Session.BLOCK);
    }

    private void addLdpc() {
        Code code = Codes.named("nr-ldpc:132,66");
        for (BpSettings.Rule rule : List.of(BpSettings.Rule.BP, BpSettings.Rule.MIN_SUM)) {
            BpSettings flooding = Samples.settings(rule, code, 1);
            for (BpSettings settings : List.of(flooding, flooding.inLayers())) {
                String module = code.name() + (settings.layered() ? " layered " : " ") + Names.of(rule);
                add(
                        module,
                        KernelSource.block(code, settings),
                        CudaSizes.of(settings).threads());
                add(
                        module,
                        KernelSource.guess(code, settings),
                        CudaSizes.of(settings).threads());
            }
        }
    }

    /** The check of the arithmetic must be able to fail. */
    private void addInexactOptions() {
        Code code = Codes.named(CODES.getFirst());
        KernelSource sample = KernelSource.block(code, Samples.settings(BpSettings.Rule.WBP, code, 1));
        for (String option : List.of("--fmad=true", "--prec-div=false", "--ftz=true")) {
            List<String> options = sample.options().stream()
                    .map(given -> given.startsWith(option.substring(0, option.indexOf('='))) ? option : given)
                    .toList();
            audits.add(() -> assertThatThrownBy(
                            () -> checkArithmetic(new KernelSource(sample.name(), sample.headers(), options)))
                    .isInstanceOf(AssertionError.class));
        }
    }

    private void add(String module, KernelSource source, int bpThreads) {
        audits.add(() -> checkArithmetic(source));
        audits.add(() -> rows.addAll(compile(module, source, bpThreads)));
    }

    /** The requested fused operations are given a rounding that nothing else uses, so any others are the compiler's own. */
    private void checkArithmetic(KernelSource source) {
        for (Nvrtc compiler : List.of(twelve, thirteen)) {
            Nvrtc.Compiled ptx = source.with("-DFMA=__fmaf_ru").compile(compiler, "compute_80");
            assertThat(ptx.log())
                    .as("warnings on %s from %s", source.name(), compiler)
                    .isEmpty();
            assertThat(INEXACT.matcher(new String(ptx.image(), StandardCharsets.UTF_8))
                            .results()
                            .map(MatchResult::group)
                            .distinct())
                    .as("%s from %s", source.name(), compiler)
                    .isEmpty();
        }
    }

    private List<String> compile(String module, KernelSource source, int bpThreads) {
        Map<String, String> cells = new TreeMap<>();
        for (Architecture architecture : ARCHITECTURES) {
            Nvrtc compiler = compilerFor(architecture);
            Nvrtc.Compiled output =
                    source.with("--ptxas-options=-v").compile(compiler, compiler.target(architecture.number()));
            assertThat(output.image()).as("machine code").startsWith(0x7f, 'E', 'L', 'F');
            List<MatchResult> kernels = KERNEL.matcher(output.log()).results().toList();
            assertThat(kernels).as(output.log()).hasSize(KERNELS.get(source.name()));
            for (MatchResult kernel : kernels) {
                assertThat(List.of(kernel.group(2), kernel.group(3), kernel.group(4)))
                        .as("stack and spills of %s in %s", kernel.group(1), module)
                        .containsOnly("0");
                Matcher memory = Pattern.compile("(\\d+) bytes smem").matcher(kernel.group(6));
                int shared = memory.find() ? Integer.parseInt(memory.group(1)) : 0;
                int registers = Integer.parseInt(kernel.group(5));
                int occupancy = architecture.occupancy(
                        kernel.group(1).matches("bp|guess") ? bpThreads : 128, registers, shared);
                cells.merge(
                        kernel.group(1), " | " + registers + " / " + shared + " / " + occupancy + "%", String::concat);
            }
        }
        return cells.entrySet().stream()
                .map(row -> module + " " + row.getKey() + row.getValue())
                .toList();
    }
}
