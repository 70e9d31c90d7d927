package org.perm2vec.internal.train;

import java.util.Arrays;
import java.util.List;
import org.perm2vec.internal.model.Part;

/** The paper's model, whole or with one component left out. */
public enum Ablation {
    NONE,
    NO_Q,
    NO_LLRS,
    NO_SYNDROME,
    CONCATENATION,
    NO_ATTENTION,
    NO_NODE2VEC;

    List<Part> parts() {
        return Arrays.stream(Part.values()).filter(this::keeps).toList();
    }

    private boolean keeps(Part part) {
        return switch (this) {
            case NO_Q -> part.left() != 0 && part.right() != 0;
            case NO_LLRS -> part.left() != 1 && part.right() != 1;
            case NO_SYNDROME -> part.left() != 2 && part.right() != 2;
            case CONCATENATION -> part.operation() == Part.Operation.COPY;
            case NONE, NO_ATTENTION, NO_NODE2VEC -> true;
        };
    }
}
