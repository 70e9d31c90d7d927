package org.perm2vec.internal.decode;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.Fixtures;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.Notes;
import org.perm2vec.internal.bench.TextbookBp;
import org.perm2vec.internal.channel.WordStream;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.option.Choices;
import org.perm2vec.internal.option.MatrixForm;
import org.perm2vec.internal.option.Option;
import org.perm2vec.internal.option.Values;
import org.perm2vec.internal.request.HardwareChoice;
import org.perm2vec.internal.simd.Simd;
import org.perm2vec.internal.verify.Samples;

/** Constituents, paths and selections combine freely. */
class EnsembleTest {
    private static final int WORDS = 200;
    private static final Code CODE = Codes.named("bch:31,16");

    /** A constituent that has only what every one must have. */
    private record HostOnly(Constituent inner) implements Constituent {
        @Override
        public String name() {
            return "mine";
        }

        @Override
        public double work() {
            return 1;
        }

        @Override
        public HostDecoder onHost(Kernels kernels) {
            return inner.onHost(kernels);
        }
    }

    private static BeliefPropagation bp(Code code, ParityCheck graph) {
        return new BeliefPropagation(code, BpSettings.sumProduct(graph, 5));
    }

    private static DecodedWords decode(DecoderSpec spec, float[] llr) {
        try (Worker worker = Worker.open(Hardware.cpu(1), spec.code(), 0)) {
            return DecodedWords.of(Receiver.on(worker, spec), llr, WORDS, 5, 0, true);
        }
    }

    private static float[] received(Code code) {
        return Fixtures.received(code, 2, WORDS);
    }

    @ParameterizedTest
    @CsvSource({
        "'bch:31,16', none, 1",
        "'bch:31,16', random, 3",
        "'bch:31,16', all, 1",
        "'bch:31,16', gps, 2",
        "'bch:31,16', compact, 2",
        "'bch:31,16', adaptive, 1",
        "'bch:31,16 affine', compact, 2",
        "'bch:31,16 affine', adaptive, 1",
        "'bch:26,11', random, 3",
        "punctured, random, 3"
    })
    void aConstituentWithoutAKernelRunsUnderEverySelection(String name, String select, int top) {
        Code code = Samples.code(name);
        DecoderSpec fast = Decoders.of(Configuration.of(code, "bp", select, top));
        DecoderSpec slow = DecoderSpec.of(
                code, new HostOnly(fast.constituent()), fast.stages().getFirst().selection());
        DecodedWords expected = decode(fast, received(code));
        DecodedWords found = decode(slow, received(code));
        assertThat(Arrays.stream(expected.runs()).sum()).isGreaterThan(WORDS / 2);
        assertThat(found.runs()).isEqualTo(expected.runs());
        assertThat(found.codeword()).isEqualTo(expected.codeword());
        assertThat(found.bits()).isEqualTo(expected.bits());
    }

    @ParameterizedTest
    @CsvSource({"'bch:31,16', 0", "'bch:31,16 affine', 21"})
    void andIsLabelledAsItsKernelWouldBe(String name, int listed) {
        Code code = Samples.code(name);
        try (Worker worker = Worker.open(Hardware.cpu(1), code, 0)) {
            Batch batch = worker.batch();
            batch.transmit(WordStream.of(code, 3, 1), 0, WORDS);
            Trials trials = batch.candidates(Trials.range(WORDS), WORDS, listed);
            byte[][] labels = new byte[2][WORDS * trials.labelBytes()];
            new ConstituentRunner(bp(code, code.h()), worker).label(trials, labels[0]);
            new ConstituentRunner(new HostOnly(bp(code, code.h())), worker).label(trials, labels[1]);
            assertThat(labels[1]).isEqualTo(labels[0]).contains(0, -1);
        }
    }

    private static Selection made(int each, PathMaker maker) {
        return new Selection(each, 0, null, _ -> List.of((words, runner) -> runner.attempt(words, each, maker)));
    }

    @Test
    void aSelectionCanMakeThePermutationsOfAWord() {
        // The table begins with the shifts.
        PathMaker shifts = (_, path, _, permutation) -> Arrays.setAll(permutation, i -> (i + path) % 31);
        float[] llr = received(CODE);
        assertThat(decode(DecoderSpec.of(CODE, bp(CODE, CODE.h()), made(9, shifts)), llr)
                        .bits())
                .isEqualTo(decode(DecoderSpec.of(CODE, bp(CODE, CODE.h()), Selection.first(9)), llr)
                        .bits())
                .isNotEqualTo(decode(DecoderSpec.of(CODE, bp(CODE, CODE.h()), Selection.NONE), llr)
                        .bits());
    }

