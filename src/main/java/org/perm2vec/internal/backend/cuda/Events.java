package org.perm2vec.internal.backend.cuda;

import java.util.ArrayList;
import java.util.List;
import jcuda.driver.CUevent;
import jcuda.driver.JCudaDriver;
import org.perm2vec.internal.backend.DeviceClock;

/** Times kernels and copies with CUDA events, on threads that ask for it. */
final class Events {
    private static final ThreadLocal<List<Span>> SPANS = new ThreadLocal<>();

    private record Span(Gpu gpu, boolean transfer, CUevent start, CUevent end) {}

    private Events() {}

    static DeviceClock.Times time(Runnable work) {
        List<Span> spans = new ArrayList<>();
        SPANS.set(spans);
        try {
            work.run();
        } finally {
            SPANS.remove();
        }
        long[] nanos = new long[2];
        float[] milliseconds = new float[1];
        for (Span span : spans) {
            span.gpu.call("cuEventSynchronize", () -> JCudaDriver.cuEventSynchronize(span.end));
            span.gpu.call(
                    "cuEventElapsedTime", () -> JCudaDriver.cuEventElapsedTime(milliseconds, span.start, span.end));
            nanos[span.transfer ? 1 : 0] += Math.round(1e6 * milliseconds[0]);
            for (CUevent event : List.of(span.start, span.end)) {
                span.gpu.call("cuEventDestroy", () -> JCudaDriver.cuEventDestroy(event));
            }
        }
        return new DeviceClock.Times(nanos[0], nanos[1]);
    }

    /** Runs a call that queues one kernel or copy on the session's stream. The GPU's context must be current. */
    static void around(Session session, boolean transfer, Runnable call) {
        List<Span> spans = SPANS.get();
        if (spans == null) {
            call.run();
            return;
        }
        Span span = new Span(session.gpu, transfer, create(), create());
        Cuda.check(JCudaDriver.cuEventRecord(span.start, session.stream), "cuEventRecord");
        call.run();
        Cuda.check(JCudaDriver.cuEventRecord(span.end, session.stream), "cuEventRecord");
        spans.add(span);
    }

    private static CUevent create() {
        CUevent event = new CUevent();
        Cuda.check(JCudaDriver.cuEventCreate(event, 0), "cuEventCreate");
        return event;
    }
}
