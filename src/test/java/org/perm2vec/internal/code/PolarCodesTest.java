package org.perm2vec.internal.code;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.IntBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.perm2vec.internal.Fixtures;
import org.perm2vec.internal.base.Digests;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.option.MatrixForm;

class PolarCodesTest {
    private static Stream<String[]> sionna(String kind) throws IOException {
        return Fixtures.oracle("sionna-polar.txt", kind).stream();
    }

    private static byte[] bits(String text) {
        byte[] bits = new byte[text.length()];
        IntStream.range(0, bits.length).forEach(i -> bits[i] = (byte) (text.charAt(i) - '0'));
        return bits;
    }

    private static InformationSet set(String name) {
        return Polar.parse(name, 0, new int[0]).set();
    }

    @Test
    void theSequenceIsSionnas() throws IOException {
        String order = IntStream.iterate(1024, k -> k > 0, k -> k - 1)
                .mapToObj(k -> {
                    BitSet added = InformationSet.of5g(10, k).bits();
                    added.andNot(InformationSet.of5g(10, k - 1).bits());
                    return String.valueOf(added.nextSetBit(0));
                })
                .collect(Collectors.joining(","));
        assertThat(sionna("ranking").map(fields -> fields[1]))
                .containsExactly(Digests.of(order.getBytes(StandardCharsets.US_ASCII)));
        assertThat(sionna("info").toList())
                .isNotEmpty()
                .allSatisfy(fields -> assertThat(
                                set("polar:" + fields[1]).bits().stream().mapToObj(String::valueOf))
                        .containsExactly(fields[2].split(",", -1)));
    }

    @Test
    void crcsAndCodewordsAreSionnas() throws IOException {
        assertThat(sionna("crc").toList()).hasSize(18).allSatisfy(fields -> {
            // A single parity check leaves the message as it is.
            int length = fields[3].length();
            Code code = Fixtures.withCrc("cyclic:" + (length + 1) + ",0x3", fields[1]);
            assertThat(code.encode(bits(fields[2]), 1)).startsWith(bits(fields[3]));
        });
        assertThat(sionna("polar").toList())
                .hasSize(8)
                .allSatisfy(fields -> assertThat(
                                Fixtures.withCrc("polar:128,64", fields[1]).encode(bits(fields[2]), 1))
                        .isEqualTo(bits(fields[3])));
    }

    @ParameterizedTest
    @ValueSource(strings = {"bch:31,21", "bch:25,15", "rm:2,5", "polar:32,12", "polar:64,min=13", "golay:24"})
    void aCrcLeavesTheSubcodeOfItsPayloads(String name) throws IOException {
        Code code = Fixtures.withCrc(name, "0x13");
        Code inner = Fixtures.withCrc(name.replace("32,12", "32,16"), "none");
        assertThat(code.dimension())
                .isEqualTo(inner.dimension() - 4)
                .isEqualTo(
                        code.withCrcInMatrix().motherDimension() - code.layout().shortened().length);
        assertThat(code.h().fingerprint()).isEqualTo(inner.h().fingerprint());
        assertThat(code.layout().encoder().generator().words()).allMatch(code.syndromes()::isCodeword);
        Random random = new Random(1);
        int passed = 0;
        for (int trial = 0; trial < 320; trial++) {
            byte[] message = bits(random.ints(inner.dimension(), 0, 2)
                    .mapToObj(String::valueOf)
                    .collect(Collectors.joining()));
            byte[] payload = Arrays.copyOf(message, code.dimension());
            PackedWords word = inner.codewords(message, 1);
            assertThat(code.messages(word, 1)).as("also where the CRC fails").isEqualTo(payload);
            boolean passes = code.syndromes().isCodeword(word.word(0));
            assertThat(passes).isEqualTo(code.codewords(payload, 1).word(0).sameBits(word.word(0)));
            passed += passes ? 1 : 0;
        }
        assertThat(passed).isBetween(8, 36);
    }

