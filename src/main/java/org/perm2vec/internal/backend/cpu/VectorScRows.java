package org.perm2vec.internal.backend.cpu;

import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;
import static org.perm2vec.internal.simd.Lanes.BYTES;
import static org.perm2vec.internal.simd.Lanes.FLOATS;
import static org.perm2vec.internal.simd.Lanes.INT;
import static org.perm2vec.internal.simd.Lanes.INTS;
import static org.perm2vec.internal.simd.Lanes.MEMORY;
import static org.perm2vec.internal.simd.Lanes.ORDER;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import org.perm2vec.internal.backend.ScTree;
import org.perm2vec.internal.simd.Lanes;
import org.perm2vec.internal.simd.Scratch;

/**
 * The vector twin of {@link ScRows}. Most loops here run a few times only. They end on an address, and so the JIT does
 * not count and unroll them, which would cost more than their work.
 */
final class VectorScRows extends ScRows {
    private final Scratch memory;
    private final long base;

    VectorScRows(ScTree tree, int extra) {
        super(tree, Lanes.COUNT, extra);
        memory = new Scratch((long) (free + extra) * BYTES);
        base = memory.address();
    }

    long address(int row) {
        return (base + (long) row * BYTES) & Offsets.ADDRESS;
    }

    @Override
    int get(int row, int lane) {
        return MEMORY.get(INT, address(row) + 4L * lane);
    }

    @Override
    void set(int row, int lane, int value) {
        MEMORY.set(INT, address(row) + 4L * lane, value);
    }

    @Override
    void fill(int first, int count, int value) {
        for (long to = address(first), end = address(first + count); to != end; to += BYTES) {
            IntVector.broadcast(INTS, value).intoMemorySegment(MEMORY, to, ORDER);
        }
    }

    @Override
    void clamp(int first, int count) {
        for (long at = address(first), end = address(first + count); at != end; at += BYTES) {
            IntVector value = IntVector.fromMemorySegment(INTS, MEMORY, at, ORDER);
            value.and(MAGNITUDE)
                    .min(LIMIT)
                    .or(value.and(SIGN))
                    .reinterpretAsFloats()
                    .add(0f)
                    .intoMemorySegment(MEMORY, at, ORDER);
        }
    }

    @Override
    void load(int lane, float[] llr, int from, char[] sources, int start) {
        long to = address(n) + 4L * (lane & (Lanes.COUNT - 1));
        for (int i = 0; i < n; i++) {
            MEMORY.set(Lanes.FLOAT, to + (long) i * BYTES, llr[from + sources[start + i]]);
        }
    }

    /** Both LLRs of a pair get the sign of their product. The lesser as an integer then has the lesser magnitude. */
    @Override
    void left(int length) {
        long half = (long) length * (BYTES / 2);
        IntVector sign = IntVector.fromMemorySegment(INTS, MEMORY, LaneConstants.SIGN, ORDER);
        long to = address(length >> 1);
        long end = to + half;
        for (; to != end && length >= 8; to += 4L * BYTES) {
            long from = to + half;
            IntVector a0 = IntVector.fromMemorySegment(INTS, MEMORY, from, ORDER);
            IntVector b0 = IntVector.fromMemorySegment(INTS, MEMORY, from + half, ORDER);
            IntVector a1 = IntVector.fromMemorySegment(INTS, MEMORY, from + BYTES, ORDER);
            IntVector b1 = IntVector.fromMemorySegment(INTS, MEMORY, from + half + BYTES, ORDER);
            IntVector a2 = IntVector.fromMemorySegment(INTS, MEMORY, from + 2L * BYTES, ORDER);
            IntVector b2 = IntVector.fromMemorySegment(INTS, MEMORY, from + half + 2L * BYTES, ORDER);
            IntVector a3 = IntVector.fromMemorySegment(INTS, MEMORY, from + 3L * BYTES, ORDER);
            IntVector b3 = IntVector.fromMemorySegment(INTS, MEMORY, from + half + 3L * BYTES, ORDER);
            a0.lanewise(XOR, b0.and(sign)).min(b0.lanewise(XOR, a0.and(sign))).intoMemorySegment(MEMORY, to, ORDER);
            a1.lanewise(XOR, b1.and(sign))
                    .min(b1.lanewise(XOR, a1.and(sign)))
                    .intoMemorySegment(MEMORY, to + BYTES, ORDER);
            a2.lanewise(XOR, b2.and(sign))
                    .min(b2.lanewise(XOR, a2.and(sign)))
                    .intoMemorySegment(MEMORY, to + 2L * BYTES, ORDER);
            a3.lanewise(XOR, b3.and(sign))
                    .min(b3.lanewise(XOR, a3.and(sign)))
                    .intoMemorySegment(MEMORY, to + 3L * BYTES, ORDER);
        }
        for (; to != end; to += BYTES) {
            IntVector a = IntVector.fromMemorySegment(INTS, MEMORY, to + half, ORDER);
            IntVector b = IntVector.fromMemorySegment(INTS, MEMORY, to + 2 * half, ORDER);
            a.lanewise(XOR, b.and(sign)).min(b.lanewise(XOR, a.and(sign))).intoMemorySegment(MEMORY, to, ORDER);
        }
    }

