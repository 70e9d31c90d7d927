package org.perm2vec.internal.backend.cuda;

import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.base.Text;

/**
 * Counts the threads that are in the host's search or in OSD, by sampling their stacks, over a stand-in driver whose kernels only take time.
 * scripts/check-cuda runs it. A thread that waits for a core counts, so the figures do not depend on the number of cores.
 */
public final class SearchBench {
    private static final String SIMULATE = "simulate --code bch:127,64 --group affine --select adaptive --post osd:2"
            + " --backend cuda --ebn0 3 --errors 1000M --threads {} --max-words {}";
    private static final int SAMPLE_MILLIS = 20;
    private static final int WORDS_FOR_A_THREAD = 4000;

    private SearchBench() {}

    public static void main(String[] arguments) throws InterruptedException {
        System.out.println("affine adaptive --post osd:2 on (127,64): threads in the search or OSD");
        var _ = measure(2);
        for (int threads : new int[] {1, 2, 8, 16}) {
            System.out.printf("--threads %2d: %s%n", threads, measure(threads));
        }
    }

    private static String measure(int threads) throws InterruptedException {
        CompletableFuture<Cli> run =
                CompletableFuture.supplyAsync(() -> Cli.run(SIMULATE, threads, threads * WORDS_FOR_A_THREAD));
        long started = System.nanoTime();
        long last = started;
        long threadNanos = 0;
        long most = 0;
        while (!run.isDone()) {
            Thread.sleep(SAMPLE_MILLIS);
            long busy = Thread.getAllStackTraces().values().stream()
                    .filter(SearchBench::searches)
                    .count();
            // Samples come later while the cores are full, so each stands for the time since the one before.
            long now = System.nanoTime();
            threadNanos += busy * (now - last);
            last = now;
            most = Math.max(most, busy);
        }
        run.join().ok();
        return Text.format("mean %4.1f, most %2d", (double) threadNanos / (last - started), most);
    }

    private static boolean searches(StackTraceElement[] stack) {
        return Arrays.stream(stack)
                .anyMatch(frame -> frame.getClassName().matches(".*\\.(Certifier|OrderedStatistics)"));
    }
}
