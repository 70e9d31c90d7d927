package org.perm2vec.internal.verify;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.ScTree;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Polar;

/**
 * The cases for successive cancellation, whose decisions, agreements, leads and labels must be bit-identical. The seed
 * chooses the words and the trials.
 */
public record ScCases(long seed) {
    /** The case for one code, or none if successive cancellation cannot decode it. */
    public List<Case<Backend>> on(Code code) {
        return Polar.of(code).stream()
                .map(_ -> of(code.name(), () -> code, 1, 37, 130))
                .toList();
    }

    public List<Case<Backend>> all() {
        return List.of(
                of("rm:3,7", 1, 37, 70),
                of("rm:1,3", 2, 50),
                of("rm:4,5", 21),
                of("rm:6,8", 18),
                of("polar:64,32", 15, 36),
                of("polar:128,min=27 crc", 3, 41),
                of("polar:1024,512", 19),
                of("bit-reversed", 35),
                of("scattered", 5, 38));
    }

    private Case<Backend> of(String name, int... sizes) {
        return of(name, () -> Samples.code(name), sizes);
    }

    private Case<Backend> of(String name, Supplier<Code> made, int... sizes) {
        return new Case<>(name + " sc, batches of " + Arrays.toString(sizes), backend -> {
            Code given = made.get();
            Polar polar = Polar.neededBy(given, "sc");
            Code code = given.permutations().isTrivial() ? given.withPermutations(polar.group()) : given;
            ScTree tree = ScTree.of(polar);
            new KernelComparison(seed, code, batch -> batch.sc(tree), true).run(backend, sizes);
        });
    }
}
