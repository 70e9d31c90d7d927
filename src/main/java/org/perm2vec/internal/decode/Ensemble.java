package org.perm2vec.internal.decode;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.Decisions;
import org.perm2vec.internal.backend.Engine;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.base.Bits;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.BpSettings;

/**
 * The one ensemble decoder: BP on the permutations that a selector names, then a finisher on the words that are not
 * certified. Fill the {@link #engine} with a batch, call {@link #decode}, and read the results. One thread at a time may
 * use it.
 */
public final class Ensemble implements AutoCloseable {
    private final Code code;
    private final Engine engine;
    private final @Nullable Selector selector;
    private final @Nullable Finisher finisher;
    private final Certifier certifier;
    private final int[] active;
    private final int[] runs;
    /** For each word, the last codeword that could not be certified, so that no round tries it again. */
    private final long[] doubted;

    private final boolean[] hasDoubted;
    private final long[] candidate;
    private final long[] flips;
    /** The decisions after the finisher, which the engine does not know of. */
    private @Nullable Decisions finished;

    public Ensemble(Recipe recipe, Hardware hardware, int worker) {
        code = recipe.code();
        finisher = recipe.finisher().open(code);
        certifier = new Certifier(code);
        BpSettings bp = recipe.bp();
        engine = hardware.backend().open(code, bp != null ? bp : BpSettings.minSum(1, 1), worker);
        try {
            selector = bp == null ? null : Selector.open(recipe, hardware.scorer(), worker);
        } catch (RuntimeException e) {
            engine.close();
            throw e;
        }
        active = new int[engine.capacity()];
        runs = new int[engine.capacity()];
        doubted = new long[engine.capacity() * code.stride()];
        hasDoubted = new boolean[engine.capacity()];
        candidate = new long[code.stride()];
        flips = new long[code.stride()];
    }

    public Engine engine() {
        return engine;
    }

    /** Decodes the engine's batch. Random selection depends on {@code key} and on {@code first}, the number of word 0. */
    public void decode(long key, long first) {
        Arrays.fill(runs, 0, engine.count(), 0);
        Arrays.fill(hasDoubted, 0, engine.count(), false);
        finished = null;
        int count = engine.unsolved(active);
        if (selector != null) {
            Selector.Batch batch = new Selector.Batch(engine, key, first);
            for (int round = 0; round < selector.rounds() && count > 0; round++) {
                Trials trials = selector.plan(round, batch, active, count);
                engine.attempt(trials);
                for (int row = 0; row < count; row++) {
                    runs[active[row]] += trials.each();
                }
                if (round + 1 < selector.rounds() || finisher != null) {
                    count = dropCertified(count);
                }
            }
        }
        if (finisher != null) {
            finished = finish(finisher, count);
        }
    }

    private int dropCertified(int count) {
        Decisions decisions = engine.decisions();
        int kept = 0;
        for (int row = 0; row < count; row++) {
            if (!certified(decisions, active[row])) {
                active[kept++] = active[row];
            }
        }
        return kept;
    }

    private Decisions finish(Finisher decoder, int count) {
        Decisions decisions = engine.decisions();
        int stride = code.stride();
        for (int row = 0; row < count; row++) {
            int word = active[row];
            if (decoder.decode(engine.llr(), word * code.n(), candidate, 0)
                    && (!decisions.codeword()[word]
                            || cost(word, candidate, 0) < cost(word, decisions.bits(), word * stride))) {
                System.arraycopy(candidate, 0, decisions.bits(), word * stride, stride);
                decisions.codeword()[word] = true;
            }
        }
        return decisions;
    }

    private float cost(int word, long[] bits, int at) {
        Bits.hardDecision(engine.llr(), word * code.n(), code.n(), flips, 0);
        Bits.xor(bits, at, flips, 0, flips.length);
        return Bits.cost(flips, 0, flips.length, engine.llr(), word * code.n());
    }

    /** Valid until the next batch. */
    public Decisions decisions() {
        return finished != null ? finished : engine.decisions();
    }

    /** Whether a word's decision is provably the only maximum-likelihood codeword. */
    public boolean certified(Decisions decisions, int word) {
        int at = word * code.stride();
        int end = at + code.stride();
        if (!decisions.codeword()[word]
                || (hasDoubted[word] && Arrays.equals(doubted, at, end, decisions.bits(), at, end))) {
            return false;
        }
        if (certifier.certifies(engine.llr(), word * code.n(), decisions.bits(), at)) {
            return true;
        }
        System.arraycopy(decisions.bits(), at, doubted, at, code.stride());
        hasDoubted[word] = true;
        return false;
    }

    /** The BP runs spent on each word; none on a word that arrived as a codeword. */
    public int[] runs() {
        return runs;
    }

    /** See {@link Engine#countErrors}. */
    public void countErrors(int[] bitErrors, int[] informationErrors) {
        if (finished == null) {
            engine.countErrors(bitErrors, informationErrors);
        } else {
            finished.countErrors(code, engine.sent(), engine.count(), bitErrors, informationErrors);
        }
    }

    /**
     * Whether a wrong word would also defeat maximum-likelihood decoding, because the decision is a codeword that is likelier
     * than the one sent. Known only after a finisher; false otherwise.
     */
    public boolean defeatsMaximumLikelihood(int word) {
        Decisions decisions = finished;
        int at = word * code.stride();
        return decisions != null
                && decisions.codeword()[word]
                && cost(word, decisions.bits(), at) < cost(word, engine.sent(), at);
    }

    @Override
    public void close() {
        try (engine) {
            if (selector != null) {
                selector.close();
            }
        }
    }
}
