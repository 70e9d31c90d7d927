package org.perm2vec.internal.model;

/**
 * The nine parts of the paper's feature vector, from the embedding q, the projected LLRs l and the projected syndrome
 * s.
 */
public enum Part {
    Q(0, 0, Operation.COPY),
    L(1, 1, Operation.COPY),
    S(2, 2, Operation.COPY),
    Q_TIMES_L(0, 1, Operation.PRODUCT),
    Q_TIMES_S(0, 2, Operation.PRODUCT),
    L_TIMES_S(1, 2, Operation.PRODUCT),
    Q_MINUS_L(0, 1, Operation.DISTANCE),
    Q_MINUS_S(0, 2, Operation.DISTANCE),
    L_MINUS_S(1, 2, Operation.DISTANCE);

    /** How a part combines its two sources, element by element. Kernels know these by their order. */
    public enum Operation {
        COPY,
        PRODUCT,
        DISTANCE
    }

    private final int left;
    private final int right;
    private final Operation operation;

    Part(int left, int right, Operation operation) {
        this.left = left;
        this.right = right;
        this.operation = operation;
    }

    /** The first source: 0 for q, 1 for l, 2 for s. */
    public int left() {
        return left;
    }

    public int right() {
        return right;
    }

    public Operation operation() {
        return operation;
    }

    public float apply(float a, float b) {
        return switch (operation) {
            case COPY -> a;
            case PRODUCT -> a * b;
            case DISTANCE -> Math.abs(a - b);
        };
    }
}
