package org.perm2vec.internal.backend.cpu;

import java.util.Arrays;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.perm2vec.internal.backend.ScTree;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.code.InformationSet;

/**
 * Successive-cancellation list decoding (Tal and Vardy), with a path in each lane. A path's metric is the sum of |LLR|
 * over the decisions that go against their LLRs. At a leaf, the list keeps the best of all ways to extend its paths. It
 * finds them by flipping the leaf's bits from the weakest up, as Hashemi, Condo and Gross do. One thread may use it.
 *
 * <p>A new path takes the lane of the worst. No LLRs move then: each level of the tree has a map of the lanes that hold
 * its paths' LLRs.
 */
public final class ScList {
    private static final float NONE = Float.POSITIVE_INFINITY;

    private final ScTree tree;
    private final boolean inOrder;
    private final int n;
    private final int size;
    private final int levels;
    private final int lanes;
    private final ScRows[] blocks;
    /**
     * The first row of the maps, which follow the bits. Then come a row for {@link #origins} and spare rows for copies.
     */
    private final int maps;

    private final int originRow;
    private final int spare;
    private final int[] identity;
    private final float[] metrics;
    /**
     * A knock-out tournament, whose winner at place 1 is the worst path. An entry is a metric's bits, and then the
     * path's number.
     */
    private final long[] worst;

    // The fields below describe the leaf in hand. The results of a step stay in the lanes that the paths had when it
    // began, their origins.
    private final int[] origins;
    private final int[] first;
    private final int[] second;
    private final int[] weakest;
    private final int[] weakestPlaces;
    /** What each path's metric would be with one more flip. */
    private final float[] flipped;
    /** 1 for a path that flips the weakest bit, to make its parity even. */
    private final int[] mended;
    /** Each path's last flip, or 0. A flip is a place and the flip before it. */
    private final int[] lastFlips;

    private final int[] flipPlaces;
    private final int[] flipsBefore;
    private int flipCount;
    private final BitVector codeword;

    public ScList(ScTree tree, int size, Kernels kernels) {
        this.tree = tree;
        this.size = size;
        inOrder = tree.isInOrder();
        n = tree.n();
        levels = Integer.numberOfTrailingZeros(n);
        int extra = levels + 1 + Math.max(n, levels + 2);
        lanes = kernels.scRows(tree, 0).lanes;
        blocks = Stream.generate(() -> kernels.scRows(tree, extra))
                .limit(Math.ceilDiv(size, lanes))
                .toArray(ScRows[]::new);
        maps = blocks[0].free;
        originRow = maps + levels;
        spare = originRow + 1;
        int all = blocks.length * lanes;
        identity = Trials.range(all);
        metrics = new float[size];
        worst = new long[2 * size];
        origins = new int[all];
        first = new int[all];
        second = new int[all];
        weakest = new int[all];
        weakestPlaces = new int[all];
        flipped = new float[size];
        mended = new int[size];
        lastFlips = new int[size];
        flipPlaces = new int[size * size + 1];
        flipsBefore = new int[flipPlaces.length];
        codeword = new BitVector(n);
    }

    /**
     * Writes the likeliest codeword on the list that passes the test, or if none does the likeliest of all. The word is
     * at {@code llr[from]}.
     */
    public void decode(float[] llr, int from, Predicate<BitVector> test, BitVector chosen) {
        int[] columns = tree.columns();
        for (ScRows block : blocks) {
            for (int i = 0; i < n; i++) {
                block.fill(n + i, 1, Float.floatToRawIntBits(llr[from + columns[i]]));
            }
            block.clamp(n, n);
            block.fill(block.bits, block.packed, 0);
        }
        Arrays.fill(metrics, NONE);
        metrics[0] = 0;
        for (ScTree.Leaf leaf : tree.leaves()) {
            descend(leaf);
            extend(leaf);
            for (ScRows block : blocks) {
                block.finish(leaf.length(), leaf.at());
            }
        }
        int likeliest = best();
        for (int path = likeliest; metrics[path] < NONE; path = best()) {
            read(path, chosen);
            if (test.test(chosen)) {
                return;
            }
            metrics[path] = NONE;
        }
        read(likeliest, chosen);
    }

    private int best() {
        int best = 0;
        for (int path = 1; path < size; path++) {
            best = metrics[path] < metrics[best] ? path : best;
        }
        return best;
    }

    private void read(int path, BitVector word) {
        blocks[path / lanes].read(blocks[0].bits, path % lanes, inOrder ? word : codeword);
        if (inOrder) {
            return;
        }
        word.clear();
        for (int j = 0; j < BitVector.blocks(n); j++) {
            for (long ones = codeword.block(j); ones != 0; ones &= ones - 1) {
                word.flip(tree.columns()[64 * j + Long.numberOfTrailingZeros(ones)]);
            }
        }
    }

    private int mapOf(int length) {
        return maps + Integer.numberOfTrailingZeros(length) - 1;
    }

    /** Gives a leaf its LLRs. The root's LLRs are the same for all paths. */
    private void descend(ScTree.Leaf leaf) {
        int at = leaf.at();
        int top = at == 0 ? n : Integer.lowestOneBit(at);
        if (2 * top < n) {
            follow(mapOf(2 * top), 2 * top, 2 * top);
        }
        for (int b = 0; b < blocks.length; b++) {
            if (at > 0) {
                blocks[b].right(2 * top, at - top);
            }
            for (int length = top; length > leaf.length(); length /= 2) {
                blocks[b].set(mapOf(length), identity, b * lanes);
                blocks[b].left(length);
            }
        }
    }

