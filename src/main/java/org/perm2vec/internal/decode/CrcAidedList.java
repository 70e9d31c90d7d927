package org.perm2vec.internal.decode;

import java.util.Arrays;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.backend.cpu.ScList;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.Stopping;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Syndromes;

/**
 * A list decoder that chooses by the code's CRC, if it has one. Permutations do not preserve the CRC, so it is tested
 * in the order of the received word.
 */
final class CrcAidedList implements HostDecoder {
    private final int n;
    private final ScList list;
    private final @Nullable Syndromes crc;
    private final BitVector chosen;
    private final BitVector unpermuted;

    CrcAidedList(Code code, ScList list) {
        n = code.motherLength();
        this.list = list;
        crc = code.crc().map(check -> new Syndromes(check.checks())).orElse(null);
        chosen = new BitVector(n);
        unpermuted = new BitVector(n);
    }

    @Override
    public void decode(float[] llr, int[] words, int count, Candidates out) {
        decode(llr, words, count, (codeword, _) -> codeword, out);
    }

    @Override
    public void decodePermuted(float[] copies, int count, int[] sources, Candidates out) {
        BiFunction<BitVector, Integer, BitVector> back = (codeword, from) -> {
            unpermuted.clear();
            Arrays.stream(codeword.ones()).forEach(one -> unpermuted.flip(sources[from + one]));
            return unpermuted;
        };
        decode(copies, Trials.range(count), count, back, out);
    }

    private void decode(
            float[] llr, int[] words, int count, BiFunction<BitVector, Integer, BitVector> back, Candidates out) {
        for (int row = 0; row < count; row++) {
            Stopping.checkAt(row + 1);
            int from = words[row] * n;
            list.decode(llr, from, codeword -> crc == null || crc.isCodeword(back.apply(codeword, from)), chosen);
            out.flips().word(row).setHardDecision(llr, from, n);
            out.flips().word(row).add(chosen);
            out.found()[row] = true;
        }
    }

    @Override
    public boolean findsOnlyCodewords() {
        return true;
    }
}