    @Test
    void leastIndicesGiveThePartialOrdersSets() {
        assertThat(set("polar:128,min=27").k()).isEqualTo(60);
        assertThat(new AffineMaps(set("polar:128,min=27")).blocks()).containsExactly(3, 4);
        assertThat(set("polar:128,min=15")).isEqualTo(new ReedMuller(3, 7).set());
        // An index is at least as reliable as another if it has at least as many ones in every run of top places.
        BiPredicate<Integer, Integer> above = (i, least) -> IntStream.range(0, 8)
                .allMatch(place -> Integer.bitCount(i >> place) >= Integer.bitCount(least >> place));
        assertThat(set("polar:256,min=31+57").bits().stream().toArray())
                .isEqualTo(IntStream.range(0, 256)
                        .filter(i -> above.test(i, 31) || above.test(i, 57))
                        .toArray());
    }

    static Stream<Code> codes() {
        Random random = new Random(2);
        return Stream.concat(
                Stream.of(
                                "2,1",
                                "8,4",
                                "64,32",
                                "128,75",
                                "128,min=27",
                                "256,min=31+57",
                                "512,256",
                                "1024,512",
                                "1024,min=127+249")
                        .map(size -> Codes.named("polar:" + size)),
                IntStream.range(0, 40).mapToObj(trial -> Fixtures.scatteredPolar(4 << trial % 4, random)));
    }

    /** Up to length 64 each row of G is tried under each permutation. Beyond, 64 random codewords are, which miss a fault once in 2^64. */
    @ParameterizedTest(name = "{index}")
    @MethodSource("codes")
    void everyPermutationIsAnAutomorphism(Code code) {
        Group group = code.permutations();
        int n = group.n();
        InformationSet set = Polar.of(code).orElseThrow().set();
        assertThat(group.count()).isLessThanOrEqualTo(n * set.m());
        assertThat(group.startsWithIdentity()).isTrue();
        Random random = new Random(3);
        // Bit j of each long belongs to word j.
        long[] words = transform(IntStream.range(0, n)
                .mapToLong(i -> !set.bits().get(i) ? 0 : n <= 64 ? 1L << i : random.nextLong())
                .toArray());
        Set<IntBuffer> distinct = new HashSet<>();
        for (int p = 0; p < group.count(); p++) {
            int[] permutation = group.get(p);
            long[] u = transform(
                    Arrays.stream(permutation).mapToLong(i -> words[i]).toArray());
            boolean sound = IntStream.range(0, n).allMatch(i -> set.bits().get(i) || u[i] == 0)
                    && Arrays.stream(permutation)
                                    .collect(BitSet::new, BitSet::set, BitSet::or)
                                    .cardinality()
                            == n;
            assertThat(sound && distinct.add(IntBuffer.wrap(permutation)))
                    .as("permutation %d", p)
                    .isTrue();
        }
        if (set.k() <= 20) {
            assertThat(code.distance()).isEqualTo(Distances.bound(code.h(), code.encoder()));
        }
    }

    private static long[] transform(long[] values) {
        for (int half = 1; half < values.length; half *= 2) {
            for (int i = 0; i < values.length; i++) {
                values[i] ^= (i & half) == 0 ? values[i + half] : 0;
            }
        }
        return values;
    }

    @Test
    void storedWorkKeepsItsNumbering() {
        assertThat(Codes.named("polar:128,min=27").permutations().fingerprint()).startsWith("1dcb69bae073932b");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aMatrixIsRecognisedInEitherOrder(boolean reversed) {
        Polar polar = new Polar("mine", set("polar:64,30"), reversed);
        Code code = Codes.of("mine", polar.matrix(), MatrixForm.SYSTEMATIC);
        assertThat(code.structure()).isNull();
        assertThat(Polar.of(code)).contains(polar);
        Group group = polar.group();
        assertThat(code.withList(IntStream.range(0, group.count())
                                .mapToObj(group::get)
                                .toList())
                        .permutations()
                        .count())
                .isEqualTo(384);
        int[] swapped =
                IntStream.range(0, 64).map(i -> i < 38 ? (i + 1) % 38 : i).toArray();
        assertThat(Polar.of(Codes.of("other", code.h().select(swapped), null))).isEmpty();
    }
}
