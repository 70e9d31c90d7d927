package org.perm2vec.internal.bench;

import static org.perm2vec.internal.base.BadInputException.require;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.channel.Transmitter;
import org.perm2vec.internal.channel.WordStream;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Syndromes;

/** Batches of channel words, drawn ahead of time so that no benchmark times the noise. */
final class WordPool {
    private static final int WORDS = 16_384;

    private final List<float[]> batches = new ArrayList<>();
    private int next;

    /** With {@code noisyOnly}, words that arrive as codewords are left out. */
    WordPool(Code code, Bench bench, int batch, boolean noisyOnly) {
        Transmitter transmitter = Kernels.fastest().transmitter(code);
        Syndromes syndromes = new Syndromes(code.h());
        WordStream stream = bench.point().streams(code, bench.seed()).getFirst();
        float[] word = new float[code.n()];
        PackedWords bits = PackedWords.zeros(1, code.n());
        long index = 0;
        while (batches.isEmpty() || (long) batches.size() * batch < Math.min(WORDS, (1 << 22) / code.n())) {
            FloatBuffer values = FloatBuffer.allocate(batch * code.n());
            while (values.hasRemaining()) {
                require(index < 1000L * WORDS, "almost no word needs decoding; lower --ebn0");
                transmitter.transmit(stream, index++, 1, bits, word);
                bits.word(0).setHardDecision(word, 0, code.n());
                if (!noisyOnly || !syndromes.isCodeword(bits.word(0))) {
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
