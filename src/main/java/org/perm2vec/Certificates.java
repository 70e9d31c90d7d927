package org.perm2vec;

import static org.perm2vec.internal.base.BadInputException.require;

import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.Cleanup;
import org.perm2vec.internal.base.Workers;
import org.perm2vec.internal.decode.Certifier;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.decode.Unproven;
import org.perm2vec.internal.job.LlrScale;

/**
 * The postponed proofs for words that {@link Decoder#decodeWithoutCertificates} has decoded. A word's certificate
 * proves that its decision is the only maximum-likelihood codeword.
 *
 * <p>This object holds the decisions, at about n / 8 bytes a word. The decoder need not stay open. Immutable.
 */
public final class Certificates {
    private final DecoderSpec spec;
    private final LlrScale scale;
    private final int threads;
    private final List<Unproven> parts;

    Certificates(DecoderSpec spec, LlrScale scale, int threads, List<Unproven> parts) {
        this.spec = spec;
        this.scale = scale;
        this.threads = threads;
        this.parts = parts;
    }

    /**
     * Works out which words are certified, and writes what {@link DecodedBatch#certified} would have held.
     *
     * @param llr the same values that were decoded
     * @param certified receives one byte for each word, which is 1 if the word is certified
     */
    public void prove(FloatBuffer llr, ByteBuffer certified) {
        SoftWords words = new SoftWords(llr, spec.code(), scale);
        int count = parts.stream().mapToInt(part -> part.provable().length).sum();
        require(words.count() == count, "llr holds " + words.count() + " words, and " + count + " were decoded");
        Buffers.requireRoom(certified, count, 1, "certified");
        record Proving(Unproven part, float[] llr) {}
        AtomicInteger read = new AtomicInteger();
        Iterator<Proving> tasks = parts.stream()
                .map(part ->
                        new Proving(part, words.llr(read.getAndAdd(part.provable().length), part.provable().length)))
                .iterator();
        ByteBuffer out = certified.slice();
        try (Workers<Certifier> workers =
                new Workers<>(threads, _ -> new Certifier(spec.code(), Kernels.fastest()), new Cleanup())) {
            workers.map(
                    tasks,
                    (certifier, task) -> task.part.prove(spec, certifier, task.llr, task.part.provable().length),
                    proven -> {
                        for (boolean one : proven) {
                            out.put((byte) (one ? 1 : 0));
                        }
                    });
        }
    }
}
