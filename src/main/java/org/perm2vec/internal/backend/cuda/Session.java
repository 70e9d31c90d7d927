package org.perm2vec.internal.backend.cuda;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import jcuda.Pointer;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUevent;
import jcuda.driver.CUevent_flags;
import jcuda.driver.CUfunction;
import jcuda.driver.CUmodule;
import jcuda.driver.CUstream;
import jcuda.driver.CUstream_flags;
import jcuda.driver.JCudaDriver;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.Nvrtc;
import org.perm2vec.internal.base.Cleanup;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.base.Workers;

/**
 * A module of compiled kernels and the memory that it uses, on a stream of its own or of its parent. Closing it frees
 * all that it owns.
 */
final class Session implements AutoCloseable {
    /** BLOCK in common.cuh. */
    static final int BLOCK = 128;

    static final int WARP = 32;

    final Gpu gpu;
    final CUstream stream;
    private final Session owner;
    private final CUmodule module = new CUmodule();
    private final CUevent done = new CUevent();
    private final Map<String, CUfunction> functions = new HashMap<>();
    private final Cleanup releases = new Cleanup();
    private long waits;
    private boolean busy;

    Session(Gpu gpu, @Nullable Session parent) {
        this.gpu = gpu;
        stream = parent == null ? new CUstream() : parent.stream;
        owner = parent == null ? this : parent;
    }

    /** Creates the stream and loads the kernels. */
    void start(KernelSource source) {
        start(gpu.compiler(), source);
    }

    void start(Nvrtc compiler, KernelSource source) {
        byte[] image = KernelCache.image(compiler, source, gpu.architecture);
        if (owner.equals(this)) {
            gpu.call("cuStreamCreate", () -> JCudaDriver.cuStreamCreate(stream, CUstream_flags.CU_STREAM_NON_BLOCKING));
            onClose("cuStreamDestroy", () -> JCudaDriver.cuStreamDestroy(stream));
            int flags = CUevent_flags.CU_EVENT_BLOCKING_SYNC | CUevent_flags.CU_EVENT_DISABLE_TIMING;
            gpu.call("cuEventCreate", () -> JCudaDriver.cuEventCreate(done, flags));
            onClose("cuEventDestroy", () -> JCudaDriver.cuEventDestroy(done));
        }
        gpu.call("cuModuleLoadData", () -> JCudaDriver.cuModuleLoadData(module, image));
        onClose("cuModuleUnload", () -> JCudaDriver.cuModuleUnload(module));
    }

    boolean sharesStream(Session other) {
        return owner.equals(other.owner);
    }

    /** Releases run in reverse order. */
    void onClose(Runnable release) {
        releases.add(release);
    }

    private void onClose(String name, IntSupplier call) {
        onClose(() -> gpu.call(name, call));
    }

    CUdeviceptr allocate(long bytes) {
        CUdeviceptr memory = new CUdeviceptr();
        gpu.call("cuMemAlloc", () -> JCudaDriver.cuMemAlloc(memory, Math.max(1, bytes)));
        onClose("cuMemFree", () -> JCudaDriver.cuMemFree(memory));
        return memory;
    }

    /** Host memory that the device can copy without the host's help. */
    Pointer pin(long bytes) {
        Pointer pinned = new Pointer();
        gpu.call(Cuda.PIN, () -> JCudaDriver.cuMemAllocHost(pinned, bytes));
        onClose("cuMemFreeHost", () -> JCudaDriver.cuMemFreeHost(pinned));
        return pinned;
    }

    CUdeviceptr constant(int[] values) {
        return constant(4L * values.length, bytes -> bytes.asIntBuffer().put(values));
    }

    CUdeviceptr constant(float[] values) {
        return constant(4L * values.length, bytes -> bytes.asFloatBuffer().put(values));
    }

    CUdeviceptr constant(char[] values) {
        return constant(2L * values.length, bytes -> bytes.asCharBuffer().put(values));
    }

    CUdeviceptr constant(PackedWords words) {
        return constant(
                8L * words.blocks().length, bytes -> bytes.asLongBuffer().put(words.blocks()));
    }

    private CUdeviceptr constant(long size, Consumer<ByteBuffer> fill) {
        Mirror mirror = new Mirror(this, size);
        mirror.upload(size, fill);
        return mirror.device();
    }

    /** Launches at least this many threads, in blocks of the usual size. A list stands for several arguments. */
    void launch(String kernel, long threads, Object... arguments) {
        launchBlocks(kernel, Math.toIntExact(Math.ceilDiv(threads, BLOCK)), BLOCK, arguments);
    }

    void launchBlocks(String kernel, int blocks, int threads, Object... arguments) {
        if (blocks > 0) {
            List<Pointer> all = new ArrayList<>();
            addParameters(List.of(arguments), all);
            Pointer parameters = Pointer.to(all.toArray(Pointer[]::new));
            queue(false, () -> {
                int result = JCudaDriver.cuLaunchKernel(
                        function(kernel), blocks, 1, 1, threads, 1, 1, 0, stream, parameters, null);
                Cuda.check(result, "launching " + kernel);
            });
        }
    }

    /** Runs a call that queues one kernel or copy on the stream. */
    void queue(boolean transfer, Runnable call) {
        owner.busy = true;
        gpu.inContext(() -> Events.around(this, transfer, call));
    }

    /** How many blocks of a kernel the GPU holds at once. */
    int residentBlocks(String kernel, int threads) {
        int[] blocks = new int[1];
        gpu.call(
                "the occupancy query",
                () -> JCudaDriver.cuOccupancyMaxActiveBlocksPerMultiprocessor(blocks, function(kernel), threads, 0));
        return Math.max(1, blocks[0]) * gpu.multiprocessors;
    }

    private CUfunction function(String kernel) {
        return functions.computeIfAbsent(kernel, name -> {
            CUfunction function = new CUfunction();
            Cuda.check(JCudaDriver.cuModuleGetFunction(function, module, name), "finding " + name);
            return function;
        });
    }

    private static void addParameters(Object argument, List<Pointer> all) {
        if (argument instanceof List<?> list) {
            list.forEach(each -> addParameters(each, all));
        } else {
            all.add(parameter(argument));
        }
    }

    private static Pointer parameter(Object argument) {
        return switch (argument) {
            case CUdeviceptr memory -> Pointer.to(memory);
            case Mirror mirror -> Pointer.to(mirror.device());
            case Boolean flag -> Pointer.to(new int[] {flag ? 1 : 0});
            case Integer value -> Pointer.to(new int[] {value});
            case Long value -> Pointer.to(new long[] {value});
            case Float value -> Pointer.to(new float[] {value});
            default -> throw new IllegalArgumentException("no kernel takes a " + argument.getClass());
        };
    }

    /**
     * Sleeps until all work on the stream is done. Waiting for the stream itself would spin, unless the context's flags
     * were changed, and the context is shared with PyTorch.
     */
    void await() {
        if (owner.busy) {
            String work = "the work on " + gpu;
            gpu.call(work, () -> JCudaDriver.cuEventRecord(owner.done, stream));
            Workers.sleep(() -> gpu.call(work, () -> JCudaDriver.cuEventSynchronize(owner.done)));
            owner.busy = false;
            owner.waits++;
        }
    }

    /** The number of waits so far. Work that was queued before it last rose is finished. */
    long waits() {
        return owner.waits;
    }

    @Override
    public void close() {
        if (!releases.isEmpty()) {
            // Unloading a module under a running kernel is undefined, so queued work ends first.
            releases.add(this::await);
        }
        releases.close();
    }
}
