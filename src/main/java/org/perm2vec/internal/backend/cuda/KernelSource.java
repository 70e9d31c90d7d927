package org.perm2vec.internal.backend.cuda;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.perm2vec.internal.backend.Nvrtc;
import org.perm2vec.internal.backend.Preselection;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.model.BpSettings;

/**
 * A module's source, specialised to a code by macros.
 *
 * @param options NVRTC's options, apart from the architecture
 */
record KernelSource(String name, Map<String, String> headers, List<String> options) {
    /**
     * Bit-exact results need IEEE division and square roots, subnormals, and no fusing that the source does not ask
     * for.
     */
    private static final List<String> EXACT =
            List.of("--std=c++17", "--fmad=false", "--prec-div=true", "--prec-sqrt=true", "--ftz=false");

    static KernelSource probe() {
        return new KernelSource("probe.cu", Map.of(), EXACT);
    }

    /** BP with a block to a run. */
    static KernelSource block(Code code, BpSettings settings) {
        return inBlock("decoder.cu", code, settings, "bp.cuh", "labels.cuh");
    }

    /** The same with forced bits. */
    static KernelSource guess(Code code, BpSettings settings) {
        return inBlock("guess.cu", code, settings);
    }

    private static KernelSource inBlock(String name, Code code, BpSettings settings, String... headers) {
        CudaSizes sizes = CudaSizes.of(settings);
        int rule = List.of(BpSettings.Rule.BP, BpSettings.Rule.WBP, BpSettings.Rule.MIN_SUM)
                .indexOf(settings.rule());
        Stream<String> own = Stream.of("rule.cuh", "block.cuh", settings.layered() ? "layered.cuh" : "flooding.cuh");
        return of(
                        name,
                        code,
                        settings.graph(),
                        Stream.concat(own, Stream.of(headers)).toArray(String[]::new))
                .with(sizes.macros().toArray(String[]::new))
                .with("-DRULE=" + rule, "-DTHREADS=" + sizes.threads())
                .with("-DIN_SHARED=" + (sizes.inShared() ? 1 : 0), "-DWORK_BYTES=" + sizes.workBytes());
    }

    /** Sum-product with a warp to a run. */
    static KernelSource warp(Code code, ParityCheck graph, WarpShape shape) {
        return of("decoder.cu", code, graph, "rule.cuh", "warp.cuh", "labels.cuh")
                .with("-DRULE=0", "-DLANE_GROUPS=" + shape.laneGroups(), "-DLANE_ROWS=" + shape.laneRows())
                .with(
                        "-DROW_GROUPS=" + shape.rowGroups(),
                        "-DFIRST_DEPTH=" + shape.depth(0),
                        "-DSECOND_DEPTH=" + shape.depth(1));
    }

    static KernelSource sc(Code code) {
        return of("sc.cu", code, code.h(), "labels.cuh");
    }

    static KernelSource batch(Code code) {
        return of("batch.cu", code, code.h(), "channel.cuh")
                .with(
                        "-DDISTANCE=" + (code.distance() - code.puncturedParity()),
                        "-DCRC_BITS="
                                + code.crc().map(crc -> crc.checks().rows()).orElse(0))
                .with(
                        "-DMESSAGE=" + code.dimension(),
                        "-DSENT=" + code.transmittedLength(),
                        "-DSHORTENED=" + code.layout().shortened().length);
    }

    static KernelSource preselection(Code code) {
        Preselection preselection = Preselection.of(code);
        return of("preselection.cu", code, code.h())
                .with(
                        "-DLIMBS=" + preselection.limbs(),
                        "-DSEGMENT=" + preselection.group().segment(),
                        "-DCAP=" + preselection.cap());
    }

    static KernelSource scorer(Code code, ParityCheck graph) {
        return of("scorer.cu", code, graph, "scoring.cuh").with("-DSCREEN_FITS=" + (CudaScreen.fits(graph) ? 1 : 0));
    }

    static KernelSource fused(Code code, FusedShape shape) {
        return of("fused.cu", code, shape.network().graph(), "scoring.cuh", "tile.cuh", "inputs.cuh")
                .with(shape.macros().toArray(String[]::new));
    }

    private static KernelSource of(String name, Code code, ParityCheck checks, String... headers) {
        Map<String, String> texts = new TreeMap<>();
        Stream.concat(Stream.of("exact.cuh", "common.cuh"), Stream.of(headers))
                .forEach(header -> texts.put(header, read(header)));
        return new KernelSource(name, texts, EXACT)
                .with(
                        "-DN=" + code.motherLength(),
                        "-DK=" + code.motherDimension(),
                        "-DROWS=" + checks.rows(),
                        "-DWORDS=" + 2 * code.stride())
                .with(
                        "-DCHECK_ENTRIES=" + GraphTables.checkEntries(checks),
                        "-DLENGTH=" + (code.motherLength() - code.puncturedParity()))
                .with("-DDEGREE=" + code.permutations().degree());
    }

    String text() {
        return read(name);
    }

    Nvrtc.Compiled compile(Nvrtc compiler, String target) {
        return compiler.compile(name, text(), headers, options, target);
    }

    KernelSource with(String... more) {
        return new KernelSource(
                name, headers, Stream.concat(options.stream(), Stream.of(more)).toList());
    }

    private static String read(String file) {
        try (InputStream in = KernelSource.class.getResourceAsStream("/org/perm2vec/kernels/" + file)) {
            return new String(Objects.requireNonNull(in, file).readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
