package org.perm2vec.internal.simulate;

import static org.perm2vec.internal.base.BadInputException.require;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Optional;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.channel.EbN0Grid;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.io.OwnWork;
import org.perm2vec.internal.io.Settings;
import org.perm2vec.internal.legacy.Corrections;
import org.perm2vec.internal.option.ArrayTask;
import org.perm2vec.internal.option.Choices;
import org.perm2vec.internal.option.Option;
import org.perm2vec.internal.option.Options;
import org.perm2vec.internal.option.Sampling;

/**
 * All that determines a simulation's counts. A stratified point does not end at its count of errors, but when its FER
 * interval is as narrow as that many would make a plain one's.
 *
 * @param choices those of {@link Options#FOR_SIMULATION}. Their shard is this job's share of each point's words and
 *     errors.
 */
public record Plan(DecoderSpec spec, Choices choices, Experiment experiment) {
    /** What one job of an array does: some of the points, or a part of one if there are more jobs than points. */
    public static Plan of(DecoderSpec spec, Choices given) {
        require(
                given.is(Options.SAMPLING, "plain") || !spec.code().isPunctured() || spec.isOwn(),
                Options.SAMPLING.with("stratified")
                        + " assumes that a word without channel errors decodes, which a punctured one may not; use "
                        + Options.SAMPLING.with("plain"));
        EbN0Grid all = EbN0Grid.of(given, Options.EBN0);
        ArrayTask job = ArrayTask.parse(given.get(Options.SHARD));
        OwnWork.requireNameToSplit(spec.settings(), job.count());
        int points = all.ebn0().size();
        Choices choices = new EbN0Grid(all.channel(), job.share(all.ebn0()))
                .into(given.only(Options.FOR_SIMULATION))
                .with(Options.SHARD, job.count() > points ? job.within(points).toString() : null);
        ObjectNode settings = Settings.store(spec.settings(), choices, Options.FOR_SIMULATION);
        // The encoding changes only the information-bit errors, so it is stored here and not for datasets.
        Optional.ofNullable(spec.code().layout().map())
                .ifPresent(map -> settings.put("encoding_fingerprint", map.fingerprint()));
        Corrections.mark(settings, spec, all.channel());
        return new Plan(
                spec, choices, new Experiment(spec.code().name(), spec.code().matrix(), settings, spec.boundsMl()));
    }

    /** A plan that is not split among jobs, and whose points have no time limit. */
    public static Plan of(DecoderSpec spec, EbN0Grid points, long seed, Sampling sampling, long errors, long maxWords) {
        Choices budget = Choices.NONE.with(Options.ERRORS, errors).with(Options.MAX_WORDS, maxWords);
        return of(spec, points.into(budget).with(Options.SEED, seed).with(Options.SAMPLING, Names.of(sampling)));
    }

    <T> T get(Option<T> option) {
        return choices.get(option);
    }

    public EbN0Grid grid() {
        return EbN0Grid.of(choices, Options.EBN0);
    }

    ArrayTask part() {
        return ArrayTask.parse(get(Options.SHARD));
    }
}
