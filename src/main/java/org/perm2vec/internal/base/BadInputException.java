package org.perm2vec.internal.base;

/** Input or a choice that cannot be accepted. Its message names the cause and is meant for the user. */
public class BadInputException extends IllegalArgumentException {
    public BadInputException(String message) {
        super(message);
    }

    public BadInputException(String message, Throwable cause) {
        super(message, cause);
    }

    /** Throws with {@code message} unless the condition holds. */
    public static void require(boolean condition, String message) {
        if (!condition) {
            throw new BadInputException(message);
        }
    }
}
