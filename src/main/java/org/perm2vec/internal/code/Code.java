package org.perm2vec.internal.code;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.Serializable;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.option.Options;

/**
 * A code with its permutations. Immutable and shared between threads.
 *
 * <p>Its matrix {@code h} says what a codeword is, together with the layout's CRC if it has one. That matrix is also
 * the default graph of BP and of the networks. They may be given another graph, so each holds its own and never asks
 * the code for it.
 *
 * @param name the code as the user named it
 * @param matrix the form of {@code h}: a {@link org.perm2vec.internal.option.MatrixForm}, "file", or "standard" for
 *     that of an LDPC family
 * @param encoder generates every codeword of {@code h}. The user's messages go through the layout's encoder instead.
 * @param distance a lower bound on the minimum distance of the codewords of {@code h}
 * @param structure the member of a known family that {@code h} checks, if any
 * @param puncturedParity 1 if the last column is an overall parity bit that the channel never carries, else 0. The
 *     user's words lack it.
 * @param layout how the user's words lie in the columns of {@code h}
 */
public record Code(
        String name,
        String matrix,
        ParityCheck h,
        Encoder encoder,
        Group permutations,
        int distance,
        @Nullable NamedCode structure,
        int puncturedParity,
        Layout layout)
        implements Serializable {
    /** The magnitude of the punctured parity bit's LLR: zero for every purpose, but with a sign. */
    public static final float ERASED = 1e-30f;

    /** The LLR of a bit that shortening has fixed. It is finite, so that discrepancies can be compared. */
    public static final float SHORTENED = 1e30f;

    /**
     * The number of columns in the matrix, which checks the mother code: the code before any bit is shortened or
     * punctured.
     */
    public int motherLength() {
        return h.n();
    }

    /** The number of bits that are sent. */
    public int transmittedLength() {
        return layout.sent().length;
    }

    /** The BCH code that it is, extends or shortens. */
    public Optional<Bch> bch() {
        return Optional.ofNullable(structure).flatMap(NamedCode::bch);
    }

    /** Tests words against the code. */
    public Syndromes syndromes() {
        return new Syndromes(allChecks());
    }

    /** The matrix, followed by the checks of the CRC. */
    ParityCheck allChecks() {
        return crc().map(crc -> crc.below(h)).orElse(h);
    }

    public Optional<Crc> crc() {
        return Optional.ofNullable(layout.crc());
    }

    /** The checks of the CRC, for kernels; none without one. */
    public PackedWords crcChecks() {
        ParityCheck checks = crc().map(Crc::checks).orElse(null);
        PackedWords packed = PackedWords.zeros(checks == null ? 0 : checks.rows(), motherLength());
        for (int row = 0; checks != null && row < checks.rows(); row++) {
            Arrays.stream(checks.row(row)).forEach(packed.word(row)::flip);
        }
        return packed;
    }

    /**
     * The same codewords, for a search that needs them all in one matrix. With a CRC, that has no structure and no
     * permutations.
     */
    public Code withCrcInMatrix() {
        if (crc().isEmpty()) {
            return this;
        }
        ParityCheck all = allChecks();
        return new Code(
                name,
                matrix,
                all,
                new Encoder(all),
                PermutationTable.cyclic(h.n(), 1, 1),
                distance,
                null,
                puncturedParity,
                layout);
    }

    /** The same code, known as a member of a family. It keeps its permutations. */
    public Code recognisedAs(NamedCode member) {
        return new Code(name, matrix, h, encoder, permutations, member.distance(), member, puncturedParity, layout);
    }

    public boolean isPunctured() {
        return transmittedLength() < layout.columns().length;
    }

    /** The dimension of the mother code. */
    public int motherDimension() {
        return encoder.k();
    }

    /** The rank of the matrix. */
    public int rank() {
        return motherLength() - motherDimension();
    }

    /** The number of bits in the user's message. */
    public int dimension() {
        return layout.encoder().k();
    }

    public double rate() {
        return (double) dimension() / transmittedLength();
    }

    /** A lower bound on the distance between the words that are sent. */
    public int sentDistance() {
        return Math.max(0, distance - puncturedParity - (layout.columns().length - transmittedLength()));
    }

    /** The number of longs in a packed word. */
    public int stride() {
        return BitVector.blocks(motherLength());
    }

    /**
     * Fills in the columns that are not sent, in LLRs [count, n]. The sign of an overall parity bit follows the parity
     * of the others. So a word that arrives as a codeword stays one, and decoding does not depend on which codeword was
     * sent.
     */
    public void erase(float[] llr, int count) {
        int motherLength = motherLength();
        int[] punctured = isPunctured() ? layout.punctured() : new int[0];
        for (int w = 0; w < count && transmittedLength() < motherLength; w++) {
            for (int column : layout.shortened()) {
                llr[w * motherLength + column] = SHORTENED;
            }
            for (int column : punctured) {
                llr[w * motherLength + column] = 0;
            }
            if (puncturedParity > 0) {
                int signs = 0;
                for (int i = w * motherLength; i < w * motherLength + motherLength - 1; i++) {
                    signs ^= Float.floatToRawIntBits(llr[i] + 0f);
                }
                llr[w * motherLength + motherLength - 1] = signs < 0 ? -ERASED : ERASED;
            }
        }
    }

    /**
     * Lays {@code count} of the user's words, from word {@code first} on, into the decoder's columns. It takes
     * [words, transmitted length] and gives [count, mother length]. The result may be the same array.
     */
    public float[] extend(float[] received, int first, int count) {
        if (puncturedParity == 0 && layout.isPlain()) {
            return first == 0
                    ? received
                    : Arrays.copyOfRange(received, first * motherLength(), (first + count) * motherLength());
        }
        int[] sent = layout.sent();
        float[] llr = new float[count * motherLength()];
        for (int w = 0; w < count; w++) {
            for (int j = 0; j < sent.length; j++) {
                llr[w * motherLength() + sent[j]] = received[(first + w) * sent.length + j];
            }
        }
        erase(llr, count);
        return llr;
    }

    /** The reverse of {@link #extend}: appends to {@code out} the values of the bits that are sent. */
    public void putSent(FloatBuffer llr, int count, FloatBuffer out) {
        boolean plain = layout.isPlain();
        for (int w = 0; w < count; w++) {
            if (plain) {
                out.put(out.position(), llr, w * motherLength(), transmittedLength())
                        .position(out.position() + transmittedLength());
            }
            for (int j = 0; !plain && j < transmittedLength(); j++) {
                out.put(llr.get(w * motherLength() + layout.sent()[j]));
            }
        }
    }

    /** Writes the first words' sent bits as one byte each, from {@code bytes[at]} on. */
    public void unpack(PackedWords words, int count, byte[] bytes, int at) {
        if (layout.isPlain()) {
            // An extended length is a power of two, so one bit less has the same stride.
            new PackedWords(transmittedLength(), words.blocks()).unpack(count, bytes, at);
        } else {
            words.select(count, layout.sent()).unpack(count, bytes, at);
        }
    }

    /** The sent bits [count, length] of messages [count, dimension], whose values are 0 or 1. */
    public byte[] encode(byte[] messages, int count) {
        byte[] sent = new byte[count * transmittedLength()];
        unpack(codewords(messages, count), count, sent, 0);
        return sent;
    }

    /** Encodes messages [count, dimension] into codewords in the decoder's columns. */
    PackedWords codewords(byte[] given, int count) {
        MessageMap map = layout.map();
        byte[] messages = map == null ? given : map.toSystematic(given, count);
        int k = dimension();
        PackedWords words = PackedWords.zeros(count, motherLength());
        for (int w = 0; w < count; w++) {
            for (int first = 0; first < k; first += 32) {
                int bits = 0;
                for (int i = first; i < Math.min(k, first + 32); i++) {
                    bits |= messages[w * k + i] << i;
                }
                layout.encoder().add(first, bits, words.word(w));
            }
        }
        return words;
    }

    /**
     * The messages [count, dimension] of words. A word that is no codeword gives the message of its systematic
     * positions.
     */
    public byte[] messages(PackedWords words, int count) {
        byte[] bits = new byte[count * dimension()];
        unpackMessages(words, count, bits, 0);
        return bits;
    }

    /** Writes those {@link #messages} from {@code bytes[at]} on. */
    public void unpackMessages(PackedWords words, int count, byte[] bytes, int at) {
        MessageMap map = layout.map();
        if (map == null) {
            words.select(count, layout.encoder().columns()).unpack(count, bytes, at);
        } else {
            map.read(words, count).unpack(count, bytes, at);
        }
    }

    /** The same code, in which a word is m·G. G has the decoder's columns, and generates the code. */
    public Code withGenerator(ParityCheck g) {
        require(
                g.rows() == dimension(),
                name + ": G has " + g.rows() + " rows and rank " + dimension() + ", so with "
                        + Options.ENCODING.with("generator")
                        + " several messages would share a codeword; remove the dependent rows");
        MessageMap map = MessageMap.isSystematic(g, layout.encoder()) ? null : MessageMap.of(g, layout.encoder());
        return withLayout(new Layout(layout.columns(), layout.sent(), layout.shortened(), layout.encoder(), map, null));
    }

    /** The same code with the group that these permutations of the user's positions generate; each is checked. */
    public Code withGenerators(List<int[]> generators) {
        return withPermutations(PermutationTable.generatedBy(
                motherLength(), new Automorphisms(h, encoder).checked(generators, layout.columns())));
    }

    /** The same code with exactly these permutations, in this order; each is checked. */
    public Code withList(List<int[]> list) {
        return withPermutations(
                PermutationTable.of(motherLength(), new Automorphisms(h, encoder).checked(list, layout.columns())));
    }

    /** The same code with permutations that are known to be automorphisms. */
    public Code withPermutations(Group others) {
        return new Code(name, matrix, h, encoder, others, distance, structure, puncturedParity, layout);
    }

    Code withLayout(Layout other) {
        return new Code(name, matrix, h, encoder, permutations, distance, structure, puncturedParity, other);
    }
}
