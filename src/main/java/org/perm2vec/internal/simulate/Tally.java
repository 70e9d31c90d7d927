package org.perm2vec.internal.simulate;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.io.Serializable;

/**
 * Counts over a set of words.
 *
 * @param squaredBitErrors the sum of each word's bit errors squared, for the variance of the BER
 * @param mlErrors wrong words that maximum-likelihood decoding would get wrong too
 * @param ties wrong words whose decision is exactly as likely as the codeword that was sent
 * @param runs the runs of the constituent decoder
 * @param outOfBudget the searches that ran out of budget. A file leaves the last two counts out if they are zero.
 */
public record Tally(
        long words,
        long wordErrors,
        long bitErrors,
        long squaredBitErrors,
        long infoBitErrors,
        long mlErrors,
        long runs,
        @JsonInclude(JsonInclude.Include.NON_DEFAULT) long ties,
        @JsonInclude(JsonInclude.Include.NON_DEFAULT) long outOfBudget)
        implements Serializable {
    public static final Tally NONE = new Tally(0, 0, 0, 0, 0, 0, 0, 0, 0);

    /** Whether counts from a file are possible. */
    boolean isSound() {
        return mlErrors >= 0
                && ties >= 0
                && outOfBudget >= 0
                && mlErrors + ties <= wordErrors
                && wordErrors <= words
                && bitErrors >= 0
                && bitErrors <= squaredBitErrors
                && infoBitErrors >= 0
                && runs >= 0;
    }

    Tally plus(Tally other) {
        return new Tally(
                words + other.words,
                wordErrors + other.wordErrors,
                bitErrors + other.bitErrors,
                squaredBitErrors + other.squaredBitErrors,
                infoBitErrors + other.infoBitErrors,
                mlErrors + other.mlErrors,
                runs + other.runs,
                ties + other.ties,
                outOfBudget + other.outOfBudget);
    }
}
