package org.perm2vec.internal.decode;

import static org.perm2vec.internal.base.BadInputException.require;

import java.util.List;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.hardware.Worker;

/** The first {@code count} permutations, for every word. */
public record FixedSelection(String name, int count) implements Selection {
    /** The affine group of length 256 takes seconds a word, and the next one a minute. */
    private static final int MOST = 1 << 20;

    /** The identity alone. */
    public static final Selection NONE = new FixedSelection("none", 1);

    public static Selection all(Code code) {
        int count = code.permutations().count();
        require(
                count <= MOST,
                "--select all would run BP " + count + " times on every word of " + code.name()
                        + ", and would not finish; use --select adaptive");
        return new FixedSelection("all", count);
    }

    @Override
    public double workPerWord(Code code, double run) {
        return count * run;
    }

    @Override
    public List<Round> rounds(Code code, Worker worker) {
        return List.of(Round.of(Trials.range(count)));
    }
}
