package org.perm2vec.internal.decode;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.Decisions;
import org.perm2vec.internal.backend.Device;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.code.Syndromes;

/**
 * The decoder's whole answer for some of the user's words.
 *
 * @param certificates whether each word is provably the only maximum-likelihood codeword; null if nobody asked
 * @param runs the constituent's runs on each word
 * @param searchesOutOfBudget how many of the words had a search that ran out of budget
 * @param posteriors the soft output, [count, length], if it was asked for. The decisions are then its signs.
 */
public record DecodedWords(
        Code code,
        int count,
        Unproven decisions,
        boolean[] codeword,
        boolean @Nullable [] certificates,
        int[] runs,
        int searchesOutOfBudget,
        float @Nullable [] posteriors) {
    /** Decodes LLRs [count, length] whose first word has the number {@code first} in the user's stream. */
    public static DecodedWords of(Receiver receiver, float[] llr, int count, long seed, long first, boolean certify) {
        Code code = receiver.code();
        if (receiver.posteriors() != null) {
            return soft(receiver, receiver.posteriors(), code.extend(llr, 0, count), count, certify);
        }
        PackedWords words = PackedWords.zeros(count, code.motherLength());
        boolean[] codeword = new boolean[count];
        boolean[] provable = new boolean[count];
        boolean[] certified = new boolean[count];
        int[] runs = new int[count];
        AtomicInteger outOfBudget = new AtomicInteger();
        float[] scaled = receiver.rescaling().apply(code, llr, count);
        receiver.batch().inLoads(scaled, count, (from, size) -> {
            receiver.decode(seed, first + from);
            Decisions decisions = receiver.batch().decisions();
            System.arraycopy(decisions.bits().blocks(), 0, words.blocks(), from * code.stride(), size * code.stride());
            for (int w = 0, done = from; w < size; w++, done++) {
                BitVector bits = decisions.bits().word(w);
                codeword[done] =
                        (decisions.codeword()[w] || (code.puncturedParity() > 0 && sentBitsCheck(code.h(), bits)))
                                && code.layout().allows(bits);
                provable[done] = codeword[done] && decisions.codeword()[w];
                certified[done] = certify && provable[done] && receiver.words().certified(w);
                runs[done] = receiver.words().runs(w);
            }
            outOfBudget.addAndGet(receiver.words().searchesOutOfBudget());
        });
        return new DecodedWords(
                code,
                count,
                new Unproven(words, provable),
                codeword,
                certify ? certified : null,
                runs,
                outOfBudget.get(),
                null);
    }

    /** Every word takes its run, even one that arrived as a codeword. */
    private static DecodedWords soft(Receiver receiver, Posteriors decoder, float[] llr, int count, boolean certify) {
        Code code = receiver.code();
        int n = code.motherLength();
        float[] posteriors = decoder.of(llr, count);
        Syndromes syndromes = code.syndromes();
        PackedWords words = PackedWords.zeros(count, n);
        boolean[] codeword = new boolean[count];
        boolean[] certified = new boolean[count];
        for (int w = 0; w < count; w++) {
            BitVector bits = words.word(w);
            bits.setHardDecision(posteriors, w * n, n);
            codeword[w] = syndromes.isCodeword(bits) && code.layout().allows(bits);
            certified[w] = certify && codeword[w] && receiver.words().certifier.certifies(llr, w * n, bits);
        }
        FloatBuffer sent = FloatBuffer.allocate(count * code.transmittedLength());
        code.putSent(FloatBuffer.wrap(posteriors), count, sent);
        int[] runs = IntStream.generate(() -> 1).limit(count).toArray();
        return new DecodedWords(
                code,
                count,
                new Unproven(words, codeword),
                codeword,
                certify ? certified : null,
                runs,
                0,
                sent.array());
    }

    /** A copy of the soft output, in which a positive value means bit 1 if {@code negated}. */
    public float[] posteriors(boolean negated) {
        float[] values = Objects.requireNonNull(posteriors).clone();
        for (int i = 0; negated && i < values.length; i++) {
            values[i] = 0f - values[i];
        }
        return values;
    }

    /**
     * For each word, the sent bits in which the decision differs from the hard decision of these LLRs, [count, length].
     */
    public int[] flips(float[] llr) {
        byte[] bits = bits();
        int[] flips = new int[count];
        for (int i = 0; i < bits.length; i++) {
            flips[i / code.transmittedLength()] += bits[i] ^ (llr[i] < 0 ? 1 : 0);
        }
        return flips;
    }

    /** The decisions, in the decoder's columns. */
    public PackedWords words() {
        return decisions.words();
    }

    /** The certificates. The words must have been decoded with {@code certify}. */
    public boolean[] certified() {
        return Objects.requireNonNull(certificates);
    }

    /** Whether only the bit that was not sent keeps a decision from being a codeword. */
    private static boolean sentBitsCheck(ParityCheck h, BitVector bits) {
        return IntStream.range(0, h.rows() - 1)
                .allMatch(r -> Arrays.stream(h.row(r)).filter(bits::get).count() % 2 == 0);
    }

    /** One byte, 0 or 1, per sent bit: [count, length]. */
    public byte[] bits() {
        byte[] bits = new byte[count * code.transmittedLength()];
        code.unpack(words(), count, bits, 0);
        return bits;
    }

    /** The same per message bit: [count, dimension]. */
    public byte[] messages() {
        return code.messages(words(), count);
    }

    /** How many words make a task worth handing to a worker. */
    public static int chunk(Device device, Code code) {
        return Math.clamp(2L * device.batchPairs() / code.motherLength(), 16, 1 << 16);
    }
}
