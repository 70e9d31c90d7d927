package org.perm2vec.internal.decode;

import java.io.Serializable;
import java.util.Optional;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.PathRunner;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.code.Group;

/**
 * The decoder that an ensemble runs on each path of a word. Only {@link #onHost} must decode: with that alone it runs
 * under every selection and on every back end, and can be labelled. Immutable.
 */
public interface Constituent extends Serializable {
    /** The kinds of implementation, slowest first. A constituent that has a later kind has the earlier ones too. */
    enum Tier {
        SCALAR,
        VECTOR,
        CUDA
    }

    /** As the user names it, such as "osd:2". */
    String name();

    /**
     * The rough cost of one run, in multiply-adds of a network. Budgets are sized by this and not by a clock, so they
     * are the same in every run.
     */
    double work();

    /** The runs that it makes on each path. {@link #work} counts them all. */
    default int runsOnPath() {
        return 1;
    }

    /** Its decoder for one worker. */
    HostDecoder onHost(Kernels kernels);

    /** Its kernel for this batch, if it has one. A kernel must give the same candidates as {@link #onHost}. */
    default Optional<PathRunner> kernel(Batch batch) {
        return Optional.empty();
    }

    /** The fastest kind of implementation that it has. */
    default Tier tier() {
        return Tier.SCALAR;
    }

    /** Whether a path can change its result. If not, no selection makes sense for it, and its runs are not counted. */
    default boolean takesPaths() {
        return true;
    }

    /** Whether any permutation of this group can change its result. This may take long. */
    default boolean isChangedBy(Group group) {
        return takesPaths();
    }

    /**
     * Whether it comes so near to maximum likelihood (ML) that a simulation should report the lower bound on ML's error
     * rate.
     */
    default boolean boundsMl() {
        return false;
    }

    default Rescaling rescaling() {
        return Rescaling.NONE;
    }

    /** Whether it decodes worse if the values are not true LLRs, but a multiple of them. */
    default boolean needsTrueLlrs() {
        return false;
    }
}
