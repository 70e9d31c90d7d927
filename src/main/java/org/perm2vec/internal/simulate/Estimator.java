package org.perm2vec.internal.simulate;

import java.util.function.ToLongFunction;

/** Turns the counts of one way of sampling into rates. */
interface Estimator {
    Interval ber();

    Interval fer();

    /** The mean of a count per word. */
    double mean(ToLongFunction<Tally> count);
}