    @Override
    void right(int length, int at) {
        if (length <= 64) {
            right(length >> 1, 0, length >> 1, at);
            return;
        }
        for (int first = 0; first != length >> 1; first += 32) {
            right(length >> 1, first, 32, at + first);
        }
    }

    /**
     * Gives the right child its LLRs at some positions, whose bits lie in one row. From the last one down, each bit in
     * turn moves into the sign.
     */
    private void right(int length, int first, int count, int at) {
        long half = (long) length * BYTES;
        long end = address(length + first);
        long to = end + (long) count * BYTES;
        IntVector sign = IntVector.fromMemorySegment(INTS, MEMORY, LaneConstants.SIGN, ORDER);
        IntVector decided = IntVector.fromMemorySegment(INTS, MEMORY, address(bits + (at >> 5)), ORDER)
                .lanewise(LSHL, -(at + count));
        for (; count < 4 && to != end; decided = decided.add(decided)) {
            to -= BYTES;
            IntVector.fromMemorySegment(INTS, MEMORY, to + half, ORDER)
                    .lanewise(XOR, decided.and(sign))
                    .reinterpretAsFloats()
                    .add(FloatVector.fromMemorySegment(FLOATS, MEMORY, to + 2 * half, ORDER))
                    .intoMemorySegment(MEMORY, to, ORDER);
        }
        for (; to != end; decided = decided.lanewise(LSHL, 4)) {
            to -= 4L * BYTES;
            long from = to + half;
            FloatVector r0 = IntVector.fromMemorySegment(INTS, MEMORY, from, ORDER)
                    .lanewise(XOR, decided.lanewise(LSHL, 3).and(sign))
                    .reinterpretAsFloats()
                    .add(FloatVector.fromMemorySegment(FLOATS, MEMORY, from + half, ORDER));
            FloatVector r1 = IntVector.fromMemorySegment(INTS, MEMORY, from + BYTES, ORDER)
                    .lanewise(XOR, decided.lanewise(LSHL, 2).and(sign))
                    .reinterpretAsFloats()
                    .add(FloatVector.fromMemorySegment(FLOATS, MEMORY, from + half + BYTES, ORDER));
            FloatVector r2 = IntVector.fromMemorySegment(INTS, MEMORY, from + 2L * BYTES, ORDER)
                    .lanewise(XOR, decided.lanewise(LSHL, 1).and(sign))
                    .reinterpretAsFloats()
                    .add(FloatVector.fromMemorySegment(FLOATS, MEMORY, from + half + 2L * BYTES, ORDER));
            FloatVector r3 = IntVector.fromMemorySegment(INTS, MEMORY, from + 3L * BYTES, ORDER)
                    .lanewise(XOR, decided.and(sign))
                    .reinterpretAsFloats()
                    .add(FloatVector.fromMemorySegment(FLOATS, MEMORY, from + half + 3L * BYTES, ORDER));
            r0.intoMemorySegment(MEMORY, to, ORDER);
            r1.intoMemorySegment(MEMORY, to + BYTES, ORDER);
            r2.intoMemorySegment(MEMORY, to + 2L * BYTES, ORDER);
            r3.intoMemorySegment(MEMORY, to + 3L * BYTES, ORDER);
        }
    }

