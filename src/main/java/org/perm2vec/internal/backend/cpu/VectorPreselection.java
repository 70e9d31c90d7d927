package org.perm2vec.internal.backend.cpu;

import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.BIT_COUNT;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;
import static org.perm2vec.internal.simd.Lanes.BYTES;
import static org.perm2vec.internal.simd.Lanes.INT;
import static org.perm2vec.internal.simd.Lanes.INTS;
import static org.perm2vec.internal.simd.Lanes.MEMORY;
import static org.perm2vec.internal.simd.Lanes.ORDER;

import java.lang.ref.Reference;
import java.util.Arrays;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import org.perm2vec.internal.backend.Preselection;
import org.perm2vec.internal.simd.Lanes;
import org.perm2vec.internal.simd.Scratch;

/**
 * The vector twin of {@link ScalarPreselection}, with one translation per lane. Row y of the table holds the values of
 * the elements y + lane, so the translations b + lane of an element x are the one vector in row x + b, and nothing is
 * gathered.
 */
final class VectorPreselection extends ScalarPreselection {
    /** Up to this many limbs (32-bit pieces of the syndrome) stay in registers. */
    private static final int HELD = 3;

    private final int order;
    private final int k;
    private final int limbs;
    private final int segment;
    private final int cap;
    private final int[] columns;
    /** The byte offset of the row of each decimated element: [degree, 2·order]. */
    private final int[] rows;
    /** For each limb, what the register feeds back, and where the last parity position lies. */
    private final int[] feedback;

    private final int[] entry;
    private final Scratch scratch;
    private final long table;
    private final long window;
    /** A vector of syndrome bits, then one of strong bits, for each limb and for one of zeros after them. */
    private final long state;

    VectorPreselection(Preselection preselection) {
        super(preselection);
        order = preselection.order();
        k = preselection.k();
        limbs = preselection.limbs();
        segment = preselection.group().segment();
        cap = preselection.cap();
        columns = preselection.columns();
        rows = new int[preselection.group().degree() * 2 * order];
        Arrays.setAll(rows, at -> preselection.group().decimated(at / (2 * order), at % (2 * order)) * BYTES);
        feedback = new int[Math.max(HELD, limbs)];
        entry = new int[feedback.length];
        for (int l = 0; l < limbs; l++) {
            feedback[l] = columns[l * order + k - 1];
            entry[l] = columns[l * order + order - 1];
        }
        scratch = new Scratch((values.length + 2L * feedback.length + 3) * BYTES);
        table = scratch.address();
        window = table + (long) values.length * BYTES;
        state = window + BYTES;
    }

    @Override
    void fillKeys(int decimations) {
        try {
            for (int y = 0; y < values.length; y++) {
                for (int lane = 0; lane < Lanes.COUNT; lane++) {
                    MEMORY.set(INT, table + (long) y * BYTES + 4L * lane, values[y ^ lane]);
                }
            }
            for (int j = 0; j < decimations; j++) {
                for (int b = 0; b < values.length; b += Lanes.COUNT) {
                    for (int l = 0; l < limbs; l++) {
                        start(l, j * 2 * order, b * BYTES);
                    }
                    int candidate = j * preselection.segments() * values.length + b;
                    if (limbs <= HELD) {
                        rotate(j * 2 * order, b * BYTES, candidate);
                    } else {
                        rotateLong(j * 2 * order, b * BYTES, candidate);
                    }
                }
            }
        } finally {
            Reference.reachabilityFence(scratch);
        }
    }

    /** Computes one limb of the syndrome and of the strong bits before any rotation, and the window. */
    private void start(int limb, int first, int shift) {
        IntVector sum = IntVector.zero(INTS);
        IntVector syndrome = sum;
        IntVector strong = sum;
        for (int t = 0; t < k; t++) {
            IntVector value = IntVector.fromMemorySegment(INTS, MEMORY, table + (rows[first + t] ^ shift), ORDER);
            sum = sum.add(value);
            syndrome = syndrome.lanewise(XOR, value.lanewise(ASHR, 31).and(columns[limb * order + t]));
        }
        for (int t = k + 32 * limb, end = Math.min(order, t + 32); t < end; t++) {
            IntVector value = IntVector.fromMemorySegment(INTS, MEMORY, table + (rows[first + t] ^ shift), ORDER);
            IntVector bit = IntVector.broadcast(INTS, columns[limb * order + t]);
            syndrome = syndrome.lanewise(XOR, value.lanewise(ASHR, 31).and(bit));
            strong = strong.or(value.add(value).lanewise(ASHR, 31).and(bit));
        }
        sum.intoMemorySegment(MEMORY, window, ORDER);
        syndrome.intoMemorySegment(MEMORY, state + 2L * limb * BYTES, ORDER);
        strong.intoMemorySegment(MEMORY, state + (2L * limb + 1) * BYTES, ORDER);
    }

