package org.perm2vec.internal.simulate;

import java.util.ArrayList;
import java.util.List;
import org.perm2vec.internal.channel.WordStream;

/** A point under plain sampling. It takes words as the channel gives them, until the error limit or the word limit. */
final class PlainPoint extends PointState {
    PlainPoint(Plan plan, WordStream stream) {
        super(plan, stream);
    }

    @Override
    double goal() {
        return (double) errors;
    }

    @Override
    boolean precise() {
        return tallies[0].wordErrors() >= errors && tallies[0].words() % WordRange.BLOCK == 0;
    }

    @Override
    void advance(RangeRunner runner, long words, boolean slow) {
        Tally soFar = tallies[0];
        long missing = errors - soFar.wordErrors();
        double expected = 1.1 * Math.max(1, missing) * (soFar.words() + 1) / (soFar.wordErrors() + 1);
        long blocks = Math.ceilDiv(
                (slow ? soFar.words() % WordRange.BLOCK : 0) + (long) Math.ceil(Math.min((double) words, expected)),
                WordRange.BLOCK);
        long end = Math.min(maxWords, (soFar.words() / WordRange.BLOCK + blocks) * WordRange.BLOCK);
        end = slow ? Math.min(end, soFar.words() + words) : end;
        List<WordRange> ranges = new ArrayList<>();
        // A step may begin within a block. A range ends with one, or lies within one.
        for (long first = soFar.words(); first < end; first += ranges.getLast().words()) {
            long size = slow
                    ? Math.min(
                            Math.ceilDiv(end - soFar.words(), runner.fewest()),
                            WordRange.BLOCK - first % WordRange.BLOCK)
                    : runner.rangeBlocks(blocks, Math.ceilDiv(end - first, WordRange.BLOCK)) * WordRange.BLOCK
                            - first % WordRange.BLOCK;
            ranges.add(range(WordRange.PLAIN, first, Math.min(size, end - first), missing));
        }
        List<Tally> results = runner.run(ranges);
        for (int i = 0; i < results.size() && !precise(); i++) {
            long left = errors - tallies[0].wordErrors();
            Tally tally = results.get(i);
            if (tally.wordErrors() >= left && left < missing && tally.words() > WordRange.BLOCK) {
                // The limit falls within this range, which could not know how many errors came before it.
                List<Tally> again = runner.run(List.of(ranges.get(i).withErrorLimit(left)));
                if (again.isEmpty()) {
                    return;
                }
                tally = again.getFirst();
            }
            tallies[0] = tallies[0].plus(tally);
            passed = (double) Math.min(tallies[0].wordErrors(), errors - 1);
        }
    }

    @Override
    double precision() {
        return (double) tallies[0].wordErrors() / errors;
    }
}