    /** Takes both steps in one pass, which spares the loads of the second. */
    @Override
    void rightThenLeft(int length, int at) {
        int count = Math.min(32, length >> 2);
        long quarter = (long) length * (BYTES / 4);
        IntVector sign = IntVector.fromMemorySegment(INTS, MEMORY, LaneConstants.SIGN, ORDER);
        for (int first = 0; first != length >> 2; first += count) {
            int second = at + first + (length >> 2);
            long end = address((length >> 2) + first);
            IntVector low = IntVector.fromMemorySegment(INTS, MEMORY, address(bits + ((at + first) >> 5)), ORDER)
                    .lanewise(LSHL, -(at + first + count));
            IntVector high = IntVector.fromMemorySegment(INTS, MEMORY, address(bits + (second >> 5)), ORDER)
                    .lanewise(LSHL, -(second + count));
            for (long to = end + (long) count * BYTES;
                    to != end;
                    low = low.lanewise(LSHL, 2), high = high.lanewise(LSHL, 2)) {
                to -= 2L * BYTES;
                long from = to + 3 * quarter;
                IntVector a0 = IntVector.fromMemorySegment(INTS, MEMORY, from, ORDER)
                        .lanewise(XOR, low.add(low).and(sign))
                        .reinterpretAsFloats()
                        .add(FloatVector.fromMemorySegment(FLOATS, MEMORY, from + 2 * quarter, ORDER))
                        .reinterpretAsInts();
                IntVector b0 = IntVector.fromMemorySegment(INTS, MEMORY, from + quarter, ORDER)
                        .lanewise(XOR, high.add(high).and(sign))
                        .reinterpretAsFloats()
                        .add(FloatVector.fromMemorySegment(FLOATS, MEMORY, from + 3 * quarter, ORDER))
                        .reinterpretAsInts();
                IntVector a1 = IntVector.fromMemorySegment(INTS, MEMORY, from + BYTES, ORDER)
                        .lanewise(XOR, low.and(sign))
                        .reinterpretAsFloats()
                        .add(FloatVector.fromMemorySegment(FLOATS, MEMORY, from + 2 * quarter + BYTES, ORDER))
                        .reinterpretAsInts();
                IntVector b1 = IntVector.fromMemorySegment(INTS, MEMORY, from + quarter + BYTES, ORDER)
                        .lanewise(XOR, high.and(sign))
                        .reinterpretAsFloats()
                        .add(FloatVector.fromMemorySegment(FLOATS, MEMORY, from + 3 * quarter + BYTES, ORDER))
                        .reinterpretAsInts();
                a0.intoMemorySegment(MEMORY, to + quarter, ORDER);
                a1.intoMemorySegment(MEMORY, to + quarter + BYTES, ORDER);
                b0.intoMemorySegment(MEMORY, to + 2 * quarter, ORDER);
                b1.intoMemorySegment(MEMORY, to + 2 * quarter + BYTES, ORDER);
                a0.lanewise(XOR, b0.and(sign))
                        .min(b0.lanewise(XOR, a0.and(sign)))
                        .intoMemorySegment(MEMORY, to, ORDER);
                a1.lanewise(XOR, b1.and(sign))
                        .min(b1.lanewise(XOR, a1.and(sign)))
                        .intoMemorySegment(MEMORY, to + BYTES, ORDER);
            }
        }
    }

    @Override
    void finish(int length, int at) {
        int half = length;
        int end = at + length;
        if (half < 32 && (at & half) != 0) {
            long row = address(bits + (at >> 5));
            IntVector both = IntVector.fromMemorySegment(INTS, MEMORY, row, ORDER);
            for (; half < 32 && (at & half) != 0; half *= 2) {
                both = both.lanewise(XOR, both.lanewise(LSHR, half).and(((1 << half) - 1) << (end - 2 * half)));
            }
            both.intoMemorySegment(MEMORY, row, ORDER);
        }
        for (; (at & half) != 0; half *= 2) {
            long step = (long) (half >> 5) * BYTES;
            for (long row = address(bits + ((end - 2 * half) >> 5)), last = row + step; row != last; row += BYTES) {
                IntVector.fromMemorySegment(INTS, MEMORY, row, ORDER)
                        .lanewise(XOR, IntVector.fromMemorySegment(INTS, MEMORY, row + step, ORDER))
                        .intoMemorySegment(MEMORY, row, ORDER);
            }
        }
    }

