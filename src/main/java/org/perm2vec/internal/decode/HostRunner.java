package org.perm2vec.internal.decode;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.ReusedInts;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.backend.cpu.CpuBackend;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.base.Stopping;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.SentWords;
import org.perm2vec.internal.code.Syndromes;

/**
 * Runs a {@link HostDecoder} on paths of a batch's words, wherever the batch lies. It makes each path's copy of a word,
 * and maps each candidate back to the order of the received word.
 */
final class HostRunner {
    /**
     * Takes one path's candidates, from number {@code at} on, for the words in {@link #chunk}. Those begin at row
     * {@code first} of the list.
     */
    private interface Sink {
        void take(int first, int count, int path, int at, float[] llr);
    }

    private final Code code;
    private final int n;
    private final Batch batch;
    private final HostDecoder decoder;
    private final Syndromes syndromes;
    private final int[] chunk;
    private final int[] offered;
    private final boolean[] codeword;
    private final HostDecoder.Candidates candidates;
    private final ReusedInts permutations = new ReusedInts();
    private final BitVector bits;
    private final BitVector scratch;
    private final @Nullable SentWords completion;
    private float[] copies = new float[0];

    HostRunner(Code code, Batch batch, HostDecoder decoder) {
        this.code = code;
        n = code.motherLength();
        this.batch = batch;
        this.decoder = decoder;
        syndromes = code.syndromes();
        int size = Math.min(batch.capacity(), CpuBackend.capacity(code));
        chunk = new int[size];
        offered = new int[size];
        codeword = new boolean[size];
        candidates = new HostDecoder.Candidates(PackedWords.zeros(size, n), new boolean[size], new boolean[size]);
        bits = new BitVector(n);
        scratch = new BitVector(n);
        completion = code.transmittedLength() < n ? decoder.completion() : null;
    }

    /**
     * Gives the batch each path's candidate, and marks the words whose search ran out of budget. Without a maker, a
     * word is its own path.
     */
    void attempt(int[] words, int rows, int each, @Nullable PathMaker maker, boolean[] outOfBudget) {
        run(words, rows, each, maker, (_, count, _, at, llr) -> {
            int kept = 0;
            for (int row = 0; row < count; row++) {
                BitVector flips = candidates.flips().word(at + row);
                outOfBudget[chunk[row]] |= candidates.outOfBudget()[at + row];
                if (candidates.found()[at + row] && code.layout().allows(flips)) {
                    codeword[kept] = decoder.findsOnlyCodewords() || syndromes.isCodeword(candidate(row, flips, llr));
                    candidates.flips().word(kept).set(flips);
                    offered[kept++] = chunk[row];
                }
            }
            batch.offer(offered, kept, candidates.flips(), codeword);
        });
    }

    /** As {@link PathRunner#label}. */
    void label(Trials trials, @Nullable PathMaker maker, byte[] labels) {
        Arrays.fill(labels, 0, trials.rows() * trials.labelBytes(), (byte) 0);
        run(trials.words(), trials.rows(), trials.each(), maker, (first, count, path, at, llr) -> {
            for (int row = 0; row < count; row++) {
                if (candidates.found()[at + row]
                        && candidate(row, candidates.flips().word(at + row), llr)
                                .sameBits(batch.sent().word(chunk[row]))) {
                    labels[(first + row) * trials.labelBytes() + path / 8] |= (byte) (1 << path % 8);
                }
            }
        });
    }

    private BitVector candidate(int row, BitVector flips, float[] llr) {
        bits.setHardDecision(llr, chunk[row] * n, n);
        bits.add(flips);
        return bits;
    }

    /**
     * Where the words are few, a call of the decoder takes several paths of each, since a call of a network is costly.
     */
    private void run(int[] words, int rows, int each, @Nullable PathMaker maker, Sink sink) {
        float[] llr = batch.llrOf(words, rows);
        for (int first = 0; first < rows; first += chunk.length) {
            int count = Math.min(chunk.length, rows - first);
            System.arraycopy(words, first, chunk, 0, count);
            for (int done = 0, paths; done < each; done += paths) {
                Stopping.check();
                paths = maker == null ? 1 : Math.min(each - done, chunk.length / count);
                if (maker == null) {
                    decoder.decode(llr, chunk, count, candidates);
                } else {
                    decodeCopies(llr, first, count, done, paths, maker);
                }
                for (int copy = 0; completion != null && copy < paths * count; copy++) {
                    BitVector flips = candidates.flips().word(copy);
                    completion.complete(candidate(copy % count, flips, llr), scratch);
                    flips.setHardDecision(llr, chunk[copy % count] * n, n);
                    flips.add(bits);
                }
                for (int path = 0; path < paths; path++) {
                    sink.take(first, count, done + path, path * count, llr);
                }
            }
        }
    }

    /**
     * Decodes the copies, path by path. Each candidate is left as flips from the hard decision of the received word, in
     * that word's order.
     */
    private void decodeCopies(float[] llr, int first, int count, int firstPath, int paths, PathMaker maker) {
        int total = paths * count;
        int[] sources = permutations.of(total, n);
        copies = copies.length < total * n ? new float[total * n] : copies;
        float[] word = new float[n];
        int[] identity = Trials.range(n);
        int[] permutation = new int[n];
        for (int copy = 0; copy < total; copy++) {
            System.arraycopy(llr, chunk[copy % count] * n, word, 0, n);
            System.arraycopy(identity, 0, permutation, 0, n);
            maker.make(first + copy % count, firstPath + copy / count, word, permutation);
            System.arraycopy(permutation, 0, sources, copy * n, n);
            for (int i = 0; i < n; i++) {
                copies[copy * n + i] = word[permutation[i]];
            }
        }
        decoder.decodePermuted(copies, total, sources, candidates);
        for (int copy = 0; copy < total; copy++) {
            BitVector flips = candidates.flips().word(copy);
            bits.setHardDecision(copies, copy * n, n);
            bits.add(flips);
            flips.setHardDecision(llr, chunk[copy % count] * n, n);
            for (int j = 0; j < code.stride(); j++) {
                for (long ones = bits.block(j); ones != 0; ones &= ones - 1) {
                    flips.flip(sources[copy * n + 64 * j + Long.numberOfTrailingZeros(ones)]);
                }
            }
        }
    }
}
