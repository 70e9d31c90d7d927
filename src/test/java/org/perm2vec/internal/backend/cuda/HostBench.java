package org.perm2vec.internal.backend.cuda;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.Stream;
import org.perm2vec.internal.Cli;

/**
 * The host's time for each word of (63,45), over a stand-in driver whose kernels and copies take none. scripts/check-cuda runs it.
 * A short job is subtracted from a long one, which removes the cost of starting.
 */
public final class HostBench {
    private static final int ROUNDS = 5;
    private static final int LONGER = 5;

    private HostBench() {}

    public static void main(String[] arguments) throws IOException {
        System.out.println("ns a word, median of " + ROUNDS + ": all threads | the calling thread | elapsed");
        measure("dataset", "dataset --ebn0 4 --words {} --out {}", 500_000);
        measure("simulate", "simulate --select random --top 5 --ebn0 4 --errors 1000M --max-words {}", 10_000_000);
    }

    private static void measure(String name, String line, long words) throws IOException {
        time(line, LONGER * words);
        long[][] perWord = new long[3][ROUNDS];
        for (int round = 0; round < ROUNDS; round++) {
            long[] little = time(line, words);
            long[] much = time(line, LONGER * words);
            for (int clock = 0; clock < perWord.length; clock++) {
                perWord[clock][round] = (much[clock] - little[clock]) / ((LONGER - 1) * words);
            }
        }
        Arrays.stream(perWord).forEach(Arrays::sort);
        System.out.printf(
                "%-14s %5d | %5d | %5d%n",
                name, perWord[0][ROUNDS / 2], perWord[1][ROUNDS / 2], perWord[2][ROUNDS / 2]);
    }

    private static long[] time(String line, long words) throws IOException {
        Path folder = Files.createTempDirectory("perm2vec-host");
        try {
            long[] before = clocks();
            Cli.run(line + " --code bch:63,45 --backend cuda", words, folder.resolve("out"))
                    .ok();
            long[] after = clocks();
            Arrays.setAll(after, clock -> after[clock] - before[clock]);
            return after;
        } finally {
            try (Stream<Path> files = Files.walk(folder)) {
                files.sorted(Comparator.reverseOrder())
                        .forEach(file -> file.toFile().delete());
            }
        }
    }

    private static long[] clocks() {
        long process =
                ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getProcessCpuTime();
        return new long[] {process, ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime(), System.nanoTime()};
    }
}
