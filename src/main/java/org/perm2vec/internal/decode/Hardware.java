package org.perm2vec.internal.decode;

import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.ScorerBackend;
import org.perm2vec.internal.backend.cpu.CpuBackend;
import org.perm2vec.internal.backend.cpu.CpuScoring;

/** Where BP and the networks run. Neither changes what BP returns for a trial. */
public record Hardware(Backend backend, ScorerBackend scorer) {
    public static Hardware cpu(int threads) {
        return new Hardware(CpuBackend.fastest(threads), CpuScoring.fastest());
    }

    /** One line on what a decoder runs on. */
    public String describe(Recipe recipe) {
        return backend.describe() + (recipe.ranker() == null ? "" : ", scorer " + scorer.describe());
    }
}
