package org.perm2vec.internal.io;

import java.util.ArrayList;
import java.util.List;
import org.perm2vec.internal.option.Options;

/** Notices words that cannot be soft values, such as bits. */
public final class SoftValueChecks {
    private static final int ENOUGH_FOR_A_NEGATIVE = 1000;

    private final int n;
    private long words;
    private long erased;
    private boolean onlyBits = true;
    private boolean anyNegative;
    private boolean onlyBytes = true;
    private float least = Float.POSITIVE_INFINITY;
    private float most;

    public SoftValueChecks(int n) {
        this.n = n;
    }

    /** Looks at words [count, n]. */
    public void see(float[] values, int count) {
        for (int w = 0; w < count; w++, words++) {
            boolean zero = true;
            // Once the values are plainly soft, a word's first one that is not zero says all.
            boolean soft = anyNegative && !onlyBits && !onlyBytes;
            for (int i = w * n; i < (w + 1) * n && (zero || !soft); i++) {
                zero &= values[i] == 0;
                onlyBits &= values[i] == 0 || values[i] == 1;
                anyNegative |= values[i] < 0;
                if (onlyBytes) {
                    onlyBytes = Levels.UINT8.allows(values[i]);
                    least = Math.min(least, values[i]);
                    most = Math.max(most, values[i]);
                }
            }
            erased += zero ? 1 : 0;
        }
    }

    /** The number of words whose values are all zero. */
    long erased() {
        return erased;
    }

    public List<String> warnings(String source) {
        List<String> warnings = new ArrayList<>();
        if (erased > 0) {
            warnings.add(source + ": " + erased + " of " + words + " words are all zero. They carry no information,"
                    + " so their all-zero output is a guess, not an error-free word");
        }
        if (onlyBits && erased < words) {
            warnings.add(source
                    + " holds only 0 and 1, which looks like bits, not soft values. Every word then decodes to zeros;"
                    + " add " + Options.IN_FORMAT.with("bits") + ", or pass 1 - 2*bit, scaled by its reliability");
        } else if (!anyNegative
                && erased < words
                && (words * n > ENOUGH_FOR_A_NEGATIVE || (onlyBytes && least < 128 && most > 128))) {
            warnings.add(source
                    + " holds no negative value, so every word decodes alike. Unless the all-zero word was sent without"
                    + " errors, these are probabilities or unsigned values, not LLRs; for bytes, add "
                    + Options.IN_FORMAT.with("uint8"));
        }
        return warnings;
    }
}
