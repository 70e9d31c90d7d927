package org.perm2vec.internal.train;

import org.perm2vec.internal.channel.WordStream;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.decode.BpEnsemble;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.decode.FixedSelection;
import org.perm2vec.internal.decode.RankedSelection;
import org.perm2vec.internal.hardware.Hardware;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.Model;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.simulate.Segment;
import org.perm2vec.internal.simulate.SegmentDecoder;
import org.perm2vec.internal.simulate.Tally;

/** The BER of a model in training, with one permutation, on a fixed set of words that training never sees. */
final class Validation {
    static final double EBN0_DB = 4;
    private static final long PURPOSE = 0x76616c6964L;
    /** About a second of scoring. */
    private static final double MULTIPLY_ADDS = 5e10;

    private static final int MIN_WORDS = 200;
    private static final int MAX_WORDS = 40_000;

    private Validation() {}

    static double ber(Model model, TrainSettings settings) {
        Code code = settings.code();
        boolean ranks = settings.kind() != ModelKind.WBP;
        BpSettings bp =
                ranks ? settings.bp() : BpSettings.weighted(settings.bp().iterations(), model.bpWeights(code));
        DecoderSpec spec =
                new BpEnsemble(code, bp, ranks ? new RankedSelection(model.ranker(code), 1) : FixedSelection.NONE);
        int words = Math.clamp((long) (MULTIPLY_ADDS / spec.workPerWord()), MIN_WORDS, MAX_WORDS);
        WordStream stream = WordStream.of(code, EBN0_DB, settings.seed()).fork(PURPOSE);
        try (SegmentDecoder decoder = new SegmentDecoder(spec, Hardware.cpu(1), 0)) {
            Tally tally = decoder.tally(new Segment(stream, Segment.PLAIN, 0, words, Long.MAX_VALUE));
            return (double) tally.bitErrors() / words / code.length();
        }
    }
}