    /** Moves these rows as a map says. */
    private void follow(int map, int from, int count) {
        for (ScRows block : blocks) {
            block.gather(blocks, map, from, blocks.length == 1 ? from : spare, count);
        }
        for (int b = 0; b < blocks.length && blocks.length > 1; b++) {
            blocks[b].copyRows(spare, from, count);
        }
    }

    private void extend(ScTree.Leaf leaf) {
        flipCount = 0;
        for (int path = 0; path < size; path++) {
            origins[path] = path;
            lastFlips[path] = 0;
            mended[path] = 0;
        }
        boolean repeats = leaf.kind() == InformationSet.Node.REPETITION;
        if (repeats || leaf.kind() == InformationSet.Node.RATE_0) {
            extendByOneValue(leaf.length(), repeats);
        } else {
            extendByFlips(leaf, leaf.kind() == InformationSet.Node.SINGLE_PARITY_CHECK);
        }
        if (flipCount > 0) {
            for (int b = 0; b < blocks.length; b++) {
                blocks[b].set(originRow, origins, b * lanes);
            }
            follow(originRow, blocks[0].bits, originRow - blocks[0].bits);
        }
        for (int path = 0; path < size; path++) {
            if (repeats && (mended[path] == 1) == (lastFlips[path] == 0)) {
                flip(path, leaf.at(), leaf.length());
            } else if (!repeats && mended[path] == 1) {
                flip(path, leaf.at() + (weakestPlaces[origins[path]] & ScRows.MAGNITUDE), 1);
            }
            for (int flip = lastFlips[path]; flip != 0 && !repeats; flip = flipsBefore[flip]) {
                flip(path, leaf.at() + flipPlaces[flip], 1);
            }
        }
    }

    private void flip(int path, int at, int count) {
        ScRows block = blocks[path / lanes];
        for (int row = block.bits + at / 32; row < block.bits + (at + count + 31) / 32; row++) {
            block.set(row, path % lanes, block.get(row, path % lanes) ^ -1 >>> -Math.min(32, count) << at);
        }
    }

    private void fetchResults(int[] one, int[] other) {
        for (int b = 0; b < blocks.length; b++) {
            blocks[b].copy(blocks[b].results, one, b * lanes);
            blocks[b].copy(blocks[b].results + 1, other, b * lanes);
        }
    }

    /** Extends the paths at a leaf whose bits are all equal. */
    private void extendByOneValue(int length, boolean mayBeOne) {
        for (ScRows block : blocks) {
            block.costs(length);
        }
        fetchResults(first, second);
        for (int path = 0; path < size; path++) {
            mended[path] = mayBeOne && second[path] < first[path] ? 1 : 0;
            flipped[path] = metrics[path] + Float.intBitsToFloat(Math.max(first[path], second[path]));
            metrics[path] += Float.intBitsToFloat(mayBeOne ? Math.min(first[path], second[path]) : first[path]);
        }
        if (mayBeOne) {
            seed();
            split(0);
        }
    }

    private void extendByFlips(ScTree.Leaf leaf, boolean even) {
        int length = leaf.length();
        for (ScRows block : blocks) {
            block.signs(length, block.bits, leaf.at());
            block.weakest(length, false);
        }
        fetchResults(weakest, weakestPlaces);
        for (int path = 0; path < size && even; path++) {
            mended[path] = weakestPlaces[path] >>> 31;
            metrics[path] += Float.intBitsToFloat(weakest[path] & -mended[path]);
        }
        seed();
        // A flip that no path can afford ends the search, since the later ones cost more.
        boolean afforded = true;
        for (int rank = even ? 1 : 0; afforded && rank < Math.min(length, even ? size : size - 1); rank++) {
            for (int b = 0; b < blocks.length && rank > 0; b++) {
                blocks[b].weakest(length, true);
            }
            fetchResults(first, second);
            for (int path = 0; path < size; path++) {
                int origin = origins[path];
                // To keep the parity, each flip also flips the weakest bit, or flips it back.
                float mending = even ? Float.intBitsToFloat(weakest[origin] | mended[path] << 31) : 0;
                flipped[path] = metrics[path] + (Float.intBitsToFloat(first[origin]) + mending);
            }
            afforded = split(even ? 1 : 0);
        }
    }

    private long entry(int path) {
        return (long) Float.floatToRawIntBits(metrics[path]) << 32 | path;
    }

    private void seed() {
        for (int path = 0; path < size; path++) {
            worst[size + path] = entry(path);
        }
        for (int place = size - 1; place > 0; place--) {
            worst[place] = larger(worst[2 * place], worst[2 * place + 1]);
        }
    }

    /** The maximum, computed without a branch, since a branch would be taken at random. */
    private static long larger(long a, long b) {
        return a - ((a - b) & (a - b) >> 63);
    }

    /** Each path's flipped copy replaces the worst path, if it is better. Returns whether any path was replaced. */
    private boolean split(int mends) {
        int before = flipCount;
        for (int path = 0; path < size; path++) {
            if (Float.floatToRawIntBits(flipped[path]) < (int) (worst[1] >>> 32)) {
                int copy = (int) worst[1];
                metrics[copy] = flipped[path];
                flipped[copy] = NONE;
                origins[copy] = origins[path];
                mended[copy] = mended[path] ^ mends;
                flipPlaces[++flipCount] = second[origins[path]] & ScRows.MAGNITUDE;
                flipsBefore[flipCount] = lastFlips[path];
                lastFlips[copy] = flipCount;
                long winner = entry(copy);
                int place = size + copy;
                for (worst[place] = winner; place > 1; worst[place >>= 1] = winner) {
                    winner = larger(winner, worst[place ^ 1]);
                }
            }
        }
        return flipCount > before;
    }
}
