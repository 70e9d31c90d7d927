package org.perm2vec.internal.simulate;

import java.util.List;

/**
 * A state that a point has been in. Every run of the experiment takes the same steps until its budget ends it, so any
 * run that would get this far can start here.
 *
 * @param part the job's share of the point, as "I/N"
 * @param passed an upper limit of the precision that a stop rule saw before this state. Only a run with a higher
 *     {@link PointState#goal} may start here.
 * @param cutAt the word limit that cut the last stratified round short, or 0. Runs with another limit take another last
 *     step.
 */
record Snapshot(double ebn0Db, String part, double passed, long cutAt, double seconds, List<Stratum> strata) {
    /** {@code target} is the words that it should reach before the next decision. */
    record Stratum(int stratum, long target, Tally counts) {}

    long words() {
        return strata.stream().mapToLong(one -> one.counts().words()).sum();
    }

    /** The number of words that it will have once the current round is over. */
    long committed() {
        return strata.stream()
                .mapToLong(one -> Math.max(one.target(), one.counts().words()))
                .sum();
    }

    boolean isSound(int tallies) {
        return seconds >= 0
                && strata.stream()
                        .allMatch(one -> one.stratum() >= 0
                                && one.stratum() < tallies
                                && one.counts().isSound());
    }
}
