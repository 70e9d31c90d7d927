package org.perm2vec.internal.simulate;

import java.util.List;

/**
 * A state that a point has been in. Every run of the experiment takes the same steps until its budget ends it, so any run that
 * would get this far can start here.
 *
 * @param part the job's share of the point, as "I/N"
 * @param passed no stop rule before this state saw a higher precision; see {@link PointState#goal}
 * @param cutAt the word limit that cut the last stratified round short, or 0. Runs with another limit take another last step.
 */
record Snapshot(double ebn0Db, String part, double passed, long cutAt, double seconds, List<Stratum> strata) {
    /** {@code target} is the words that it should reach before the next decision. */
    record Stratum(int stratum, long target, Tally counts) {}

    long words() {
        return strata.stream().mapToLong(one -> one.counts().words()).sum();
    }

    /** The words once the round in hand is over. */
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