    @Override
    void signs(int length, int first, int at) {
        if (length == 1) {
            spread(1, first, at);
            return;
        }
        int run = Math.min(32, length);
        long row = address(first + (at >> 5));
        IntVector sign = IntVector.fromMemorySegment(INTS, MEMORY, LaneConstants.SIGN, ORDER);
        for (long from = address(length), last = address(2 * length); from != last; row += BYTES) {
            IntVector signs = IntVector.zero(INTS);
            for (long end = from + (long) run * BYTES; from != end; from += 2L * BYTES) {
                signs = signs.lanewise(LSHR, 1)
                        .or(IntVector.fromMemorySegment(INTS, MEMORY, from, ORDER)
                                .and(sign))
                        .lanewise(LSHR, 1)
                        .or(IntVector.fromMemorySegment(INTS, MEMORY, from + BYTES, ORDER)
                                .and(sign));
            }
            signs.lanewise(LSHR, -(at + run))
                    .lanewise(XOR, IntVector.fromMemorySegment(INTS, MEMORY, row, ORDER))
                    .intoMemorySegment(MEMORY, row, ORDER);
        }
    }

    /** Goes down the tree two levels at a time. */
    @Override
    void sum(int length, int to) {
        int size = length;
        for (; size >= 4 * to; size >>= 2) {
            long quarter = (long) size * (BYTES / 4);
            for (long into = address(size >> 2), end = into + quarter; into != end; into += BYTES) {
                long from = into + 3 * quarter;
                FloatVector.fromMemorySegment(FLOATS, MEMORY, from, ORDER)
                        .add(FloatVector.fromMemorySegment(FLOATS, MEMORY, from + 2 * quarter, ORDER))
                        .add(FloatVector.fromMemorySegment(FLOATS, MEMORY, from + quarter, ORDER)
                                .add(FloatVector.fromMemorySegment(FLOATS, MEMORY, from + 3 * quarter, ORDER)))
                        .intoMemorySegment(MEMORY, into, ORDER);
            }
        }
        if (size != to) {
            long half = (long) to * BYTES;
            for (long into = address(to), end = into + half; into != end; into += BYTES) {
                FloatVector.fromMemorySegment(FLOATS, MEMORY, into + half, ORDER)
                        .add(FloatVector.fromMemorySegment(FLOATS, MEMORY, into + 2 * half, ORDER))
                        .intoMemorySegment(MEMORY, into, ORDER);
            }
        }
    }

    @Override
    void spread(int length, int first, int at) {
        IntVector ones = IntVector.fromMemorySegment(INTS, MEMORY, address(1), ORDER)
                .lanewise(ASHR, 31)
                .and(-1 >>> -Math.min(32, length) << at);
        for (long row = address(first + (at >> 5)), end = address(first + ((at + length + 31) >> 5));
                row != end;
                row += BYTES) {
            IntVector.fromMemorySegment(INTS, MEMORY, row, ORDER)
                    .lanewise(XOR, ones)
                    .intoMemorySegment(MEMORY, row, ORDER);
        }
    }

    @Override
    void parityCheck(int length, int at) {
        if (length <= 32) {
            shortParityCheck(length, at);
            return;
        }
        signs(length, bits, at);
        weakest(length, false);
        IntVector found = IntVector.fromMemorySegment(INTS, MEMORY, address(results + 1), ORDER);
        IntVector flip = found.lanewise(LSHR, 31).lanewise(LSHL, found);
        IntVector which = found.and(MAGNITUDE).lanewise(LSHR, 5);
        for (long row = address(bits + (at >> 5)), end = address(bits + ((at + length) >> 5));
                row != end;
                row += BYTES) {
            IntVector decided = IntVector.fromMemorySegment(INTS, MEMORY, row, ORDER);
            decided.blend(decided.lanewise(XOR, flip), which.eq(0)).intoMemorySegment(MEMORY, row, ORDER);
            which = which.sub(1);
        }
    }

