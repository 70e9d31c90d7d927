package org.perm2vec.internal.decode;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.code.Code;

/**
 * One worker's batch with its decoder. Fill the batch, call {@link #decode}, and read its decisions. One thread at a
 * time may use it.
 */
public record Receiver(
        Code code,
        Rescaling rescaling,
        Batch batch,
        List<Consumer<Worklist>> rounds,
        Worklist words,
        @Nullable Posteriors posteriors) {
    /** It lives as long as the worker. */
    public static Receiver on(Worker worker, DecoderSpec spec) {
        List<Consumer<Worklist>> rounds =
                spec.stages().stream().flatMap(stage -> stage.rounds(worker)).toList();
        // After successive cancellation, searching for a proof would cost more than running the next stage, and that
        // stage cannot change a word that has a proof.
        boolean searches = !(spec.constituent() instanceof SuccessiveCancellation);
        return new Receiver(
                spec.code(),
                spec.rescaling(),
                worker.batch(),
                rounds,
                new Worklist(worker, searches, spec.isOwn()),
                spec.softOutput()
                        .map(bp -> new Posteriors(bp, worker.kernels()))
                        .orElse(null));
    }

    /** The same batch with no decoder, so that its decisions are the hard ones. */
    public Receiver withoutRounds() {
        return new Receiver(code, rescaling, batch, List.of(), words, null);
    }

    /** Random selection depends on {@code key} and on {@code first}, the number in the stream of word 0. */
    public void decode(long key, long first) {
        words.start(key, first);
        for (int round = 0; round < rounds.size() && words.count > 0; round++) {
            rounds.get(round).accept(words);
            if (round + 1 < rounds.size()) {
                words.dropCertified();
            }
        }
    }
}
