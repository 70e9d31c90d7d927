package org.perm2vec.internal.backend.cuda;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.perm2vec.internal.code.ParityCheck;

/**
 * The rows of a matrix in the layouts of layered.cuh. A row joins the first layer after all the earlier rows with which
 * it shares a column. So taking the layers in turn gives what taking the rows in order gives.
 *
 * @param rows the rows of each layer
 */
record Layers(ParityCheck h, List<int[]> rows) {
    static Layers of(ParityCheck h) {
        int[] next = new int[h.n()];
        List<IntStream.Builder> layers = new ArrayList<>();
        for (int r = 0; r < h.rows(); r++) {
            int layer = Arrays.stream(h.row(r)).map(v -> next[v]).max().orElse(0);
            Arrays.stream(h.row(r)).forEach(v -> next[v] = layer + 1);
            if (layer == layers.size()) {
                layers.add(IntStream.builder());
            }
            layers.get(layer).add(r);
        }
        return new Layers(
                h, layers.stream().map(layer -> layer.build().toArray()).toList());
    }

    int mostRows() {
        return rows.stream().mapToInt(layer -> layer.length).max().orElseThrow();
    }

    /** The edges that one thread may have to take in an iteration, if each row has a thread. */
    long longestWalk() {
        return rows.stream()
                .mapToLong(layer -> Arrays.stream(layer).map(h::rowDegree).max().orElseThrow())
                .sum();
    }

    char[] edgeColumns() {
        char[] columns = new char[h.ones()];
        IntStream.range(0, columns.length).forEach(e -> columns[e] = (char) h.column(e));
        return columns;
    }

    int[] rowEdges() {
        return rows.stream()
                .flatMapToInt(Arrays::stream)
                .flatMap(r -> IntStream.of(h.rowStart(r), h.rowStart(r + 1)))
                .toArray();
    }

    int[] starts() {
        int[] starts = new int[rows.size() + 1];
        IntStream.range(0, rows.size()).forEach(layer -> starts[layer + 1] = starts[layer] + rows.get(layer).length);
        return starts;
    }
}
