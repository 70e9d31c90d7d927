package org.perm2vec.internal.backend.cuda;

import static jcuda.jcublas.cublasOperation.CUBLAS_OP_N;
import static jcuda.jcublas.cublasOperation.CUBLAS_OP_T;

import java.util.Arrays;
import java.util.List;
import jcuda.Pointer;
import jcuda.driver.CUdeviceptr;
import jcuda.jcublas.JCublas2;
import jcuda.jcublas.cublasHandle;
import jcuda.jcublas.cublasStatus;
import jcuda.runtime.cudaStream_t;
import org.perm2vec.internal.backend.DeviceException;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.Dense;
import org.perm2vec.internal.model.Inputs;
import org.perm2vec.internal.model.Mixing;
import org.perm2vec.internal.model.RankNetwork;

/** Any {@link RankNetwork} as one SGEMM per layer over all pairs of a slice. cuBLAS's default mode keeps full float32. */
final class CublasScorer extends CudaScorer {
    private static final Pointer ONE = Pointer.to(new float[] {1});
    private static final Pointer ZERO = Pointer.to(new float[] {0});

    private record DeviceLayer(int inputs, int outputs, CUdeviceptr weights, CUdeviceptr bias) {
        DeviceLayer(Dense layer, Session session) {
            this(layer.inputs(), layer.outputs(), session.constant(layer.weights()), session.constant(layer.bias()));
        }
    }

    private final RankNetwork network;
    private final int n;
    private final int inputs;
    private final cublasHandle handle = new cublasHandle();

    /** The two projections, if any, then the layers. */
    private final List<DeviceLayer> layers;

    /** The checks, the group, each row's own column and each column's owning row. */
    private final List<CUdeviceptr> tables;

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
        super(session, code, network, budget, 8L * (widest + width));
        this.network = network;
        n = code.motherLength();
        inputs = Inputs.count(network.graph());
        int pairs = pairCapacity;
        check(JCublas2.cublasCreate(handle), "cublasCreate");
        session.onClose(() -> check(JCublas2.cublasDestroy(handle), "cublasDestroy"));
        check(JCublas2.cublasSetStream(handle, new cudaStream_t(session.stream)), "cublasSetStream");

        layers = network.allLayers().stream()
                .map(layer -> new DeviceLayer(layer, session))
                .toList();
        tables = List.of(
                session.constant(GraphTables.checks(network.graph())),
                session.constant(code.permutations().deviceTable()),
                session.constant(network.graph().ownColumns()),
                session.constant(network.graph().owningRows()));
        embeddings = session.constant(mixing == null ? new float[0] : mixing.embeddings());
        offsets = session.constant(mixing == null ? new float[0] : mixing.offsets());
        parts = session.constant(mixing == null ? new int[0] : mixing.partTable());
        soft = session.allocate(4L * width * pairs);
        syndrome = session.allocate(4L * width * pairs);
        Arrays.setAll(activations, _ -> session.allocate(4L * widest * pairs));
    }

    @Override
    void forward(CUdeviceptr words, DeviceTrials.Slice slice) {
        int pairs = slice.pairs();
        List<Object> chosen = List.of(slice.chosen(), slice.shared(), slice.each(), pairs);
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

    /** Row-major [pairs, features] is column-major [features, pairs], and row-major W is column-major W transposed. */
    private void multiply(DeviceLayer layer, CUdeviceptr x, int leading, CUdeviceptr y, int pairs) {
        int m = layer.outputs();
        int k = layer.inputs();
        session.queue(false, () -> {
            int status = JCublas2.cublasSgemm(
                    handle, CUBLAS_OP_T, CUBLAS_OP_N, m, pairs, k, ONE, layer.weights(), k, x, leading, ZERO, y, m);
            check(status, "cublasSgemm");
        });
    }

    private static void check(int status, String call) {
        if (status != cublasStatus.CUBLAS_STATUS_SUCCESS) {
            String message = call + " failed with " + cublasStatus.stringFor(status);
            throw status == cublasStatus.CUBLAS_STATUS_ALLOC_FAILED
                    ? new Cuda.OutOfMemory(message, false)
                    : new DeviceException(message);
        }
    }
}
