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
        FloatBuffer values = FloatBuffer.wrap(flat);
        float[][] parts = {new float[h.n()], new float[h.ones()], new float[h.n()], new float[h.ones()]};
        Arrays.stream(parts).forEach(values::get);
        return new BpWeights(parts[0], parts[1], parts[2], parts[3]);
    }

    public String fingerprint() {
        return Digests.ofFloats(List.of(channel, edge, outputChannel, outputEdge));
    }
}
