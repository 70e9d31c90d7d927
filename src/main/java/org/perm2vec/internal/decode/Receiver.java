package org.perm2vec.internal.decode;

import java.util.List;
import java.util.function.Consumer;
import org.perm2vec.internal.backend.Batch;

/** One worker's batch with its decoder. Fill the batch, call {@link #decode}, and read its decisions. One thread at a time may use it. */
public record Receiver(Rescaling rescaling, Batch batch, List<Consumer<Worklist>> stages, Worklist words) {
    /** It lives as long as the worker. */
    public static Receiver on(Worker worker, DecoderSpec spec) {
        return new Receiver(
                spec.rescaling(),
                worker.batch(),
                spec.stages().stream().map(stage -> stage.open(worker)).toList(),
                new Worklist(worker));
    }

    /** Random selection depends on {@code key} and on {@code first}, the number in the stream of word 0. */
    public void decode(long key, long first) {
        words.start(key, first);
        for (int stage = 0; stage < stages.size(); stage++) {
            if (stage > 0) {
                words.dropCertified();
            }
            stages.get(stage).accept(words);
        }
    }
}
