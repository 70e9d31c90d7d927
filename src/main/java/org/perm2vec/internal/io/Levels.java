package org.perm2vec.internal.io;

/** What the values of a received word stand for. */
public enum Levels {
    /** LLRs, or multiples of them. */
    SIGNED,
    /** Soft values from 0 to 255, which are centred on 127.5. */
    UINT8,
    /** Hard decisions. */
    BITS;

    public boolean allows(float value) {
        return switch (this) {
            case SIGNED -> !Float.isNaN(value);
            case UINT8 -> value >= 0 && value <= 255 && value == (int) value;
            case BITS -> value == 0 || value == 1;
        };
    }

    /** The end of a message on a value that it does not allow. */
    public String refusal(float value) {
        return value
                + switch (this) {
                    case SIGNED -> adviceOnUnknown();
                    case UINT8 -> " is not a whole number from 0 to 255";
                    case BITS -> " is not 0 or 1";
                };
    }

    /** The end of a message on a value that is missing. */
    String adviceOnUnknown() {
        return this == BITS ? "" : "; write " + (this == UINT8 ? 128 : 0) + " for a bit that is unknown";
    }

    /** The value with its sign. A bit 0 becomes positive. */
    public float signed(float value) {
        return switch (this) {
            case SIGNED -> value;
            case UINT8 -> value - 127.5f;
            case BITS -> 1 - 2 * value;
        };
    }
}
