package org.perm2vec.internal.backend.cuda;

import java.util.Arrays;
import java.util.List;
import jcuda.driver.CUdeviceptr;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.Dense;
import org.perm2vec.internal.model.Inputs;
import org.perm2vec.internal.model.Mixing;
import org.perm2vec.internal.model.RankNetwork;

/** Any {@link RankNetwork} as one SGEMM per layer over all pairs of a slice. */
final class CublasScorer extends CudaScorer {
    private record DeviceLayer(int inputs, int outputs, CUdeviceptr weights, CUdeviceptr bias) {
        DeviceLayer(Dense layer, Session session) {
            this(layer.inputs(), layer.outputs(), session.constant(layer.weights()), session.constant(layer.bias()));
        }
    }

    private final RankNetwork network;
    private final int n;
    private final int inputs;
    private final Cublas blas;

    /** The two projections, if any, then the layers. */
    private final List<DeviceLayer> layers;

    private final List<Object> tables;
    private final CUdeviceptr embeddings;
    private final CUdeviceptr offsets;
    private final CUdeviceptr parts;
    private final CUdeviceptr soft;
    private final CUdeviceptr syndrome;
    private final CUdeviceptr[] activations = new CUdeviceptr[2];

    CublasScorer(Session session, Code code, RankNetwork network, long budget) {
        Mixing mixing = network.mixing();
        int width = mixing == null ? 0 : mixing.width();
        int widest = Math.max(Inputs.count(network.graph()), network.widest());
        session.start(KernelSource.scorer(code, network.graph()));
        super(session, code, budget, pairsWithin(budget, 8L * (widest + width)));
        this.network = network;
        n = code.motherLength();
        inputs = Inputs.count(network.graph());
        int pairs = pairCapacity;
        blas = new Cublas(session);
        layers = network.allLayers().stream()
                .map(layer -> new DeviceLayer(layer, session))
                .toList();
        tables = List.of(
                inputTables(code, network), session.constant(network.graph().owningRows()));
        List<CUdeviceptr> front = mixingTables(network);
        embeddings = front.get(0);
        offsets = front.get(1);
        parts = front.get(2);
        soft = session.allocate(4L * width * pairs);
        syndrome = session.allocate(4L * width * pairs);
        Arrays.setAll(activations, _ -> session.allocate(4L * widest * pairs));
    }

    @Override
    void forward(CUdeviceptr words, DeviceTrials.Slice slice) {
        int pairs = slice.pairs();
        List<Object> chosen = List.of(slice.lists(), pairs);
        Mixing mixing = network.mixing();
        CUdeviceptr x = activations[1];
        session.launch(
                "features", (long) Session.WARP * pairs, tables, words, slice.words(), chosen, mixing == null, x);
        int first = 0;
        if (mixing != null) {
            multiply(layers.get(first++), x, inputs, soft, pairs);
            multiply(layers.get(first++), x.withByteOffset(4L * n), inputs, syndrome, pairs);
            List<Object> sources =
                    List.of(embeddings, soft, syndrome, parts, mixing.parts().size());
            session.launch("mix", (long) mixing.width() * pairs, sources, mixing.width(), chosen, x);
        }
        for (int l = first; l < layers.size(); l++) {
            DeviceLayer layer = layers.get(l);
            boolean last = l + 1 == layers.size();
            CUdeviceptr y = last ? scores.device() : activations[l % 2];
            multiply(layer, x, layer.inputs(), y, pairs);
            List<Object> bias = List.of(layer.bias(), offsets, l == first && mixing != null, layer.outputs());
            session.launch("activate", (long) layer.outputs() * pairs, bias, last ? 1f : network.slope(), chosen, y);
            x = y;
        }
    }

    private void multiply(DeviceLayer layer, CUdeviceptr x, int leading, CUdeviceptr y, int pairs) {
        blas.multiply(layer.weights(), layer.outputs(), layer.inputs(), x, leading, y, pairs);
    }
}
