package org.perm2vec.internal.backend.cpu;

import static org.perm2vec.internal.simd.Lanes.BYTES;
import static org.perm2vec.internal.simd.Lanes.INTS;
import static org.perm2vec.internal.simd.Lanes.MEMORY;
import static org.perm2vec.internal.simd.Lanes.ORDER;

import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.simd.Lanes;

/**
 * Reads the lanes' decisions from their output values: which are codewords, and where each differs from the channel's
 * hard decision.
 */
final class LaneDecisions {
    private final int n;
    private final int stride;
    private final ColumnChecks checks;
    /** The bits of the value that decides neither way. As integers, the bits of a value that decides 1 are lower. */
    private final int neutral;

    private final long channel;
    private final long output;
    /** A vector for each 32 columns, which holds their flips in each lane. */
    private final int[] packed;

    LaneDecisions(ParityCheck h, int neutral, long channel, long output) {
        this.neutral = neutral;
        this.channel = channel;
        this.output = output;
        n = h.n();
        stride = BitVector.blocks(n);
        checks = ColumnChecks.of(h);
        packed = new int[2 * stride * Lanes.COUNT];
    }

    /** The lanes whose decision satisfies every check. */
    int passed() {
        int passed = -1;
        int start = 0;
        for (int end : checks.ends()) {
            passed &= passed(start, end);
            if (passed == 0) {
                break;
            }
            start = end;
        }
        return passed;
    }

    private int passed(int start, int end) {
        int[] columns = checks.columns();
        int[] rows = checks.rows();
        IntVector threshold = IntVector.broadcast(INTS, neutral);
        IntVector even = IntVector.zero(INTS);
        IntVector odd = even;
        for (int j = start; j < end; j += 2) {
            even = even.lanewise(
                    VectorOperators.XOR,
                    rows[j],
                    IntVector.fromMemorySegment(INTS, MEMORY, output + (long) columns[j] * BYTES, ORDER)
                            .lt(threshold));
            odd = odd.lanewise(
                    VectorOperators.XOR,
                    rows[j + 1],
                    IntVector.fromMemorySegment(INTS, MEMORY, output + (long) columns[j + 1] * BYTES, ORDER)
                            .lt(threshold));
        }
        return (int) even.eq(odd).toLong();
    }

    /**
     * Writes the flips of these lanes, each as word number {@code laneRun[lane]}. Gathering bits lane by lane
     * transposes them for free.
     */
    void writeFlips(int lanes, int[] laneRun, long[] flips) {
        for (int first = 0; first < n; first += 32) {
            packFlips(first);
        }
        // The lanes are the inner loop, since the JIT's set-up for a counted loop costs more than a short word.
        for (int j = 0; j < stride; j++) {
            for (int rest = lanes; rest != 0; rest &= rest - 1) {
                int lane = Integer.numberOfTrailingZeros(rest);
                int at = 2 * j * Lanes.COUNT + lane;
                flips[laneRun[lane] * stride + j] =
                        Integer.toUnsignedLong(packed[at]) | (long) packed[at + Lanes.COUNT] << 32;
            }
        }
    }

    /** Packs the flips of up to 32 columns. It takes four columns a step, so it may read up to three past the last. */
    private void packFlips(int first) {
        IntVector threshold = IntVector.broadcast(INTS, neutral);
        IntVector bits = IntVector.zero(INTS);
        int count = Math.min(32, n - first);
        for (long at = (first + (count - 1 & -4L)) * BYTES; at >= (long) first * BYTES; at -= 4L * BYTES) {
            IntVector flip0 = IntVector.fromMemorySegment(INTS, MEMORY, output + at, ORDER)
                    .sub(threshold)
                    .lanewise(
                            VectorOperators.XOR,
                            IntVector.fromMemorySegment(INTS, MEMORY, channel + at, ORDER)
                                    .sub(threshold))
                    .lanewise(VectorOperators.LSHR, 31);
            IntVector flip1 = IntVector.fromMemorySegment(INTS, MEMORY, output + at + BYTES, ORDER)
                    .sub(threshold)
                    .lanewise(
                            VectorOperators.XOR,
                            IntVector.fromMemorySegment(INTS, MEMORY, channel + at + BYTES, ORDER)
                                    .sub(threshold))
                    .lanewise(VectorOperators.LSHR, 31);
            IntVector flip2 = IntVector.fromMemorySegment(INTS, MEMORY, output + at + 2L * BYTES, ORDER)
                    .sub(threshold)
                    .lanewise(
                            VectorOperators.XOR,
                            IntVector.fromMemorySegment(INTS, MEMORY, channel + at + 2L * BYTES, ORDER)
                                    .sub(threshold))
                    .lanewise(VectorOperators.LSHR, 31);
            IntVector flip3 = IntVector.fromMemorySegment(INTS, MEMORY, output + at + 3L * BYTES, ORDER)
                    .sub(threshold)
                    .lanewise(
                            VectorOperators.XOR,
                            IntVector.fromMemorySegment(INTS, MEMORY, channel + at + 3L * BYTES, ORDER)
                                    .sub(threshold))
                    .lanewise(VectorOperators.LSHR, 31);

            IntVector four = flip3.add(flip3)
                    .or(flip2)
                    .lanewise(VectorOperators.LSHL, 2)
                    .or(flip1.add(flip1).or(flip0));
            bits = bits.lanewise(VectorOperators.LSHL, 4).or(four);
        }
        bits.and(-1 >>> -count).intoArray(packed, first / 32 * Lanes.COUNT);
    }
}
