package org.perm2vec.internal.bench;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Bits;
import org.perm2vec.internal.channel.Awgn;
import org.perm2vec.internal.channel.Transmitter;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Syndromes;

/** Batches of channel words, drawn ahead of time so that no benchmark times the noise. */
final class WordPool {
    private static final int WORDS = 16_384;

    private final List<float[]> batches = new ArrayList<>();
    private int next;

    /** With {@code noisyOnly}, words that arrive as codewords are left out. */
    WordPool(Code code, Bench bench, int batch, boolean noisyOnly) {
        Transmitter transmitter = Transmitter.fastest(code);
        Syndromes syndromes = new Syndromes(code.h());
        Awgn channel = Awgn.of(code, bench.ebn0Db(), bench.seed());
        float[] word = new float[code.n()];
        long[] bits = new long[code.stride()];
        long index = 0;
        while (batches.isEmpty() || (long) batches.size() * batch < Math.min(WORDS, (1 << 22) / code.n())) {
            FloatBuffer values = FloatBuffer.allocate(batch * code.n());
            while (values.hasRemaining()) {
                BadInputException.require(index < 1000L * WORDS, "almost no word needs decoding; lower --ebn0");
                transmitter.transmit(channel, index++, 1, bits, word);
                Bits.hardDecision(word, 0, code.n(), bits, 0);
                if (!noisyOnly || !syndromes.isCodeword(bits, 0)) {
                    values.put(word);
                }
            }
            batches.add(values.array());
        }
    }

    float[] next() {
        next = (next + 1) % batches.size();
        return batches.get(next);
    }
}
