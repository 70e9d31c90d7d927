package org.perm2vec.internal.backend;

import java.util.List;

/**
 * What a job wants of a device's runtime.
 *
 * @param devices device numbers; empty for all that work
 * @param threads the CPU threads that may feed them
 * @param words the most words that the job will have, or {@link #ENDLESS}
 */
public record Demand(List<Integer> devices, int threads, long words) {
    public static final long ENDLESS = Long.MAX_VALUE;
    public static final Demand ALL = new Demand(List.of(), 1, ENDLESS);
}
