package org.perm2vec.internal.model;

import java.io.Serializable;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import org.perm2vec.internal.base.Digests;
import org.perm2vec.internal.code.ParityCheck;

/**
 * The weights of weighted BP, the same in every iteration. With channel LLR l and check messages c, a variable sends
 * {@code channel[v]·l + sum of edge[e]·c[e]} over its other edges, and is decided by
 * {@code outputChannel[v]·l + sum of outputEdge[e]·c[e]} over all of them.
 */
public record BpWeights(float[] channel, float[] edge, float[] outputChannel, float[] outputEdge)
        implements Serializable {
    /** Weights of one, which give plain BP. */
    public static BpWeights ones(ParityCheck h) {
        float[] columns = new float[h.n()];
        float[] edges = new float[h.ones()];
        Arrays.fill(columns, 1);
        Arrays.fill(edges, 1);
        return new BpWeights(columns, edges, columns, edges);
    }

    /** The four arrays, one after another. */
    public float[] flat() {
        return FloatBuffer.allocate(2 * (channel.length + edge.length))
                .put(channel)
                .put(edge)
                .put(outputChannel)
                .put(outputEdge)
                .array();
    }

    public static BpWeights ofFlat(ParityCheck h, float[] flat) {
        int half = h.n() + h.ones();
        return new BpWeights(
                Arrays.copyOfRange(flat, 0, h.n()),
                Arrays.copyOfRange(flat, h.n(), half),
                Arrays.copyOfRange(flat, half, half + h.n()),
                Arrays.copyOfRange(flat, half + h.n(), 2 * half));
    }

    public String fingerprint() {
        return Digests.ofFloats(List.of(channel, edge, outputChannel, outputEdge));
    }
}