    @Test
    void orGuessItsBitsWhileTheReceivedValuesStillJudgeTheCandidates() {
        // Each path guesses all bits, as one of the 16 codewords, so the best candidate is the ML one.
        Code code = Codes.named("bch:7,4");
        PathMaker codewords = (_, path, llr, _) -> {
            byte[] message = {(byte) (path & 1), (byte) (path >> 1 & 1), (byte) (path >> 2 & 1), (byte) (path >> 3)};
            byte[] bits = code.encode(message, 1);
            IntStream.range(0, 7).forEach(i -> llr[i] = 50 - 100 * bits[i]);
        };
        float[] llr = received(code);
        assertThat(decode(DecoderSpec.of(code, bp(code, code.h()), made(16, codewords)), llr)
                        .bits())
                .isEqualTo(decode(Decoders.nearMl(code), llr).bits());
    }

    @ParameterizedTest
    @CsvSource({"15, false", "11, true"})
    void aRunEndsOnItsOwnGraphAndCountsOnlyIfItsWordIsInTheCode(int rows, boolean dropsChecks) {
        ParityCheck cyclic = Codes.named(CODE.name(), MatrixForm.CYCLIC).h();
        ParityCheck graph = new ParityCheck(
                31, IntStream.range(0, rows).mapToObj(cyclic::row).toArray(int[][]::new));
        float[] llr = received(CODE);
        DecodedWords found = decode(DecoderSpec.of(CODE, bp(CODE, graph), Selection.NONE), llr);
        TextbookBp oracle = new TextbookBp(graph);
        int onlyInTheGraph = 0;
        for (int w = 0; w < WORDS; w++) {
            boolean satisfied = oracle.decode(llr, w * 31, 5, true);
            assertThat(found.words().word(w).ones())
                    .isEqualTo(IntStream.range(0, 31).filter(oracle::bit).toArray());
            assertThat(found.codeword()[w])
                    .isEqualTo(CODE.syndromes().isCodeword(found.words().word(w)));
            onlyInTheGraph += satisfied && !found.codeword()[w] ? 1 : 0;
        }
        assertThat(onlyInTheGraph > 0).isEqualTo(dropsChecks);
    }

    @Test
    void aNewOptionEntersTheIdentityAndTheLabelOnlyAwayFromItsDefault() {
        Option<Integer> size = Option.declare("list-size=L", Option.Role.DEFINING, Values.INT, 8);
        List<DecoderSpec> specs = IntStream.of(8, 4)
                .mapToObj(value -> {
                    DecoderRequest request =
                            new DecoderRequest(new Configuration(CODE, Choices.NONE.with(size, value), List.of()));
                    assertThat(request.take(size)).isEqualTo(value);
                    return request.finish(List.of(new Ensemble(new HostOnly(bp(CODE, CODE.h())))), List.of());
                })
                .toList();
        assertThat(specs).extracting(DecoderSpec::label).containsExactly("mine", "mine, list size 4");
        assertThat(specs)
                .extracting(spec -> spec.settings().path("list_size").asText())
                .containsExactly("", "4");
    }

    @Test
    void aNoteSaysWhenAConstituentHasNoVectorKernel() {
        Fixtures.assume(Simd.available(), "without vectors every constituent is scalar");
        for (Constituent constituent : List.of(bp(CODE, CODE.h()), new HostOnly(bp(CODE, CODE.h())))) {
            Notes notes = new Notes();
            new HardwareChoice("cpu", "auto", List.of(), 1)
                    .open(DecoderSpec.of(CODE, constituent, Selection.NONE), notes);
            assertThat(notes.lines())
                    .isEqualTo(
                            constituent instanceof HostOnly
                                    ? List.of("mine has no vector kernel, so it runs on scalar code")
                                    : List.of());
        }
    }

    @Test
    void aDatasetTakesAnyConstituentButOnlyOneThatPathsChangeIsRanked(@TempDir Path folder) throws IOException {
        Path data = folder.resolve("data");
        assertThat(Cli.run("dataset --code bch:15,7 --decoder osd:0 --ebn0 0 --words 40 --out {}", data)
                        .ok()
                        .err())
                .contains("same word under every permutation");
        byte[] file = Files.readAllBytes(data.resolve("labels-00000.npy"));
        // A word has 60 labels in 8 bytes.
        ByteBuffer rows = ByteBuffer.wrap(file, file.length - 40 * 8, 40 * 8);
        assertThat(IntStream.range(0, 40)
                        .map(_ -> Long.bitCount(rows.getLong()))
                        .distinct())
                .containsExactlyInAnyOrder(0, 60);
        Cli.run("train --model compact --data {} --out {}", data, folder.resolve("m.safetensors"))
                .refused("nothing to rank");
    }
}
