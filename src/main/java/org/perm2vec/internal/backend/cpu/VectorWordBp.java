package org.perm2vec.internal.backend.cpu;

import static org.perm2vec.internal.simd.Lanes.FLOATS;
import static org.perm2vec.internal.simd.Lanes.INTS;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import org.perm2vec.internal.backend.GroupedGraph;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.base.Stopping;
import org.perm2vec.internal.code.Group;
import org.perm2vec.internal.code.Syndromes;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.simd.Lanes;

/**
 * Runs sum-product on one run at a time, with its groups and columns in the lanes. It does {@link ScalarBp}'s
 * arithmetic, and serves calls with too few runs to fill a vector. Values change between the order of rows and that of
 * columns by scalar moves, which are quicker on their bits as integers.
 */
final class VectorWordBp {
    private static final int GROUP = GroupedGraph.GROUP;
    private static final int ONE_BITS = Float.floatToRawIntBits(1f);
    private static final int MIN_BITS = Float.floatToRawIntBits(GroupedGraph.MIN_RATIO);
    private static final int MAX_BITS = Float.floatToRawIntBits(GroupedGraph.MAX_RATIO);

    private final int n;
    private final BpSettings settings;
    private final Group.Cursor permutations;
    private final Syndromes syndromes;
    /** Whether a row starts at each group. */
    private final boolean[] startsRow;

    /** The number of groups, rounded up to whole vectors. Edge j of group g lies at j·plane + g. */
    private final int plane;

    private final int[] column;
    /** Where each message goes in {@link #incoming}. */
    private final int[] place;
    /** The end in {@link #incoming} of each vector of columns. */
    private final int[] columnsEnd;

    private final int[] channel;
    private final int[] total;
    private final int[] spread;
    private final int[] message;
    private final float[] product;
    private final float[] prefixes;
    private final float[] suffixes;
    /** For each vector of columns, one vector for each edge of its fullest column, in whole groups. Padding stays 0. */
    private final int[] incoming;

    private final BitVector decision;
    private final BitVector hard;

    VectorWordBp(Group group, GroupedGraph graph, BpSettings settings) {
        this.settings = settings;
        n = settings.graph().n();
        permutations = group.cursor();
        syndromes = new Syndromes(settings.graph());
        startsRow = new boolean[graph.slots() / GROUP + 1];
        Arrays.stream(graph.rowEnd()).forEach(end -> startsRow[end / GROUP] = true);
        plane = Math.ceilDiv(graph.slots() / GROUP, Lanes.COUNT) * Lanes.COUNT;
        columnsEnd = new int[Math.ceilDiv(n, Lanes.COUNT)];
        int padded = columnsEnd.length * Lanes.COUNT;
        int[] start = new int[n];
        for (int v = 0; v < n; v++) {
            int vector = v / Lanes.COUNT;
            int first = vector == 0 ? 0 : columnsEnd[vector - 1];
            int edges = Math.ceilDiv(settings.graph().columnDegree(v), GROUP) * GROUP;
            columnsEnd[vector] = Math.max(columnsEnd[vector], first + edges * Lanes.COUNT);
            start[v] = first + v % Lanes.COUNT;
        }
        incoming = new int[columnsEnd[columnsEnd.length - 1] + 1];
        column = new int[GROUP * plane];
        place = new int[GROUP * plane];
        Arrays.fill(column, padded);
        Arrays.fill(place, incoming.length - 1);
        for (int v = 0; v < n; v++) {
            for (int j = 0; j < settings.graph().columnDegree(v); j++) {
                int slot = graph.columnSlots()[(v == 0 ? 0 : graph.columnEnd()[v - 1]) + j];
                int at = slot % GROUP * plane + slot / GROUP;
                column[at] = v;
                place[at] = start[v] + j * Lanes.COUNT;
            }
        }
        channel = new int[padded];
        Arrays.fill(channel, ONE_BITS);
        total = new int[padded + 1];
        total[padded] = MAX_BITS;
        spread = new int[GROUP * plane];
        message = new int[GROUP * plane];
        product = new float[plane];
        prefixes = new float[plane];
        suffixes = new float[plane];
        decision = new BitVector(n);
        hard = new BitVector(n);
    }

    /** Fills in the results of one of the runs. */
    void run(float[] values, Runs runs, int run) {
        char[] sources = permutations.sources();
        int word = runs.word[run] * n;
        for (int v = 0, first = permutations.seek(runs.permutation[run]); v < n; v++) {
            channel[v] = Float.floatToRawIntBits(values[word + sources[first + v]]);
        }
        System.arraycopy(channel, 0, total, 0, channel.length);
        Arrays.fill(message, 0);
        int iterations = 0;
        boolean codeword = false;
        while (iterations < settings.iterations() && !codeword) {
            Stopping.checkAt(iterations + 1);
            iterate();
            if (++iterations == settings.iterations() || settings.earlyStop()) {
                decide(total, decision);
                codeword = syndromes.isCodeword(decision);
            }
        }
        runs.iterations[run] = iterations;
        runs.codeword[run] = codeword;
        decide(channel, hard);
        new PackedWords(n, runs.flips).word(run).setSum(decision, hard);
    }

    private void iterate() {
        toRows();
        startGroups();
        multiplyRows();
        finishGroups();
        toColumns();
        multiplyColumns();
    }

    private void toRows() {
        for (int i = 0; i < spread.length; i++) {
            spread[i] = total[column[i]];
        }
    }

    private void toColumns() {
        for (int i = 0; i < message.length; i++) {
            incoming[place[i]] = message[i];
        }
    }

