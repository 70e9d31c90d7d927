package org.perm2vec.internal.decode;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.perm2vec.internal.backend.Decisions;
import org.perm2vec.internal.backend.Device;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.ParityCheck;

/**
 * The decoder's whole answer for some of the user's words.
 *
 * @param bits one byte, 0 or 1, per sent bit: [count, length]
 * @param certified whether each word is provably the only maximum-likelihood codeword
 * @param runs the BP runs spent on each word
 */
public record DecodedWords(int count, byte[] bits, boolean[] codeword, boolean[] certified, int[] runs) {
    /** Decodes LLRs [count, length] whose first word has the number {@code first} in the user's stream. */
    public static DecodedWords of(Receiver receiver, Code code, float[] llr, int count, long seed, long first) {
        int n = code.length();
        DecodedWords out =
                new DecodedWords(count, new byte[count * n], new boolean[count], new boolean[count], new int[count]);
        for (int done = 0; done < count; ) {
            int size = Math.min(count - done, receiver.batch().capacity());
            receiver.batch().load(code.extend(llr, done, size), size);
            receiver.decode(seed, first + done);
            Decisions decisions = receiver.batch().decisions();
            code.unpack(decisions.bits(), size, out.bits, done * n);
            for (int w = 0; w < size; w++, done++) {
                out.codeword[done] =
                        decisions.codeword()[w] || (code.unsent() > 0 && sentBitsCheck(code, decisions, w));
                out.certified[done] = receiver.words().certified(w);
                out.runs[done] = receiver.words().runs(w);
            }
        }
        return out;
    }

    /** Whether only the bit that was not sent keeps a decision from being a codeword. */
    private static boolean sentBitsCheck(Code code, Decisions decisions, int word) {
        BitVector bits = decisions.bits().word(word);
        ParityCheck h = code.h();
        return IntStream.range(0, h.rows() - 1)
                .allMatch(r -> Arrays.stream(h.row(r)).filter(bits::get).count() % 2 == 0);
    }

    /** How many words make a task worth handing to a worker. */
    public static int chunk(Device device, Code code) {
        return Math.clamp(2L * device.batchPairs() / code.n(), 16, 1 << 16);
    }
}
