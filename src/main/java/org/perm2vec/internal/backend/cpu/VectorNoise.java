package org.perm2vec.internal.backend.cpu;

import static org.perm2vec.internal.simd.Lanes.BYTES;
import static org.perm2vec.internal.simd.Lanes.FLOATS;
import static org.perm2vec.internal.simd.Lanes.INTS;
import static org.perm2vec.internal.simd.Lanes.MEMORY;
import static org.perm2vec.internal.simd.Lanes.ORDER;

import java.lang.foreign.MemorySegment;
import java.lang.ref.Reference;
import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.channel.GaussianNoise;
import org.perm2vec.internal.channel.Philox;
import org.perm2vec.internal.simd.Lanes;
import org.perm2vec.internal.simd.Scratch;

/** The vector twin of {@link GaussianNoise}, with one Philox block per lane. */
final class VectorNoise extends GaussianNoise {
    private static final long LOW = 0xffffffffL;
    private static final int CHUNK_BLOCKS = 512;

    private final int blocks;
    private final int chunkWords;
    private final int[] blockOf;
    private final int[] wordOf;
    private final int[] numbers;
    private final int[] zeros;
    private final Scratch scratch;
    /** The four outputs of every block of a chunk lie in four planes of this many bytes. They become noise in place. */
    private final long plane;

    private final long random;
    private final float[] staged;

    VectorNoise(int n) {
        super(n);
        blocks = Math.ceilDiv(n, 4);
        chunkWords = Math.max(1, CHUNK_BLOCKS / blocks);
        int length = (chunkWords * blocks / Lanes.COUNT + 2) * Lanes.COUNT;
        blockOf = IntStream.range(0, length).map(i -> i % blocks).toArray();
        wordOf = IntStream.range(0, length).map(i -> i / blocks).toArray();
        numbers = IntStream.range(0, length).toArray();
        zeros = new int[length];
        plane = 4L * length;
        scratch = new Scratch(4 * plane);
        random = scratch.address();
        staged = new float[chunkWords * n + Lanes.COUNT];
    }

    @Override
    public void modulate(long key, long first, int count, PackedWords sent, float mean, float spread, float[] llr) {
        try {
            for (int done = 0; done < count; ) {
                long index = first + done;
                int words = chunk(index, Math.min(chunkWords, count - done));
                int length = words * blocks;
                startCounters(blockOf, 0, Philox.NOISE_STREAM, wordOf, index, length);
                philox(key, length);
                for (long pair = random; pair < random + 4 * plane; pair += 2 * plane) {
                    uniforms(pair, pair + 4L * length);
                    Lanes.log(pair, pair + 4L * length);
                    boxMuller(pair, pair + 4L * length);
                }
                // Stores overrun a chunk, which is harmless only if later words cover that.
                boolean direct = (count - done - words) * n >= Lanes.COUNT;
                for (int w = 0; w < words; w++) {
                    stage(
                            mean,
                            spread,
                            sent.blocks(),
                            (done + w) * sent.stride(),
                            w,
                            direct ? llr : staged,
                            (direct ? done + w : w) * n);
                }
                if (!direct) {
                    System.arraycopy(staged, 0, llr, done * n, words * n);
                }
                done += words;
            }
        } finally {
            Reference.reachabilityFence(scratch);
        }
    }

    @Override
    public void drawMessages(long key, int block, long first, int count, int[][] out) {
        try {
            for (int done = 0; done < count; ) {
                int words = chunk(first + done, Math.min(chunkWords * blocks, count - done));
                startCounters(zeros, block, Philox.MESSAGE_STREAM, numbers, first + done, words);
                philox(key, words);
                for (int j = 0; j < 4; j++) {
                    MemorySegment.copy(MEMORY, Lanes.INT, random + j * plane, out[j], done, words);
                }
                done += words;
            }
        } finally {
            Reference.reachabilityFence(scratch);
        }
    }

    /** The number of words in the next chunk. Its lanes must share the high half of the counter. */
    private static int chunk(long index, int most) {
        return (int) Math.min(most, LOW + 1 - (index & LOW));
    }

    private void philox(long key, int length) {
        for (int round = 0; round < Philox.ROUNDS; round++) {
            philoxRound((int) key + round * Philox.KEY_STEP_0, (int) (key >>> 32) + round * Philox.KEY_STEP_1, length);
        }
    }

    /** The tables give each lane's block and word, counted from {@code block} and {@code index}. */
    private void startCounters(int[] laneBlocks, int block, int stream, int[] laneWords, long index, int length) {
        for (int i = 0; i < length; i += Lanes.COUNT) {
            long at = random + 4L * i;
            IntVector.fromArray(INTS, laneBlocks, i).add(block).intoMemorySegment(MEMORY, at, ORDER);
            IntVector.broadcast(INTS, stream).intoMemorySegment(MEMORY, at + plane, ORDER);
            IntVector.fromArray(INTS, laneWords, i).add((int) index).intoMemorySegment(MEMORY, at + 2 * plane, ORDER);
            IntVector.broadcast(INTS, (int) (index >>> 32)).intoMemorySegment(MEMORY, at + 3 * plane, ORDER);
        }
    }

