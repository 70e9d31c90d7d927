package org.perm2vec.internal.decode;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Serializable;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.hardware.Worker;
import org.perm2vec.internal.hardware.Workload;
import org.perm2vec.internal.io.Settings;

/** All that determines a decoder's output, and nothing about the hardware. Immutable. */
public interface DecoderSpec extends Workload, Serializable {
    Code code();

    /** See {@link Settings}. */
    default ObjectNode settings() {
        return Settings.of(code()).put("select", "none").put("top", 1).put("decoder", label());
    }

    /** Whether it comes so near to maximum likelihood that the errors which that would make too are worth reporting. */
    default boolean boundsMl() {
        return false;
    }

    default Corrected corrected() {
        return Corrected.NEVER;
    }

    default Rescaling rescaling() {
        return Rescaling.NONE;
    }

    /** Whether it decodes worse if the values are not true LLRs, but a multiple of them. */
    default boolean needsTrueLlrs() {
        return false;
    }

    /** The decoder of a worker's batch. It lives as long as the worker. */
    BatchDecoder open(Worker worker);
}
