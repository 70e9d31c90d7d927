package org.perm2vec.internal.bench;

import java.util.ArrayList;
import java.util.List;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.channel.Transmitter;
import org.perm2vec.internal.channel.WordStream;
import org.perm2vec.internal.code.Code;

/** Batches of channel words, drawn ahead of time so that no benchmark times the noise. */
final class WordPool {
    private static final int WORDS = 16_384;

    private final List<float[]> batches = new ArrayList<>();
    private int next;

    /** With {@code noisyOnly}, words that arrive as codewords are drawn again. */
    WordPool(Code code, Bench bench, int batch, boolean noisyOnly) {
        Transmitter source = Kernels.fastest().transmitter(code);
        List<WordStream> streams = bench.point().streams(code, bench.seed());
        int n = code.motherLength();
        for (long first = 0; first == 0 || first < Math.min(WORDS, (1 << 22) / n); first += batch) {
            batches.add(new float[batch * n]);
            source.interleave(streams, first, batch, noisyOnly, PackedWords.zeros(batch, n), batches.getLast());
        }
    }

    float[] next() {
        next = (next + 1) % batches.size();
        return batches.get(next);
    }
}
