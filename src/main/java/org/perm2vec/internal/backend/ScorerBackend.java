package org.perm2vec.internal.backend;

import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.RankNetwork;

/** A kind of hardware or runtime that runs networks. Thread-safe. */
public interface ScorerBackend extends Device {

    /** Opens a scorer for worker number {@code worker}. The caller closes it. */
    Scorer open(Code code, RankNetwork network, int worker);
}
