package org.perm2vec.internal.backend.cuda;

import static jcuda.jcublas.cublasOperation.CUBLAS_OP_N;
import static jcuda.jcublas.cublasOperation.CUBLAS_OP_T;

import java.util.List;
import jcuda.Pointer;
import jcuda.driver.CUdeviceptr;
import jcuda.jcublas.JCublas2;
import jcuda.jcublas.cublasHandle;
import jcuda.jcublas.cublasStatus;
import jcuda.runtime.cudaStream_t;
import org.perm2vec.internal.backend.CudaLibrary;
import org.perm2vec.internal.backend.DeviceException;
import org.perm2vec.internal.backend.UnavailableException;

/** CUDA 12's cuBLAS on a session's stream. It closes with the session. Its default mode keeps full float32. */
final class Cublas {
    private static final Pointer ONE = Pointer.to(new float[] {1});
    private static final Pointer ZERO = Pointer.to(new float[] {0});

    private final Session session;
    private final cublasHandle handle = new cublasHandle();

    Cublas(Session session) {
        this.session = session;
        session.gpu.inContext(() -> {
            check(JCublas2.cublasCreate(handle), "cublasCreate");
            session.onClose(() -> session.gpu.inContext(() -> check(JCublas2.cublasDestroy(handle), "cublasDestroy")));
            check(JCublas2.cublasSetStream(handle, new cudaStream_t(session.stream)), "cublasSetStream");
        });
    }

    /**
     * Loads the library, and proves it with a tiny product on each GPU: it loads even if it has no kernels for a card.
     * Returns its name and version.
     */
    static String prove(List<Gpu> gpus) {
        var _ = CudaLibrary.CUBLAS.load(fault -> {
            throw new UnavailableException(fault + "; JCublas takes CUDA 12's cuBLAS alone, so run"
                    + " 'pip install nvidia-cublas-cu12', or point CUDA_HOME at a CUDA 12");
        });
        Natives.CUBLAS.require();
        int[] version = new int[1];
        for (Gpu gpu : gpus) {
            try (Session session = new Session(gpu, null)) {
                session.start(KernelSource.probe());
                Cublas blas = new Cublas(session);
                Mirror y = new Mirror(session, 8);
                CUdeviceptr weights = session.constant(new float[] {1, 2, 3, 4, 5, 6});
                blas.multiply(weights, 2, 3, session.constant(new float[] {1, 10, 100}), 3, y.device(), 1);
                if (y.download(8).getFloat() != 321 || y.received().getFloat(4) != 654) {
                    throw new DeviceException("a test product was wrong");
                }
                gpu.inContext(() -> check(JCublas2.cublasGetVersion(blas.handle, version), "cublasGetVersion"));
            } catch (DeviceException e) {
                throw new UnavailableException("cuBLAS does not work on " + gpu + ": " + e.getMessage(), e);
            }
        }
        return "cuBLAS " + version[0] / 10_000 + "." + version[0] / 100 % 100;
    }

    /**
     * Queues y = x·W transposed, for W [outputs, inputs] and x [pairs, leading]. Row-major [pairs, features] is
     * column-major [features, pairs], and row-major W is column-major W transposed.
     */
    void multiply(CUdeviceptr w, int outputs, int inputs, CUdeviceptr x, int leading, CUdeviceptr y, int pairs) {
        session.queue(false, () -> {
            int status = JCublas2.cublasSgemm(
                    handle,
                    CUBLAS_OP_T,
                    CUBLAS_OP_N,
                    outputs,
                    pairs,
                    inputs,
                    ONE,
                    w,
                    inputs,
                    x,
                    leading,
                    ZERO,
                    y,
                    outputs);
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
