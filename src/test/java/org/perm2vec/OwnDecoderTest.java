package org.perm2vec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.Fixtures;

class OwnDecoderTest {
    private static final LinearCode CODE = LinearCode.bch(31, 16);

    private static final OwnDecoder SIGNS = (llr, bits) -> {
        while (llr.hasRemaining()) {
            bits.put((byte) (llr.get() < 0 ? 1 : 0));
        }
    };

    /** It fails on a word that arrives with no wrong sign, and whose first value is large. */
    private static final OwnDecoder SPOILER = (llr, bits) -> {
        SIGNS.decode(llr.duplicate(), bits.duplicate());
        for (int at = 0; at < llr.limit(); at += CODE.n()) {
            bits.put(at, (byte) (bits.get(at) ^ (Math.abs(llr.get(at)) > 20 ? 1 : 0)));
        }
    };

    @TempDir
    Path folder;

    /** One of ours, as a user's program would bring it. */
    private static OwnDecoder wrapping(Decoder inner, LinearCode code) {
        return (llr, bits) -> {
            DecodedBatch out = DecodedBatch.allocate(code, llr.remaining() / code.n());
            inner.decodeWithoutCertificates(llr, 0, out);
            bits.put(out.bits());
        };
    }

    private static ErrorRate simulate(Decoder.Builder decoder, UnaryOperator<Simulation.Builder> options)
            throws IOException {
        return options.apply(Simulation.builder(decoder).ebn0(3).errors(60))
                .build()
                .run(Progress.NONE)
                .getFirst();
    }

    private static List<Object> counts(ErrorRate point) {
        return List.of(point.words(), point.wordErrors(), point.figures().get("bit_errors"));
    }

    @ParameterizedTest
    @CsvSource({
        "bch:31/16, lsb-first, bp, none, 1,",
        "bch:31/16, msb-first, bp, random, 5,",
        "bch:31/16, msb-first, bp, all, 1,",
        "bch:31/16, lsb-first, bp, adaptive, 1,",
        "bch:31/16, lsb-first, bp, random, 2, osd:1",
        "bch:28/13, msb-first, bp, none, 1,",
        "ebch:32/16, lsb-first, bp, adaptive, 1,",
        "rm:2/5, lsb-first, sc, greedy, 2,",
        "rm:2/5, lsb-first, sc, none, 1, scl:4"
    })
    void oneOfOursCountsTheSameWhenAUserBringsIt(
            String name, String order, String inner, String select, int top, String post) throws IOException {
        LinearCode.Builder named = LinearCode.builder(name.replace('/', ','));
        LinearCode code = (order.equals("msb-first") ? named.bitOrder(order) : named).build();
        Decoder.Builder options = Decoder.builder(code).select(select).top(top);
        options = post == null ? options : options.post(post);
        try (Decoder plain = Decoder.builder(code).decoder(inner).select("none").build()) {
            assertThat(counts(simulate(options.decoder(wrapping(plain, code)), UnaryOperator.identity())))
                    .isEqualTo(counts(simulate(options.decoder(inner), UnaryOperator.identity())));
        }
    }

    @Test
    void itSeesEachWordOnceInTheUsersOrderAndMaySpoilACodeword() throws IOException {
        LinearCode code = LinearCode.builder("bch:28,13")
                .bitOrder("msb-first")
                .parity("first")
                .build();
        ByteBuffer sent = ByteBuffer.allocate(100 * code.n());
        FloatBuffer llr = FloatBuffer.allocate(100 * code.n());
        Channel.of(code, "awgn", 15, 1).draw(0, sent, llr);
        FloatBuffer seen = FloatBuffer.allocate(llr.capacity());
        OwnDecoder zeros = (values, bits) -> bits.put(new byte[seen.put(values).position()], 0, bits.remaining());
        DecodedBatch out = DecodedBatch.allocate(code, 100);
        try (Decoder decoder = Decoder.builder(code).decoder(zeros).threads(1).build()) {
            decoder.decode(llr, out);
            assertThat(decoder.doubts(llr)).isEmpty();
        }
        assertThat(seen.flip()).isEqualTo(llr);
        assertThat(out.bits()).isEqualTo(ByteBuffer.allocate(sent.capacity()));
    }

