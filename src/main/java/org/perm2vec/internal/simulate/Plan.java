package org.perm2vec.internal.simulate;

import static org.perm2vec.internal.base.BadInputException.require;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Optional;
import org.perm2vec.internal.base.ArrayTask;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.channel.SnrSweep;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.io.Settings;

/**
 * All that determines a simulation's counts.
 *
 * @param errors a point ends at this many word errors; a stratified one, when its FER interval is as narrow as that many
 *     would make a plain one's
 * @param maxSeconds a point also ends once it has had this much time; infinite for no limit
 * @param minFer no higher Eb/N0 follows a point with a lower FER than this
 * @param part this job's share of each point's words and errors
 */
public record Plan(
        DecoderSpec spec,
        SnrSweep sweep,
        long seed,
        Sampling sampling,
        long errors,
        long maxWords,
        double maxSeconds,
        double minFer,
        ArrayTask part) {
    public Plan {
        require(errors >= 1, "--errors must be at least 1");
        require(maxWords >= 1, "--max-words must be at least 1");
        require(
                sampling == Sampling.PLAIN || !spec.code().isPunctured(),
                "--sampling stratified assumes that a word without channel errors decodes, which a punctured one may not; use --sampling plain");
        require(maxSeconds > 0, "--max-seconds must be above 0");
        require(minFer >= 0 && minFer <= 1, "--min-fer must be between 0 and 1");
    }

    /** Whole points, which end by their counts alone. */
    public Plan(DecoderSpec spec, SnrSweep sweep, long seed, Sampling sampling, long errors, long maxWords) {
        this(spec, sweep, seed, sampling, errors, maxWords, Double.POSITIVE_INFINITY, 0, ArrayTask.WHOLE);
    }

    /** What one job of an array does: some of the points, or a part of one if there are more jobs than points. */
    public Plan forJob(ArrayTask job) {
        int points = sweep.ebn0().size();
        boolean split = job.count() > points;
        SnrSweep own = new SnrSweep(sweep.channel(), job.share(sweep.ebn0()));
        return new Plan(
                spec,
                own,
                seed,
                sampling,
                errors,
                maxWords,
                maxSeconds,
                minFer,
                split ? job.within(points) : ArrayTask.WHOLE);
    }

    public ObjectNode settings() {
        ObjectNode node = spec.settings()
                .put("seed", seed)
                .put("sampling", Names.of(sampling))
                .put("errors", errors)
                .put("max_words", maxWords);
        if (Double.isFinite(maxSeconds)) {
            node.put("max_seconds", maxSeconds);
        }
        if (minFer > 0) {
            node.put("min_fer", minFer);
        }
        // It changes the information-bit errors alone, so no dataset depends on it.
        Optional.ofNullable(spec.code().layout().map())
                .ifPresent(map -> node.put("encoding_fingerprint", map.fingerprint()));
        if (part.count() > 1) {
            node.put("part", part.toString());
        }
        return Settings.with(spec.corrected().on(sweep) ? Settings.corrected(node) : node, sweep);
    }

    public Experiment experiment() {
        return new Experiment(spec.code().name(), spec.code().matrix(), settings(), spec.boundsMl());
    }
}
