package org.perm2vec.internal.backend;

/** Times what the calling thread has a device do, by the device's own clock. */
public interface DeviceClock {
    /** The time spent in kernels and in copies, in nanoseconds. */
    record Times(long kernels, long transfers) {}

    /** Runs the work, which must wait for all that it queues. */
    Times time(Runnable work);
}
