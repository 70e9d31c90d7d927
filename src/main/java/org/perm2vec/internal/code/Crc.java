package org.perm2vec.internal.code;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.Serializable;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.option.Options;

/**
 * A cyclic redundancy check that follows the payload in the code's message. It starts from zero, has no final XOR, and
 * takes the first bit as the highest power.
 *
 * @param polynomial with its leading term
 * @param checks one row for each of its bits, on the decoder's columns. A codeword of the matrix passes the CRC if it
 *     satisfies them.
 */
public record Crc(BigInteger polynomial, ParityCheck checks) implements Serializable {
    /** Common polynomials as catalogues print them, without the leading term, and their true degrees. */
    private static final Map<Integer, Integer> WITHOUT_LEADING_TERM =
            Map.of(0x621, 11, 0x1021, 16, 0x8005, 16, 0x864cfb, 24, 0x800063, 24, 0xb2b117, 24, 0x4c11db7, 32);

    public static BigInteger parse(String text) {
        BigInteger polynomial = Polynomials.parse(text);
        require(
                polynomial.bitLength() > 1 && polynomial.testBit(0),
                Options.CRC.with(text)
                        + " needs a degree of at least 1 and a constant term; give every term, as in 0xe21 for 5G's CRC11");
        return polynomial;
    }

    /** A warning, if the polynomial probably lacks its leading term. */
    public static Optional<String> warning(BigInteger polynomial) {
        return Optional.ofNullable(polynomial.bitLength() < 32 ? WITHOUT_LEADING_TERM.get(polynomial.intValue()) : null)
                .map(bits -> "warning: " + Options.CRC.with(spell(polynomial)) + " is read as a CRC of "
                        + (polynomial.bitLength() - 1) + " bits. For the usual one of " + bits
                        + ", give its leading term too: " + spell(polynomial.setBit(bits)));
    }

    private static String spell(BigInteger polynomial) {
        return "0x" + polynomial.toString(16);
    }

    /** As the option spells it. */
    public String name() {
        return spell(polynomial);
    }

    /**
     * The code whose messages are the payloads. Its matrix and its permutations stay those of the code without the CRC.
     */
    public static Code add(Code code, BigInteger polynomial) {
        int bits = polynomial.bitLength() - 1;
        int whole = code.dimension();
        int k = whole - bits;
        require(
                k > 0,
                Options.CRC.with(spell(polynomial)) + " has " + bits + " bits, which leaves no payload in the " + whole
                        + " message bits of " + code.name());
        Layout layout = code.layout();
        MessageMap map = layout.map();
        // The columns whose sum is each bit of the message.
        BitVector[] sums =
                map == null ? PackedWords.zeros(whole, code.motherLength()).words() : map.sums();
        IntStream.range(0, map == null ? whole : 0)
                .forEach(i -> sums[i].flip(layout.encoder().columns()[i]));
        BitVector[] checks = Arrays.copyOfRange(sums, k, whole);
        PackedWords generator = PackedWords.zeros(k, code.motherLength());
        BigInteger remainder = polynomial.clearBit(bits);
        for (int i = k - 1; i >= 0; i--, remainder = Polynomials.timesX(remainder, polynomial)) {
            byte[] message = new byte[whole];
            message[i] = 1;
            for (int j = 0; j < bits; j++) {
                if (remainder.testBit(bits - 1 - j)) {
                    message[k + j] = 1;
                    checks[j].add(sums[i]);
                }
            }
            generator.word(i).set(code.codewords(message, 1).word(0));
        }
        Crc crc = new Crc(polynomial, ParityCheck.ofPacked(code.motherLength(), checks));
        Encoder encoder = map == null
                ? new Encoder(generator, Arrays.copyOf(layout.encoder().columns(), k))
                : Layout.of(
                                crc.below(code.h()),
                                layout.columns(),
                                IntStream.range(0, layout.columns().length).toArray())
                        .encoder();
        return code.withLayout(new Layout(
                layout.columns(),
                layout.sent(),
                layout.shortened(),
                encoder,
                map == null
                        ? null
                        : map.ofPayload(ParityCheck.ofPacked(code.motherLength(), generator.words()), encoder),
                crc));
    }

    /** A matrix with these checks as its last rows. */
    ParityCheck below(ParityCheck h) {
        return new ParityCheck(
                h.n(),
                Stream.of(h, checks)
                        .flatMap(matrix -> IntStream.range(0, matrix.rows()).mapToObj(matrix::row))
                        .toArray(int[][]::new));
    }
}