    /**
     * Decides a single-parity-check node of up to 32 positions. Its bits lie in one row, so one pass from the last
     * position down finds the signs and the bit of the weakest.
     */
    private void shortParityCheck(int length, int at) {
        IntVector magnitude = IntVector.fromMemorySegment(INTS, MEMORY, LaneConstants.MAGNITUDE, ORDER);
        IntVector one = IntVector.broadcast(INTS, 1);
        IntVector least = magnitude;
        IntVector signs = IntVector.zero(INTS);
        IntVector weakest = signs;
        IntVector odd = signs;
        for (long from = address(2 * length), first = address(length); from != first; ) {
            from -= BYTES;
            IntVector value = IntVector.fromMemorySegment(INTS, MEMORY, from, ORDER);
            signs = signs.add(signs).or(value.lanewise(LSHR, 31));
            odd = odd.lanewise(XOR, value);
            weakest = one.blend(weakest.add(weakest), least.lt(value.and(magnitude)));
            least = least.min(value.and(magnitude));
        }
        long row = address(bits + (at >> 5));
        signs.lanewise(XOR, weakest.and(odd.lanewise(ASHR, 31)))
                .lanewise(LSHL, at)
                .lanewise(XOR, IntVector.fromMemorySegment(INTS, MEMORY, row, ORDER))
                .intoMemorySegment(MEMORY, row, ORDER);
    }

    @Override
    void eight(int at, boolean repeats, boolean checks) {
        long from = address(8);
        IntVector magnitude = IntVector.fromMemorySegment(INTS, MEMORY, LaneConstants.MAGNITUDE, ORDER);
        IntVector sign = IntVector.fromMemorySegment(INTS, MEMORY, LaneConstants.SIGN, ORDER);
        IntVector a0 = IntVector.fromMemorySegment(INTS, MEMORY, from, ORDER);
        IntVector a1 = IntVector.fromMemorySegment(INTS, MEMORY, from + 1L * BYTES, ORDER);
        IntVector a2 = IntVector.fromMemorySegment(INTS, MEMORY, from + 2L * BYTES, ORDER);
        IntVector a3 = IntVector.fromMemorySegment(INTS, MEMORY, from + 3L * BYTES, ORDER);
        IntVector b0 = IntVector.fromMemorySegment(INTS, MEMORY, from + 4L * BYTES, ORDER);
        IntVector b1 = IntVector.fromMemorySegment(INTS, MEMORY, from + 5L * BYTES, ORDER);
        IntVector b2 = IntVector.fromMemorySegment(INTS, MEMORY, from + 6L * BYTES, ORDER);
        IntVector b3 = IntVector.fromMemorySegment(INTS, MEMORY, from + 7L * BYTES, ORDER);
        FloatVector l0 = a0.lanewise(XOR, b0.and(sign))
                .min(b0.lanewise(XOR, a0.and(sign)))
                .reinterpretAsFloats();
        FloatVector l1 = a1.lanewise(XOR, b1.and(sign))
                .min(b1.lanewise(XOR, a1.and(sign)))
                .reinterpretAsFloats();
        FloatVector l2 = a2.lanewise(XOR, b2.and(sign))
                .min(b2.lanewise(XOR, a2.and(sign)))
                .reinterpretAsFloats();
        FloatVector l3 = a3.lanewise(XOR, b3.and(sign))
                .min(b3.lanewise(XOR, a3.and(sign)))
                .reinterpretAsFloats();
        IntVector left = l0.add(l2).add(l1.add(l3)).reinterpretAsInts().and(repeats ? SIGN : 0);
        IntVector r0 = a0.lanewise(XOR, left)
                .reinterpretAsFloats()
                .add(b0.reinterpretAsFloats())
                .reinterpretAsInts();
        IntVector r1 = a1.lanewise(XOR, left)
                .reinterpretAsFloats()
                .add(b1.reinterpretAsFloats())
                .reinterpretAsInts();
        IntVector r2 = a2.lanewise(XOR, left)
                .reinterpretAsFloats()
                .add(b2.reinterpretAsFloats())
                .reinterpretAsInts();
        IntVector r3 = a3.lanewise(XOR, left)
                .reinterpretAsFloats()
                .add(b3.reinterpretAsFloats())
                .reinterpretAsInts();
        IntVector low = r0.and(magnitude).min(r1.and(magnitude));
        IntVector high = r2.and(magnitude).min(r3.and(magnitude));
        // Bit i of the right child counts in positions i and i + 4.
        IntVector weakest = IntVector.broadcast(INTS, 0x22)
                .blend(0x11, r0.and(magnitude).eq(low))
                .blend(
                        IntVector.broadcast(INTS, 0x88)
                                .blend(0x44, r2.and(magnitude).eq(high)),
                        high.lt(low));
        IntVector odd = r0.lanewise(XOR, r1)
                .lanewise(XOR, r2)
                .lanewise(XOR, r3)
                .lanewise(ASHR, 31)
                .and(checks ? -1 : 0);
        long row = address(bits + (at >> 5));
        r0.lanewise(ASHR, 31)
                .and(0x11)
                .or(r1.lanewise(ASHR, 31).and(0x22))
                .or(r2.lanewise(ASHR, 31).and(0x44))
                .or(r3.lanewise(ASHR, 31).and(0x88))
                .lanewise(XOR, left.lanewise(ASHR, 31).and(0x0f))
                .lanewise(XOR, weakest.and(odd))
                .lanewise(LSHL, at)
                .lanewise(XOR, IntVector.fromMemorySegment(INTS, MEMORY, row, ORDER))
                .intoMemorySegment(MEMORY, row, ORDER);
    }

