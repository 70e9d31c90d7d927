package org.perm2vec.internal.decode;

import java.util.List;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.hardware.Worker;

/** The first {@code count} permutations, for every word. */
public record FixedSelection(String name, int count) implements Selection {
    /** The identity alone. */
    public static final Selection NONE = new FixedSelection("none", 1);

    public static Selection all(Code code) {
        return new FixedSelection("all", code.permutations().count());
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