    /**
     * Runs one Philox round over the whole chunk, so that the multiplier's latency is hidden. Even and odd lanes
     * multiply apart.
     */
    private void philoxRound(int k0, int k1, int length) {
        for (long at = random; at < random + 4L * length; at += BYTES) {
            LongVector c0 = IntVector.fromMemorySegment(INTS, MEMORY, at, ORDER).reinterpretAsLongs();
            LongVector c2 = IntVector.fromMemorySegment(INTS, MEMORY, at + 2 * plane, ORDER)
                    .reinterpretAsLongs();
            IntVector high0 = c0.and(LOW)
                    .mul(Philox.MULTIPLIER_0)
                    .lanewise(VectorOperators.LSHR, 32)
                    .or(c0.lanewise(VectorOperators.LSHR, 32)
                            .mul(Philox.MULTIPLIER_0)
                            .and(~LOW))
                    .reinterpretAsInts();
            IntVector high2 = c2.and(LOW)
                    .mul(Philox.MULTIPLIER_1)
                    .lanewise(VectorOperators.LSHR, 32)
                    .or(c2.lanewise(VectorOperators.LSHR, 32)
                            .mul(Philox.MULTIPLIER_1)
                            .and(~LOW))
                    .reinterpretAsInts();
            high2.lanewise(VectorOperators.XOR, IntVector.fromMemorySegment(INTS, MEMORY, at + plane, ORDER))
                    .lanewise(VectorOperators.XOR, k0)
                    .intoMemorySegment(MEMORY, at, ORDER);
            high0.lanewise(VectorOperators.XOR, IntVector.fromMemorySegment(INTS, MEMORY, at + 3 * plane, ORDER))
                    .lanewise(VectorOperators.XOR, k1)
                    .intoMemorySegment(MEMORY, at + 2 * plane, ORDER);
            c2.reinterpretAsInts().mul((int) Philox.MULTIPLIER_1).intoMemorySegment(MEMORY, at + plane, ORDER);
            c0.reinterpretAsInts().mul((int) Philox.MULTIPLIER_0).intoMemorySegment(MEMORY, at + 3 * plane, ORDER);
        }
    }

    private static void uniforms(long from, long to) {
        for (long at = from; at < to; at += BYTES) {
            IntVector bits = IntVector.fromMemorySegment(INTS, MEMORY, at, ORDER);
            FloatVector low = ((FloatVector) bits.and(255).convert(VectorOperators.I2F, 0)).fma(0x1p-32f, 0x1p-33f);
            ((FloatVector) bits.lanewise(VectorOperators.LSHR, 8).convert(VectorOperators.I2F, 0))
                    .fma(low.broadcast(0x1p-24f), low)
                    .intoMemorySegment(MEMORY, at, ORDER);
        }
    }

    /** Turns ln u in one plane and angle bits in the next into two normal deviates. */
    private void boxMuller(long from, long to) {
        for (long at = from; at < to; at += BYTES) {
            IntVector bits = IntVector.fromMemorySegment(INTS, MEMORY, at + plane, ORDER);
            FloatVector x = ((FloatVector)
                            bits.lanewise(VectorOperators.LSHL, 2).convert(VectorOperators.I2F, 0))
                    .mul(ANGLE_UNIT);
            FloatVector z = x.mul(x);
            FloatVector sin = z.fma(1f / 362_880, -1f / 5040)
                    .fma(z, z.broadcast(1f / 120))
                    .fma(z, z.broadcast(-1f / 6))
                    .fma(z, z.broadcast(1f))
                    .mul(x);
            FloatVector cos = z.fma(1f / 40_320, -1f / 720)
                    .fma(z, z.broadcast(1f / 24))
                    .fma(z, z.broadcast(-0.5f))
                    .fma(z, z.broadcast(1f));
            VectorMask<Float> swap = bits.and(1 << 30).reinterpretAsFloats().compare(VectorOperators.GT, 0f);
            FloatVector radius = FloatVector.fromMemorySegment(FLOATS, MEMORY, at, ORDER)
                    .mul(-2f)
                    .sqrt()
                    .reinterpretAsInts()
                    .lanewise(VectorOperators.XOR, bits.and(Integer.MIN_VALUE))
                    .reinterpretAsFloats();
            radius.mul(cos.blend(sin, swap)).intoMemorySegment(MEMORY, at, ORDER);
            radius.mul(sin.blend(cos, swap)).intoMemorySegment(MEMORY, at + plane, ORDER);
        }
    }

    /**
     * Writes one word's LLRs. Stores run past the end of each quarter; they go in ascending order, so the next store
     * overwrites the excess.
     */
    private void stage(float level, float spread, long[] sent, int offset, int word, float[] out, int start) {
        FloatVector mean = FloatVector.broadcast(FLOATS, level);
        IntVector laneBits = IntVector.fromMemorySegment(INTS, MEMORY, LaneConstants.LANE_BITS, ORDER);
        for (int j = 0; j < 4; j++) {
            for (int b = 0, i = j * blocks; b < blocks && i < n; b += Lanes.COUNT, i += Lanes.COUNT) {
                long bits = sent[offset + (i >>> 6)] >>> i;
                if ((i | 63) + 1 < n) {
                    bits |= sent[offset + (i >>> 6) + 1] << 1 << ~i;
                }
                FloatVector.fromMemorySegment(FLOATS, MEMORY, random + j * plane + 4L * (word * blocks + b), ORDER)
                        .fma(
                                mean.broadcast(spread),
                                mean.blend(
                                        mean.neg(),
                                        laneBits.and((int) bits).eq(laneBits).cast(FLOATS)))
                        .intoArray(out, start + i);
            }
        }
    }
}
