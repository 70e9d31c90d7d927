package org.perm2vec.internal.verify;

import java.util.Arrays;
import java.util.function.Consumer;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.ScorerBackend;

/**
 * One comparison with the scalar reference.
 *
 * @param <T> what is under test: a {@link Backend} or a {@link ScorerBackend}
 * @param check throws a {@link Mismatch} if the results differ
 */
public record Case<T>(String name, Consumer<T> check) {
    /** Results differ. */
    public static final class Mismatch extends RuntimeException {
        Mismatch(String message) {
            super(message);
        }
    }

    /** Takes the index of the first difference, or -1, as {@link Arrays#mismatch} gives it. */
    static void same(String what, int mismatch) {
        if (mismatch >= 0) {
            throw new Mismatch(what + " differ from the reference, first at entry " + mismatch);
        }
    }
}