    private void rotate(int first, int shift, int candidate) {
        IntVector sum = IntVector.fromMemorySegment(INTS, MEMORY, window, ORDER);
        IntVector s0 = IntVector.fromMemorySegment(INTS, MEMORY, state, ORDER);
        IntVector p0 = IntVector.fromMemorySegment(INTS, MEMORY, state + BYTES, ORDER);
        IntVector s1 = IntVector.fromMemorySegment(INTS, MEMORY, state + 2L * BYTES, ORDER);
        IntVector p1 = IntVector.fromMemorySegment(INTS, MEMORY, state + 3L * BYTES, ORDER);
        IntVector s2 = IntVector.fromMemorySegment(INTS, MEMORY, state + 4L * BYTES, ORDER);
        IntVector p2 = IntVector.fromMemorySegment(INTS, MEMORY, state + 5L * BYTES, ORDER);
        IntVector best = IntVector.broadcast(INTS, Integer.MAX_VALUE);
        IntVector g0 = best.broadcast(feedback[0]);
        IntVector g1 = best.broadcast(feedback[1]);
        IntVector g2 = best.broadcast(feedback[2]);
        IntVector e0 = best.broadcast(entry[0]);
        IntVector e1 = best.broadcast(entry[1]);
        IntVector e2 = best.broadcast(entry[2]);
        for (int r = 0, at = candidate; r < order; r++) {
            IntVector leaving = IntVector.fromMemorySegment(INTS, MEMORY, table + (rows[first + r] ^ shift), ORDER);
            IntVector strong = leaving.add(leaving).lanewise(ASHR, 31);
            IntVector back = s0.lanewise(ASHR, 31);
            IntVector failed = s0.and(p0).lanewise(BIT_COUNT);
            s0 = s0.add(s0).lanewise(XOR, back.and(g0));
            p0 = p0.add(p0).or(strong.and(e0));
            if (limbs > 1) {
                failed = failed.add(s1.and(p1).lanewise(BIT_COUNT));
                s0 = s0.lanewise(XOR, s1.lanewise(LSHR, 31));
                p0 = p0.or(p1.lanewise(LSHR, 31));
                s1 = s1.add(s1).lanewise(XOR, back.and(g1));
                p1 = p1.add(p1).or(strong.and(e1));
            }
            if (limbs > 2) {
                failed = failed.add(s2.and(p2).lanewise(BIT_COUNT));
                s1 = s1.lanewise(XOR, s2.lanewise(LSHR, 31));
                p1 = p1.or(p2.lanewise(LSHR, 31));
                s2 = s2.add(s2).lanewise(XOR, back.and(g2));
                p2 = p2.add(p2).or(strong.and(e2));
            }
            IntVector key = failed.min(cap).mul(Preselection.PENALTY).add(sum.and(Preselection.STRONG - 1));
            best = best.min(key.add(r & segment - 1));
            if ((r + 1 & segment - 1) == 0 || r + 1 == order) {
                best.intoArray(keys, at);
                best = best.broadcast(Integer.MAX_VALUE);
                at += order + 1;
            }
            sum = sum.sub(leaving)
                    .add(IntVector.fromMemorySegment(INTS, MEMORY, table + (rows[first + r + k] ^ shift), ORDER));
        }
    }

    /** {@link #rotate} for any number of limbs, which stay in memory. */
    private void rotateLong(int first, int shift, int candidate) {
        IntVector sum = IntVector.fromMemorySegment(INTS, MEMORY, window, ORDER);
        IntVector best = IntVector.broadcast(INTS, Integer.MAX_VALUE);
        for (int r = 0, at = candidate; r < order; r++) {
            IntVector leaving = IntVector.fromMemorySegment(INTS, MEMORY, table + (rows[first + r] ^ shift), ORDER);
            IntVector strong = leaving.add(leaving).lanewise(ASHR, 31);
            IntVector s = IntVector.fromMemorySegment(INTS, MEMORY, state, ORDER);
            IntVector p = IntVector.fromMemorySegment(INTS, MEMORY, state + BYTES, ORDER);
            IntVector back = s.lanewise(ASHR, 31);
            IntVector failed = IntVector.zero(INTS);
            for (int l = 0; l < limbs; l++) {
                long limb = state + 2L * l * BYTES;
                IntVector nextS = IntVector.fromMemorySegment(INTS, MEMORY, limb + 2L * BYTES, ORDER);
                IntVector nextP = IntVector.fromMemorySegment(INTS, MEMORY, limb + 3L * BYTES, ORDER);
                failed = failed.add(s.and(p).lanewise(BIT_COUNT));
                s.add(s)
                        .or(nextS.lanewise(LSHR, 31))
                        .lanewise(XOR, back.and(feedback[l]))
                        .intoMemorySegment(MEMORY, limb, ORDER);
                p.add(p)
                        .or(nextP.lanewise(LSHR, 31))
                        .or(strong.and(entry[l]))
                        .intoMemorySegment(MEMORY, limb + BYTES, ORDER);
                s = nextS;
                p = nextP;
            }
            IntVector key = failed.min(cap).mul(Preselection.PENALTY).add(sum.and(Preselection.STRONG - 1));
            best = best.min(key.add(r & segment - 1));
            if ((r + 1 & segment - 1) == 0 || r + 1 == order) {
                best.intoArray(keys, at);
                best = best.broadcast(Integer.MAX_VALUE);
                at += order + 1;
            }
            sum = sum.sub(leaving)
                    .add(IntVector.fromMemorySegment(INTS, MEMORY, table + (rows[first + r + k] ^ shift), ORDER));
        }
    }

    @Override
    int countBelow(int key) {
        IntVector count = IntVector.zero(INTS);
        for (int i = 0; i < filled; i += Lanes.COUNT) {
            count = count.add(IntVector.fromArray(INTS, keys, i).sub(key).lanewise(LSHR, 31));
        }
        return count.reduceLanes(VectorOperators.ADD);
    }

    @Override
    int nextAtMost(int key, int from) {
        long wanted = -1L << from % Lanes.COUNT;
        for (int i = from & -Lanes.COUNT; i < filled; i += Lanes.COUNT, wanted = -1) {
            long found = IntVector.fromArray(INTS, keys, i).lt(key + 1).toLong() & wanted;
            if (found != 0) {
                return i + Long.numberOfTrailingZeros(found);
            }
        }
        return filled;
    }
}
