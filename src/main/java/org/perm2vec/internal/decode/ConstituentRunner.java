package org.perm2vec.internal.decode;

import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.PathRunner;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.code.Group;

/** Runs a constituent on paths of one worker's words: by its kernel where it has one, and else on the host. */
public final class ConstituentRunner {
    private final Group group;
    private final int identity;
    private final boolean countsRuns;
    private final @Nullable PathRunner kernel;
    private final Supplier<HostRunner> newHost;
    private @Nullable HostRunner host;

    public ConstituentRunner(Constituent constituent, Worker worker) {
        group = worker.code().permutations();
        identity = group.startsWithIdentity() ? 0 : -1;
        countsRuns = constituent.takesPaths();
        kernel = constituent.kernel(worker.batch()).orElse(null);
        newHost = () -> new HostRunner(worker.code(), worker.batch(), constituent.onHost(worker.kernels()));
    }

    /** Gives the batch a candidate for each of these numbered permutations of the listed words. */
    void attempt(Worklist words, Trials trials) {
        if (kernel == null) {
            attempt(words, trials.each(), maker(trials));
        } else {
            kernel.attempt(trials);
            words.countRuns(trials.each());
        }
    }

    /** The same for {@code each} paths that are made for the word. */
    void attempt(Worklist words, int each, @Nullable PathMaker maker) {
        host().attempt(words.numbers, words.count, each, maker, words.ranOut);
        words.countRuns(countsRuns ? each : 0);
    }

    /** See {@link PathRunner#label}. */
    public void label(Trials trials, byte[] labels) {
        if (kernel == null) {
            host().label(trials, maker(trials), labels);
        } else {
            kernel.label(trials, labels);
        }
    }

    /** Null for the identity alone, which needs no copy. */
    private @Nullable PathMaker maker(Trials trials) {
        return trials.shared() && trials.each() == 1 && trials.permutation(0, 0) == identity
                ? null
                : (row, path, _, permutation) ->
                        Arrays.setAll(permutation, i -> group.source(trials.permutation(row, path), i));
    }

    private HostRunner host() {
        host = host == null ? newHost.get() : host;
        return host;
    }
}