    private void startGroups() {
        FloatVector unit = FloatVector.broadcast(FLOATS, 1f);
        for (int g = 0; g < plane; g += Lanes.COUNT) {
            FloatVector q = IntVector.fromArray(INTS, message, g).reinterpretAsFloats();
            FloatVector zero =
                    IntVector.fromArray(INTS, spread, g).reinterpretAsFloats().mul(unit.sub(q));
            FloatVector one = unit.add(q);
            FloatVector t0 = zero.sub(one).div(zero.add(one));
            q = IntVector.fromArray(INTS, message, g + plane).reinterpretAsFloats();
            zero = IntVector.fromArray(INTS, spread, g + plane)
                    .reinterpretAsFloats()
                    .mul(unit.sub(q));
            one = unit.add(q);
            FloatVector t1 = zero.sub(one).div(zero.add(one));
            q = IntVector.fromArray(INTS, message, g + 2 * plane).reinterpretAsFloats();
            zero = IntVector.fromArray(INTS, spread, g + 2 * plane)
                    .reinterpretAsFloats()
                    .mul(unit.sub(q));
            one = unit.add(q);
            FloatVector t2 = zero.sub(one).div(zero.add(one));
            q = IntVector.fromArray(INTS, message, g + 3 * plane).reinterpretAsFloats();
            zero = IntVector.fromArray(INTS, spread, g + 3 * plane)
                    .reinterpretAsFloats()
                    .mul(unit.sub(q));
            one = unit.add(q);
            FloatVector t3 = zero.sub(one).div(zero.add(one));

            FloatVector low = t0.mul(t1);
            FloatVector high = t2.mul(t3);
            t1.mul(high).reinterpretAsInts().intoArray(message, g);
            t0.mul(high).reinterpretAsInts().intoArray(message, g + plane);
            t3.mul(low).reinterpretAsInts().intoArray(message, g + 2 * plane);
            t2.mul(low).reinterpretAsInts().intoArray(message, g + 3 * plane);
            low.mul(high).intoArray(product, g);
        }
    }

    private void multiplyRows() {
        int groups = startsRow.length - 1;
        float prefix = GroupedGraph.PRODUCT_START;
        float suffix = 1f;
        for (int g = 0, back = groups - 1; g < groups; g++, back--) {
            prefixes[g] = prefix;
            prefix = startsRow[g + 1] ? GroupedGraph.PRODUCT_START : prefix * product[g];
            suffixes[back] = suffix;
            suffix = startsRow[back] ? 1f : suffix * product[back];
        }
    }

    private void finishGroups() {
        for (int g = 0; g < plane; g += Lanes.COUNT) {
            FloatVector others =
                    FloatVector.fromArray(FLOATS, prefixes, g).mul(FloatVector.fromArray(FLOATS, suffixes, g));
            IntVector.fromArray(INTS, message, g)
                    .reinterpretAsFloats()
                    .mul(others)
                    .reinterpretAsInts()
                    .intoArray(message, g);
            IntVector.fromArray(INTS, message, g + plane)
                    .reinterpretAsFloats()
                    .mul(others)
                    .reinterpretAsInts()
                    .intoArray(message, g + plane);
            IntVector.fromArray(INTS, message, g + 2 * plane)
                    .reinterpretAsFloats()
                    .mul(others)
                    .reinterpretAsInts()
                    .intoArray(message, g + 2 * plane);
            IntVector.fromArray(INTS, message, g + 3 * plane)
                    .reinterpretAsFloats()
                    .mul(others)
                    .reinterpretAsInts()
                    .intoArray(message, g + 3 * plane);
        }
    }

    private void multiplyColumns() {
        FloatVector unit = FloatVector.broadcast(FLOATS, 1f);
        int at = 0;
        for (int vector = 0; vector < columnsEnd.length; vector++) {
            FloatVector ratio =
                    IntVector.fromArray(INTS, channel, vector * Lanes.COUNT).reinterpretAsFloats();
            for (int end = columnsEnd[vector]; at < end; at += GROUP * Lanes.COUNT) {
                FloatVector q0 = IntVector.fromArray(INTS, incoming, at).reinterpretAsFloats();
                FloatVector q1 =
                        IntVector.fromArray(INTS, incoming, at + Lanes.COUNT).reinterpretAsFloats();
                FloatVector q2 = IntVector.fromArray(INTS, incoming, at + 2 * Lanes.COUNT)
                        .reinterpretAsFloats();
                FloatVector q3 = IntVector.fromArray(INTS, incoming, at + 3 * Lanes.COUNT)
                        .reinterpretAsFloats();
                FloatVector zero =
                        unit.add(q0).mul(unit.add(q1)).mul(unit.add(q2).mul(unit.add(q3)));
                FloatVector one =
                        unit.sub(q0).mul(unit.sub(q1)).mul(unit.sub(q2).mul(unit.sub(q3)));
                ratio = ratio.mul(zero.div(one))
                        .reinterpretAsInts()
                        .max(MIN_BITS)
                        .min(MAX_BITS)
                        .reinterpretAsFloats();
            }
            ratio.reinterpretAsInts().intoArray(total, vector * Lanes.COUNT);
        }
    }

    private void decide(int[] ratios, BitVector bits) {
        long block = 0;
        for (int v = 0; v < n; v += Lanes.COUNT) {
            block = ((v & 63) == 0 ? 0 : block)
                    | IntVector.fromArray(INTS, ratios, v).lt(ONE_BITS).toLong() << v;
            bits.setBlock(v >>> 6, block);
        }
    }
}
