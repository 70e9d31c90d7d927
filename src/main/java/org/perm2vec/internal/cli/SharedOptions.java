package org.perm2vec.internal.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.channel.Sweep;
import picocli.CommandLine.Option;

/** Small groups of options that several commands take. Each command gives its own defaults. */
final class SharedOptions {
    private SharedOptions() {}

    static final class Seed {
        @Option(names = "--seed", paramLabel = "N", converter = Numbers.Signed.class)
        long value;

        Seed(long value) {
            this.value = value;
        }
    }

    static final class Points {
        @Option(names = "--ebn0", paramLabel = "DB")
        String ebn0;

        @Option(names = "--channel", paramLabel = "NAME")
        String channel = Sweep.DEFAULT;

        Points(String ebn0) {
            this.ebn0 = ebn0;
        }

        Sweep sweep() {
            return new Sweep(channel, Numbers.decibels(ebn0));
        }
    }

    static final class Budget {
        @Option(names = "--errors", paramLabel = "N")
        long errors;

        @Option(names = "--max-words", paramLabel = "N")
        long maxWords;

        Budget(long errors, long maxWords) {
            this.errors = errors;
            this.maxWords = maxWords;
        }
    }

    static final class Task {
        @Option(names = "--shard", paramLabel = "I/N")
        String shard = "0/1";
    }

    static final class Plot {
        @Option(names = "--plot", paramLabel = "FILE")
        @Nullable
        Path file;
    }
}
