package org.perm2vec.internal.backend.cuda;

import java.nio.FloatBuffer;
import java.util.Arrays;
import jcuda.driver.CUdeviceptr;
import org.jspecify.annotations.Nullable;

/** The host's copy of a batch's LLRs. A word comes down when it is first asked for. */
final class HostLlrs {
    private static final int MAX_GATHERED = 1 << 21;

    private final Session session;
    private final Mirror llr;
    private final int n;
    private final int step;
    private final Mirror words;
    private final CUdeviceptr gathered;
    private final boolean[] present;
    private final int[] missing;
    private float[] own = new float[0];
    private float[] values = own;
    private int count;
    private boolean whole;

    HostLlrs(Session session, Mirror llr, int n, int capacity) {
        this.session = session;
        this.llr = llr;
        this.n = n;
        step = Math.clamp(MAX_GATHERED / n, 1, capacity);
        words = new Mirror(session, 4L * step);
        gathered = session.allocate(4L * n * step);
        present = new boolean[capacity];
        missing = new int[capacity];
    }

    /** New words have come, from this array, or else from the device. */
    void renew(int words, float @Nullable [] source) {
        count = words;
        whole = source != null;
        values = source != null ? source : own;
        Arrays.fill(present, 0, words, false);
    }

    /** An array of its own that can hold this many words. */
    float[] buffer(int words) {
        own = own.length < n * words ? new float[n * words] : own;
        return own;
    }

    float[] all() {
        if (!whole) {
            values = buffer(count);
            llr.download(4L * n * count).asFloatBuffer().get(values, 0, n * count);
            whole = true;
        }
        return values;
    }

    float[] some(int[] listed, int rows) {
        int absent = 0;
        for (int row = 0; row < rows && !whole; row++) {
            missing[absent] = listed[row];
            absent += present[listed[row]] ? 0 : 1;
            present[listed[row]] = true;
        }
        for (int first = 0; first < absent; first += step) {
            int size = Math.min(step, absent - first);
            values = buffer(count);
            words.upload(missing, first, size);
            session.launch("gather", (long) n * size, llr, words, size, gathered);
            FloatBuffer received = llr.download(gathered, 4L * n * size).asFloatBuffer();
            for (int row = first; row < first + size; row++) {
                received.get(values, missing[row] * n, n);
            }
        }
        return values;
    }
}
