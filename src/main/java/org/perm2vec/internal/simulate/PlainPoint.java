package org.perm2vec.internal.simulate;

import java.util.ArrayList;
import java.util.List;
import org.perm2vec.internal.channel.WordStream;
import org.perm2vec.internal.code.Code;

/** Words as the channel gives them, until the error or word limit. */
final class PlainPoint extends PointState {
    PlainPoint(Plan plan, WordStream stream) {
        super(plan, stream, 1);
    }

    @Override
    boolean done() {
        return tallies[0].wordErrors() >= plan.errors() || tallies[0].words() >= plan.maxWords();
    }

    @Override
    void advance(SegmentRunner runner, long words) {
        Tally so = tallies[0];
        long missing = plan.errors() - so.wordErrors();
        double expected = 1.1 * missing * (so.words() + 1) / (so.wordErrors() + 1);
        long blocks = Math.ceilDiv((long) Math.ceil(Math.min((double) words, expected)), Segment.BLOCK);
        long size = Math.ceilDiv(blocks, runner.width()) * Segment.BLOCK;
        long end = Math.min(plan.maxWords(), so.words() + blocks * Segment.BLOCK);
        List<Segment> segments = new ArrayList<>();
        for (long first = so.words(); first < end; first += size) {
            segments.add(new Segment(stream, Segment.PLAIN, first, Math.min(size, end - first), missing));
        }
        List<Tally> results = runner.run(segments);
        for (int i = 0; i < results.size() && !done(); i++) {
            long left = plan.errors() - tallies[0].wordErrors();
            Tally tally = results.get(i);
            if (tally.wordErrors() >= left && left < missing && tally.words() > Segment.BLOCK) {
                // The limit falls within this segment, which could not know how many errors came before it.
                tally = runner.run(List.of(segments.get(i).withErrorLimit(left)))
                        .getFirst();
            }
            tallies[0] = tallies[0].plus(tally);
        }
    }

    @Override
    double progress() {
        double errors = (double) tallies[0].wordErrors() / plan.errors();
        return Math.min(1, Math.max(errors, (double) tallies[0].words() / plan.maxWords()));
    }

    @Override
    Point result() {
        Tally t = tallies[0];
        Code code = plan.spec().code();
        double words = (double) Math.max(1, t.words());
        double bits = words * code.length();
        // Bit errors come in bursts, one to a wrong word, so the word is the unit of the variance.
        double burst = t.bitErrors() == 0 ? code.length() / 2.0 : (double) t.squaredBitErrors() / t.bitErrors();
        double variance = Math.max(0, t.squaredBitErrors() - t.bitErrors() / words * t.bitErrors()) / bits / bits;
        Interval fer = Interval.binomial(t.wordErrors(), t.words());
        Interval ber = Interval.weighted(t.bitErrors() / bits, variance, burst / bits);
        return point(ber, fer, fer.high(), count -> count.applyAsLong(t) / words);
    }
}
