package org.perm2vec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What only a Java caller sees. The Python tests compare the same classes with the commands. */
class ApiTest {
    private static final LinearCode CODE = LinearCode.bch(31, 16);
    private static final int WORDS = 700;

    @TempDir
    Path folder;

    private record Words(ByteBuffer sent, FloatBuffer llr) {
        static Words of(LinearCode code, String channel, double db) {
            Words words = new Words(ByteBuffer.allocate(WORDS * code.n()), FloatBuffer.allocate(WORDS * code.n()));
            Channel.of(code, channel, db, 4).draw(0, words.sent, words.llr);
            return words;
        }
    }

    @Test
    void buffersAreUsedFromTheirPositionsWhichStay() {
        Words words = Words.of(CODE, "awgn", 3);
        FloatBuffer llr = ByteBuffer.allocateDirect(4 * (WORDS * 31 + 5))
                .order(ByteOrder.BIG_ENDIAN)
                .asFloatBuffer();
        llr.position(5).put(5, words.llr().array());
        DecodedBatch out = DecodedBatch.allocate(CODE, WORDS + 1);
        Stream.of(out.bits(), out.messages(), out.codeword(), out.certified(), out.runs())
                .forEach(buffer -> buffer.position(1));
        try (Decoder decoder =
                Decoder.builder(CODE).select("random").top(4).threads(3).build()) {
            decoder.decode(llr.asReadOnlyBuffer(), out);
            float[][] rows = IntStream.range(0, WORDS)
                    .mapToObj(w -> Arrays.copyOfRange(words.llr().array(), 31 * w, 31 * w + 31))
                    .toArray(float[][]::new);
            List<DecodedWord> expected = decoder.decode(rows);
            for (int w = 0; w < WORDS; w++) {
                DecodedWord word = expected.get(w);
                assertThat(out.bits().slice(1 + 31 * w, 31)).isEqualTo(ByteBuffer.wrap(word.bits()));
                assertThat(out.messages().slice(1 + 16 * w, 16)).isEqualTo(ByteBuffer.wrap(word.bits(), 0, 16));
                assertThat(out.codeword().get(1 + w) == 1).isEqualTo(word.isCodeword());
                assertThat(out.certified().get(1 + w) == 1).isEqualTo(word.isCertified());
                assertThat(out.runs().get(1 + w)).isEqualTo(word.runs());
            }
            assertThat(List.of(llr.position(), out.bits().position(), out.runs().position()))
                    .containsExactly(5, 1, 1);
            assertThatThrownBy(() -> decoder.decode(llr, DecodedBatch.allocate(CODE, 3)))
                    .hasMessageContaining("bits has room for 93");
            assertThatThrownBy(() -> decoder.decode(llr.position(6), out))
                    .hasMessageContaining("no whole number of rows of 31");
        }
    }

    /** The last has message bits among those that are punctured. */
    @ParameterizedTest
    @ValueSource(strings = {"bch:28,13", "golay:24", "src/test/resources/cases/19-punctured.qc"})
    void givenCodewordsAreSentAndLabelledAsDrawnOnes(String name) throws IOException {
        LinearCode code = LinearCode.builder(name).bitOrder("msb-first").build();
        Words words = Words.of(code, "rayleigh", 7);
        FloatBuffer again = FloatBuffer.allocate(words.llr().capacity());
        Channel.of(code, "rayleigh", 7, 4).send(0, words.sent(), again);
        assertThat(again).isEqualTo(words.llr());

        try (Dataset dataset = Dataset.builder(Decoder.builder(code)).ebn0(2).build();
                Labeller labeller = Labeller.of(Decoder.builder(code))) {
            int each = dataset.labelsPerWord();
            ByteBuffer llr = ByteBuffer.allocate(4 * 60 * code.n()).order(ByteOrder.LITTLE_ENDIAN);
            ByteBuffer sent = ByteBuffer.allocate(60 * code.n());
            ByteBuffer packed =
                    ByteBuffer.allocate(60 * dataset.arrays().getLast().width());
            dataset.draw(1000, 60, llr, sent, ByteBuffer.allocate(4 * 60), packed);
            ByteBuffer labels = ByteBuffer.allocate(60 * each);
            labeller.label(llr.asFloatBuffer(), sent, labels);
            BitSet stored = BitSet.valueOf(packed);
            assertThat(IntStream.range(0, 60 * each))
                    .allMatch(i -> stored.get(i / each * 8 * Math.ceilDiv(each, 8) + i % each) == (labels.get(i) == 1));
            assertThat(labels.array()).contains(0, 1);
        }
    }

    @Test
    void aCancelledSimulationCarriesOnToTheSameCounts() throws IOException {
        Simulation.Builder builder = Simulation.builder(Decoder.builder(CODE).select("none"))
                .ebn0(1, 4)
                .errors(50);
        List<ErrorRate> whole = builder.build().run(Progress.NONE);
        Simulation saved = builder.out(folder.resolve("r.csv")).build();
        List<ErrorRate> seen = new ArrayList<>();
        Progress impatient = new Progress() {
            @Override
            public void finished(ErrorRate point) {
                seen.add(point);
            }

            @Override
            public boolean cancelled() {
                return !seen.isEmpty();
            }
        };
        assertThatThrownBy(() -> saved.run(impatient)).isInstanceOf(CancellationException.class);
        List<ErrorRate> resumed = saved.run(Progress.NONE);
        assertThat(seen).hasSize(1);
        assertThat(resumed.getFirst().figures()).isEqualTo(seen.getFirst().figures());
        assertThat(resumed.stream().map(ErrorRate::ber))
                .containsExactlyElementsOf(whole.stream().map(ErrorRate::ber).toList());
    }

    @Test
    void hardDecisionsAreDoubtedOnlyIfTheyCannotBeLlrs() {
        FloatBuffer llr = Words.of(CODE, "bsc", 2).llr();
        try (Decoder decoder = Decoder.builder(CODE).select("none").build()) {
            assertThat(decoder.doubts(llr)).isEmpty();
            IntStream.range(0, llr.limit()).forEach(i -> llr.put(i, Math.signum(llr.get(i))));
            assertThat(decoder.doubts(llr)).singleElement().asString().contains("too small");
        }
    }

    @Test
    void bitsAreDoubtedAndRepeatedPointsRefused() {
        try (Decoder decoder = Decoder.builder(CODE).build()) {
            float[] bits = new float[31];
            bits[3] = 1;
            assertThat(decoder.doubts(FloatBuffer.wrap(bits))).anyMatch(line -> line.contains("looks like bits"));
        }
        assertThatThrownBy(() -> Dataset.builder(Decoder.builder(CODE)).ebn0(0.3, 0.1 + 0.2))
                .hasMessageContaining("repeats");
    }

    @Test
    void aGroupIsChosenOnce() throws IOException {
        LinearCode affine = LinearCode.builder("bch:31,16").group("affine").build();
        assertThat(affine.parityCheck()).isDeepEqualTo(CODE.parityCheck());
        assertThat(affine.permutation(77)).hasSize(32);
        assertThatThrownBy(() -> Decoder.builder(affine).group("affine").build())
                .hasMessageContaining("group");
    }
}
