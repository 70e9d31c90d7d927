package org.perm2vec.internal.backend.cuda;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Consumer;
import jcuda.Pointer;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.JCudaDriver;
import org.perm2vec.internal.base.PackedWords;

/** Device memory with a pinned twin on the host, through which it is copied without blocking the other streams. */
final class Mirror {
    private final Session session;
    private final CUdeviceptr device;
    private final Pointer pinned;
    private final ByteBuffer host;
    private long uploadedAt = -1;

    Mirror(Session session, long size) {
        this.session = session;
        long bytes = Math.max(1, size);
        device = session.allocate(bytes);
        pinned = session.pin(bytes);
        host = pinned.getByteBuffer(0, bytes).order(ByteOrder.nativeOrder());
    }

    CUdeviceptr device() {
        return device;
    }

    /** Queues a copy of the first bytes that {@code fill} writes. */
    void upload(long bytes, Consumer<ByteBuffer> fill) {
        if (uploadedAt == session.waits()) {
            // The last upload may still be reading the pinned memory.
            session.await();
        }
        if (bytes > 0) {
            fill.accept(host.clear());
            session.queue(
                    true,
                    () -> Cuda.check(
                            JCudaDriver.cuMemcpyHtoDAsync(device, pinned, bytes, session.stream), "cuMemcpyHtoDAsync"));
            uploadedAt = session.waits();
        }
    }

    void upload(int[] values, int from, int count) {
        upload(4L * count, bytes -> bytes.asIntBuffer().put(values, from, count));
    }

    void upload(PackedWords words, int count) {
        upload(
                8L * words.stride() * count,
                bytes -> bytes.asLongBuffer().put(words.blocks(), 0, words.stride() * count));
    }

    void download(PackedWords words, int count) {
        download(8L * words.stride() * count).asLongBuffer().get(words.blocks(), 0, words.stride() * count);
    }

    /** Waits for the stream, and returns the first bytes. They are valid until the next copy. */
    ByteBuffer download(long bytes) {
        return download(device, bytes);
    }

    /** The same for other device memory, through this mirror's pinned twin. */
    ByteBuffer download(CUdeviceptr source, long bytes) {
        request(source, bytes);
        session.await();
        return received();
    }

    /** Queues a copy whose bytes are {@link #received} after the next wait. */
    void request(CUdeviceptr source, long bytes) {
        if (bytes > 0) {
            session.queue(
                    true,
                    () -> Cuda.check(
                            JCudaDriver.cuMemcpyDtoHAsync(pinned, source, bytes, session.stream), "cuMemcpyDtoHAsync"));
        }
    }

    ByteBuffer received() {
        return host.clear();
    }
}
