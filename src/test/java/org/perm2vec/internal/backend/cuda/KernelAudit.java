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
import java.util.stream.Stream;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.code.Groups;
import org.perm2vec.internal.model.BpSettings;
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
    private static final Pattern INEXACT =
            Pattern.compile("\\S*\\.(approx|ftz|full)\\b\\S*|\\b(add|sub|mul|mad)\\.f32|\\bmad\\.r\\w\\.f32");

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
            "probe.cu",
            1,
            "sc.cu",
            2);

    private KernelAudit() {}

    public static void main(String[] arguments) {
        List<Runnable> audits = new ArrayList<>();
        List<String> rows = Collections.synchronizedList(new ArrayList<>());
        for (String name :
                Stream.concat(CODES.stream(), Stream.of("bch:511,421")).toList()) {
            Code code = Codes.named(name);
            int threads = CudaSizes.of(BpSettings.sumProduct(code.h(), 1)).threads();
            for (BpSettings.Rule rule : BpSettings.Rule.values()) {
                KernelSource source = KernelSource.block(code, Samples.settings(rule, code, 1));
                audits.add(() -> checkArithmetic(source));
                audits.add(() -> rows.addAll(compile(name + " " + Names.of(rule), source, threads)));
            }
            WarpShape.of(code.h())
                    .map(shape -> KernelSource.warp(code, code.h(), shape))
                    .ifPresent(source -> {
                        audits.add(() -> checkArithmetic(source));
                        audits.add(() -> rows.addAll(compile(name + " warp", source, threads)));
                    });
            audits.add(() -> checkArithmetic(KernelSource.batch(code)));
            audits.add(() -> rows.addAll(compile(name + " batch", KernelSource.batch(code), threads)));
            audits.add(() -> rows.addAll(compile(name + " scorer", KernelSource.scorer(code, code.h()), threads)));
        }
        for (String name :
                Stream.concat(CODES.stream(), Stream.of("bch:1023,923")).toList()) {
            Code code = Groups.choose(Codes.named(name), "affine");
            int threads = CudaSizes.of(BpSettings.sumProduct(code.h(), 1)).threads();
            audits.add(() -> checkArithmetic(KernelSource.preselection(code)));
            audits.add(() -> rows.addAll(compile(name + " affine", KernelSource.preselection(code), threads)));
            WarpShape.of(code.h())
                    .ifPresent(shape -> audits.add(() -> rows.addAll(
                            compile(name + " affine warp", KernelSource.warp(code, code.h(), shape), threads))));
            if (code.motherLength() == 64 || code.motherLength() == 256) {
                audits.add(() -> checkArithmetic(KernelSource.batch(code)));
                audits.add(() -> rows.addAll(compile(
                        name + " affine bp", KernelSource.block(code, BpSettings.sumProduct(code.h(), 1)), threads)));
                audits.add(() ->
                        rows.addAll(compile(name + " affine scorer", KernelSource.scorer(code, code.h()), threads)));
            }
        }
        Code ldpc = Codes.named("nr-ldpc:132,66");
        for (BpSettings.Rule rule : List.of(BpSettings.Rule.BP, BpSettings.Rule.MIN_SUM)) {
            BpSettings flooding = Samples.settings(rule, ldpc, 1);
            for (BpSettings settings : List.of(flooding, flooding.inLayers())) {
                String module = ldpc.name() + (settings.layered() ? " layered " : " ") + Names.of(rule);
                for (KernelSource source :
                        List.of(KernelSource.block(ldpc, settings), KernelSource.guess(ldpc, settings))) {
                    audits.add(() -> checkArithmetic(source));
                    audits.add(() -> rows.addAll(
                            compile(module, source, CudaSizes.of(settings).threads())));
                }
            }
        }
        for (String name : List.of("rm:1,4", "rm:3,7", "polar:1024,512")) {
            KernelSource source = KernelSource.sc(Codes.named(name));
            audits.add(() -> checkArithmetic(source));
            audits.add(() -> rows.addAll(compile(name + " sc", source, Session.BLOCK)));
        }
        audits.add(() -> rows.addAll(
                compile("rm:3,7 crc batch", KernelSource.batch(Samples.code("rm:3,7 crc")), Session.BLOCK)));
        audits.add(() -> rows.addAll(compile("any", KernelSource.probe(), Session.BLOCK)));
        // The check must be able to fail.
        Code first = Codes.named(CODES.getFirst());
        KernelSource sample = KernelSource.block(first, Samples.settings(BpSettings.Rule.WBP, first, 1));
        for (String option : List.of("--fmad=true", "--prec-div=false", "--ftz=true")) {
            List<String> options = sample.options().stream()
                    .map(given -> given.startsWith(option.substring(0, option.indexOf('='))) ? option : given)
                    .toList();
            audits.add(() -> assertThatThrownBy(
                            () -> checkArithmetic(new KernelSource(sample.name(), sample.headers(), options)))
                    .isInstanceOf(AssertionError.class));
        }
        audits.parallelStream().forEach(Runnable::run);
        System.out.println("NVRTC " + Nvrtc.version() + ": registers / shared bytes / occupancy for sm_"
                + ARCHITECTURES.stream().map(Architecture::number).toList());
        rows.stream().sorted().forEach(System.out::println);
        System.out.println("no spills, and no inexact or unrequested fused arithmetic");
    }

    private static void checkArithmetic(KernelSource source) {
        assertThat(INEXACT.matcher(ptx(source))
                        .results()
                        .map(MatchResult::group)
                        .distinct())
                .isEmpty();
        // With the requested fused operations spelled apart, any that remain are the compiler's own.
        assertThat(ptx(source.with("-DFMA(a,b,c)=((a)*(b)+(c))")).lines().filter(line -> line.contains("fma.")))
                .isEmpty();
    }

    private static String ptx(KernelSource source) {
        return new String(Nvrtc.compile(source, "compute_80").image(), StandardCharsets.UTF_8);
    }

    private static List<String> compile(String module, KernelSource source, int bpThreads) {
        Map<String, String> rows = new TreeMap<>();
        for (Architecture architecture : ARCHITECTURES) {
            Nvrtc.Compiled output =
                    Nvrtc.compile(source.with("--ptxas-options=-v"), Nvrtc.target(architecture.number()));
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
                rows.merge(
                        kernel.group(1), " | " + registers + " / " + shared + " / " + occupancy + "%", String::concat);
            }
        }
        return rows.entrySet().stream()
                .map(row -> module + " " + row.getKey() + row.getValue())
                .toList();
    }
}