    @Override
    void copy(int row, int[] values, int at) {
        IntVector.fromMemorySegment(INTS, MEMORY, address(row), ORDER).intoArray(values, at);
    }

    @Override
    void set(int row, int[] values, int at) {
        IntVector.fromArray(INTS, values, at).intoMemorySegment(MEMORY, address(row), ORDER);
    }

    @Override
    void costs(int length) {
        FloatVector negative = FloatVector.zero(FLOATS);
        FloatVector positive = FloatVector.zero(FLOATS);
        for (long from = address(length), end = address(2 * length); from != end; from += BYTES) {
            IntVector value = IntVector.fromMemorySegment(INTS, MEMORY, from, ORDER);
            IntVector below = value.lanewise(ASHR, 31).and(value).and(MAGNITUDE);
            negative = negative.add(below.reinterpretAsFloats());
            positive = positive.add(value.max(0).reinterpretAsFloats());
        }
        negative.intoMemorySegment(MEMORY, address(results), ORDER);
        positive.intoMemorySegment(MEMORY, address(results + 1), ORDER);
    }

    @Override
    void weakest(int length, boolean again) {
        if (again) {
            strikeOut(length);
        }
        IntVector least = IntVector.broadcast(INTS, MAGNITUDE);
        IntVector index = IntVector.zero(INTS);
        IntVector place = index;
        IntVector odd = index;
        for (long from = address(length), end = address(2 * length); from != end; from += BYTES) {
            IntVector value = IntVector.fromMemorySegment(INTS, MEMORY, from, ORDER);
            IntVector magnitude = value.and(MAGNITUDE);
            place = place.blend(index, magnitude.lt(least));
            least = least.min(magnitude);
            odd = odd.lanewise(XOR, value);
            index = index.add(1);
        }
        least.intoMemorySegment(MEMORY, address(results), ORDER);
        place.or(odd.and(SIGN)).intoMemorySegment(MEMORY, address(results + 1), ORDER);
    }

    private void strikeOut(int length) {
        IntVector ahead = IntVector.fromMemorySegment(INTS, MEMORY, address(results + 1), ORDER)
                .and(MAGNITUDE);
        for (long at = address(length), end = address(2 * length); at != end; at += BYTES) {
            IntVector.fromMemorySegment(INTS, MEMORY, at, ORDER)
                    .blend(MAGNITUDE, ahead.eq(0))
                    .intoMemorySegment(MEMORY, at, ORDER);
            ahead = ahead.sub(1);
        }
    }

    @Override
    void gather(ScRows[] blocks, int map, int from, int to, int count) {
        IntVector source = IntVector.fromMemorySegment(INTS, MEMORY, address(map), ORDER);
        IntVector lane = source.and(Lanes.COUNT - 1);
        for (int block = 0; block < blocks.length; block++) {
            VectorMask<Integer> here = source.sub(lane).eq(block * Lanes.COUNT);
            long at = ((VectorScRows) blocks[block]).address(from);
            for (long into = address(to), end = here.anyTrue() ? address(to + count) : into;
                    into != end;
                    into += BYTES, at += BYTES) {
                IntVector.fromMemorySegment(INTS, MEMORY, into, ORDER)
                        .blend(lane.selectFrom(IntVector.fromMemorySegment(INTS, MEMORY, at, ORDER)), here)
                        .intoMemorySegment(MEMORY, into, ORDER);
            }
        }
    }

    @Override
    void copyRows(int from, int to, int count) {
        for (long at = address(from), into = address(to), end = address(to + count);
                into != end;
                into += BYTES, at += BYTES) {
            IntVector.fromMemorySegment(INTS, MEMORY, at, ORDER).intoMemorySegment(MEMORY, into, ORDER);
        }
    }
}