    @ParameterizedTest
    @CsvSource({"none, 1", "random, 3"})
    void onAPuncturedCodeOnlyTheSentBitsCountAndGiveTheMessage(String select, int top) throws IOException {
        LinearCode code = LinearCode.builder("nr-ldpc:132,66").build();
        Decoder.Builder options =
                Decoder.builder(code).decoder(SIGNS).select(select).top(top);
        ByteBuffer sent = ByteBuffer.allocate(256 * code.n());
        FloatBuffer llr = FloatBuffer.allocate(256 * code.n());
        Channel.of(code, "awgn", 9, 1).draw(0, sent, llr);
        long wrong = 0;
        for (int w = 0; w < 256; w++) {
            ByteBuffer hard = ByteBuffer.allocate(code.n());
            SIGNS.decode(llr.slice(w * code.n(), code.n()), hard.duplicate());
            wrong += hard.equals(sent.slice(w * code.n(), code.n())) ? 0 : 1;
        }
        assertThat(wrong).isBetween(20L, 200L);
        assertThat(simulate(options, run -> run.ebn0(9).errors(999).maxWords(256))
                        .wordErrors())
                .isEqualTo(wrong);
        Channel.of(code, "awgn", 20, 1).draw(0, sent, llr);
        DecodedBatch out = DecodedBatch.allocate(code, 256);
        ByteBuffer again = ByteBuffer.allocate(sent.capacity());
        try (Decoder decoder = options.build()) {
            decoder.decode(llr, out);
        }
        code.encode(out.messages(), again);
        assertThat(again).isEqualTo(sent);
    }

    @ParameterizedTest
    @ValueSource(strings = {"osd:2", "near-ml", "algebraic", "scl:2"})
    void aSecondDecoderRestoresTheCodewordsThatItSpoils(String post) throws IOException {
        LinearCode code = post.equals("scl:2") ? LinearCode.reedMuller(2, 5) : CODE;
        OwnDecoder lastBitAlone = (_, bits) ->
                IntStream.range(0, bits.limit()).forEach(i -> bits.put((byte) ((i + 1) % code.n() == 0 ? 1 : 0)));
        UnaryOperator<Simulation.Builder> clean =
                run -> run.ebn0(12).errors(999).maxWords(200);
        assertThat(simulate(Decoder.builder(code).decoder(lastBitAlone), clean).fer())
                .isEqualTo(1);
        assertThat(simulate(Decoder.builder(code).decoder(lastBitAlone).post(post), clean)
                        .fer())
                .isZero();
    }

    @Test
    void stratifiedSamplingDrawsErrorFreeWordsAndAssumesNothing() throws IOException {
        UnaryOperator<Simulation.Builder> high = run -> run.ebn0(11).errors(200);
        Map<String, Object> plain =
                simulate(Decoder.builder(CODE).decoder(SPOILER), high).figures();
        Map<String, Object> stratified = simulate(
                        Decoder.builder(CODE).decoder(SPOILER),
                        run -> high.apply(run).sampling("stratified"))
                .figures();
        assertThat((double) stratified.get("fer"))
                .isBetween(0.8 * (double) plain.get("fer_low"), 1.2 * (double) plain.get("fer_high"));
        try (Decoder inner = Decoder.builder(CODE).build()) {
            Map<String, Object> rare = simulate(
                            Decoder.builder(CODE).decoder(wrapping(inner, CODE)),
                            run -> run.ebn0(8).sampling("stratified").maxWords(5000))
                    .figures();
            assertThat(rare.get("fer_high")).isEqualTo(rare.get("fer_high_strict"));
            assertThat((double) rare.get("fer_high")).isGreaterThan(3.0 / 5000);
        }
    }

