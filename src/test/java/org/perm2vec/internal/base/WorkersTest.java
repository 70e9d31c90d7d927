package org.perm2vec.internal.base;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WorkersTest {
    private static <T> List<T> run(int atOnce, int tasks, IntFunction<T> task) {
        List<T> results = new ArrayList<>();
        try (Workers<Integer> workers = new Workers<>(atOnce + 1, atOnce, number -> number, new Cleanup())) {
            workers.map(IntStream.range(0, tasks).iterator(), (_, number) -> task.apply(number), results::add);
        }
        return results;
    }

    @Test
    void noMoreComputeAtOnceThanMay() {
        AtomicInteger computing = new AtomicInteger();
        List<Integer> seen = run(2, 60, _ -> {
            Workers.sleep(Thread::yield);
            int together = computing.incrementAndGet();
            LockSupport.parkNanos(1_000_000);
            computing.decrementAndGet();
            return together;
        });
        assertThat(seen).hasSize(60).allMatch(together -> together <= 2);
    }

    @Test
    void aSpareWorkerComputesWhileAnotherSleeps() {
        AtomicInteger arrivals = new AtomicInteger();
        CompletableFuture<String> second = new CompletableFuture<String>().orTimeout(30, TimeUnit.SECONDS);
        List<Boolean> wokeTheOther = run(1, 2, _ -> {
            if (arrivals.getAndIncrement() == 0) {
                Workers.sleep(second::join);
            }
            return second.complete("done");
        });
        assertThat(wokeTheOther).containsExactlyInAnyOrder(true, false);
    }
}
