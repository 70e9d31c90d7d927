package org.perm2vec.internal.decode;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.PathRunner;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.code.Group;
import org.perm2vec.internal.code.PermutationTable;

/** Runs a constituent on paths of one worker's words: by its kernel where it has one, and else on the host. */
public final class ConstituentRunner {
    private final Group group;
    private final int identity;
    private final int runsOnPath;
    private final @Nullable PathRunner kernel;
    private final Supplier<HostRunner> newHost;
    private @Nullable HostRunner host;

    public ConstituentRunner(Constituent constituent, Worker worker) {
        group = worker.code().permutations();
        identity = group.startsWithIdentity() ? 0 : -1;
        runsOnPath = constituent.takesPaths() ? constituent.runsOnPath() : 0;
        kernel = constituent.kernel(worker.batch()).orElse(null);
        newHost = () -> new HostRunner(worker.code(), worker.batch(), constituent.onHost(worker.kernels()));
    }

    /** Gives the batch a candidate for each of these trials, whose words are among the listed ones. */
    void attempt(Worklist words, Trials trials) {
        if (kernel == null) {
            host().attempt(trials.words(), trials.rows(), trials.each(), maker(trials, group), words.ranOut);
        } else {
            kernel.attempt(trials);
        }
        words.countRuns(trials.words(), trials.rows(), runsOnPath * trials.each());
    }

    /**
     * The same for trials that number permutations which were made for them; see
     * {@link PathRunner#attempt(Trials, PermutationTable)}.
     */
    void attempt(Worklist words, Trials trials, PermutationTable made) {
        if (kernel == null || !kernel.attempt(trials, made)) {
            host().attempt(trials.words(), trials.rows(), trials.each(), maker(trials, made), words.ranOut);
        }
        words.countRuns(trials.words(), trials.rows(), runsOnPath * trials.each());
    }

    /** The same for {@code each} paths of any kind, for every listed word. */
    void attempt(Worklist words, int each, PathMaker maker) {
        host().attempt(words.numbers, words.count, each, maker, words.ranOut);
        words.countRuns(words.numbers, words.count, runsOnPath * each);
    }

    /** See {@link PathRunner#label}. */
    public void label(Trials trials, byte[] labels) {
        if (kernel == null) {
            host().label(trials, maker(trials, group), labels);
        } else {
            kernel.label(trials, labels);
        }
    }

    /** Makes the paths of these trials. It is null if they are the identity alone, which needs no copy of a word. */
    private @Nullable PathMaker maker(Trials trials, Group table) {
        if (trials.shared() && trials.each() == 1 && trials.permutation(0, 0) == identity && table.equals(group)) {
            return null;
        }
        Group.Cursor cursor = table.cursor();
        return (row, path, _, permutation) -> {
            int start = cursor.seek(trials.permutation(row, path));
            for (int i = 0; i < permutation.length; i++) {
                permutation[i] = cursor.sources()[start + i];
            }
        };
    }

    private HostRunner host() {
        host = host == null ? newHost.get() : host;
        return host;
    }
}