    @Test
    void labelsAreThoseOfTheDecoderThatItWraps() throws IOException {
        try (Decoder inner = Decoder.builder(CODE).select("none").build()) {
            for (String name : List.of("own", "bp")) {
                Decoder.Builder options = name.equals("own")
                        ? Decoder.builder(CODE).decoder(wrapping(inner, CODE))
                        : Decoder.builder(CODE);
                try (Dataset dataset = Dataset.builder(options).build()) {
                    dataset.write(folder.resolve(name), 70, "0/1", Progress.NONE);
                }
            }
        }
        assertThat(folder.resolve("own/labels-00000.npy"))
                .hasSameBinaryContentAs(folder.resolve("bp/labels-00000.npy"));
        assertThat(Dataset.check(folder.resolve("own"), Progress.NONE)).isEmpty();
        Cli.run("train --model compact --data {} --out {}", folder.resolve("own"), folder.resolve("m"))
                .refused("train_ranker");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "bch:31,16 | affine | random | use ebch:32,16",
                "bch:28,13 | cyclic | adaptive | not sent into the word",
                "bch:31,16 | cyclic | greedy | needs a Reed-Muller or polar code",
                "bch:31,16 | cyclic | compact | train_ranker",
                "bch:31,16 | cyclic | guess | is for bp and min-sum"
            })
    void whatItCannotRunUnderIsRefused(String name, String group, String select, String cause) throws IOException {
        Decoder.Builder options =
                Decoder.builder(LinearCode.builder(name).build()).decoder(SIGNS).select(select);
        assertThatThrownBy((group.equals("affine") ? options.group(group) : options)::build)
                .hasMessageContaining(cause);
    }

    @Test
    void otherMistakesAreNamed() {
        assertThatThrownBy(
                        () -> Labeller.of(Decoder.builder(CODE).decoder(SIGNS).group("affine")))
                .hasMessageContaining("ebch:32,16");
        assertThatThrownBy(Decoder.builder(CODE).decoder(SIGNS).top(4)::build)
                .hasMessageContaining("select(\"random\")");
        assertThatThrownBy(Decoder.builder(CODE).decoder(SIGNS).iterations(4)::build)
                .hasMessageContaining("iterations has no effect");
        assertThatThrownBy(Decoder.builder(CODE).decoderName("mine")::build)
                .hasMessageContaining("decoderName has no effect");
        assertThatThrownBy(() -> simulate(Decoder.builder(CODE).decoder((_, _) -> {}), run -> run))
                .hasMessageContaining("wrote nothing");
        assertThatThrownBy(() -> simulate(Decoder.builder(CODE).decoder(SIGNS), run -> run.shard("0/2")))
                .hasMessageContaining("needs a decoderName");
    }

    @Test
    void threadsTakeTurnsUnlessItIsThreadSafe() throws IOException {
        AtomicInteger inside = new AtomicInteger();
        AtomicInteger most = new AtomicInteger();
        OwnDecoder counting = (llr, bits) -> {
            most.accumulateAndGet(inside.incrementAndGet(), Math::max);
            LockSupport.parkNanos(5_000_000);
            SIGNS.decode(llr, bits);
            inside.decrementAndGet();
        };
        simulate(Decoder.builder(CODE).decoder(counting).threads(4), run -> run.errors(2000));
        assertThat(most).hasValue(1);
        CyclicBarrier both = new CyclicBarrier(2);
        OwnDecoder meeting = (llr, bits) -> {
            try {
                both.await(1, TimeUnit.MINUTES);
            } catch (Exception e) {
                throw new AssertionError("no other thread came", e);
            }
            SIGNS.decode(llr, bits);
        };
        try (Decoder decoder = Decoder.builder(CODE)
                .decoder(meeting)
                .threadSafe(true)
                .threads(2)
                .build()) {
            assertThat(decoder.decode(new float[100][CODE.n()])).hasSize(100);
        }
    }

    /** Runs it, and gives the notes. */
    private static String notes(Simulation simulation) throws IOException {
        List<String> notes = new ArrayList<>();
        simulation.run(new Progress() {
            @Override
            public void note(String line) {
                notes.add(line);
            }
        });
        return String.join("\n", notes);
    }

    private Simulation stored(OwnDecoder decoder, String name, String file) throws IOException {
        Decoder.Builder options = Decoder.builder(CODE).decoder(decoder);
        return Simulation.builder(name == null ? options : options.decoderName(name))
                .ebn0(3)
                .errors(5000)
                .out(folder.resolve(file))
                .build();
    }

    @Test
    void storedWorkIsReusedOnlyUnderItsName() throws IOException {
        AtomicInteger calls = new AtomicInteger();
        RuntimeException fault = new ArithmeticException();
        OwnDecoder failing = (llr, bits) -> {
            if (calls.incrementAndGet() > 4) {
                throw fault;
            }
            SIGNS.decode(llr, bits);
        };
        Map<String, String> said = new HashMap<>();
        for (String name : List.of("a", "b")) {
            calls.set(0);
            assertThatThrownBy(() -> stored(failing, "a", name + ".json").run(Progress.NONE))
                    .isSameAs(fault);
            said.put(name, notes(stored(SIGNS, name, name + ".json")));
        }
        assertThat(said.get("a")).contains("resuming").doesNotContain("kept");
        assertThat(said.get("b"))
                .contains("decoderName(\"a\")", "b.json.checkpoint.old-1", "b.json.old-1")
                .doesNotContain("resuming");
        assertThat(notes(stored(failing, "a", "a.json"))).contains("1 are finished");

        Simulation unnamed = stored(SIGNS, null, "u.json");
        assertThat(notes(unnamed)).isEmpty();
        assertThat(notes(unnamed))
                .contains("had no decoderName", "u.json.old-1")
                .doesNotContain("resuming");
        Files.copy(folder.resolve("u.json.old-1"), folder.resolve("v.json"));
        Cli.run("merge {} {}", folder.resolve("u.json"), folder.resolve("v.json"))
                .refused("had no name");
    }

    @Test
    void soIsADataset() throws IOException {
        Path data = folder.resolve("data");
        for (String name : List.of("a", "a", "b")) {
            try (Dataset dataset = Dataset.builder(
                            Decoder.builder(CODE).decoder(SIGNS).decoderName(name))
                    .build()) {
                assertThat(dataset.write(data, 10, "0/1", Progress.NONE)).isTrue();
            }
        }
        assertThat(folder.resolve("data.old-1/manifest.json")).content().contains("\"decoder_name\" : \"a\"");
        assertThat(folder.resolve("data.old-2")).doesNotExist();
    }

    @Test
    void aFileOfAPolarCodeGetsItsPermutations() throws IOException {
        LinearCode code = LinearCode.read(Fixtures.reference("matrices/POLAR_N64_K32.txt"));
        try (Labeller labeller = Labeller.of(Decoder.builder(code).decoder(SIGNS))) {
            assertThat(labeller.code().permutationCount()).isGreaterThan(code.permutationCount());
        }
    }
}
