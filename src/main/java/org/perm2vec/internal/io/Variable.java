package org.perm2vec.internal.io;

import java.io.IOException;
import java.util.Arrays;
import org.perm2vec.internal.base.BadInputException;

/**
 * A numeric array in a file of several, not yet loaded.
 *
 * @param name a struct's field is "struct.field"
 */
record Variable(String name, long[] shape, Loader loader) {
    private static final long[] UNKNOWN = {-1};

    interface Loader {
        Table load() throws IOException;
    }

    /**
     * An array that cannot be read. It still takes part in the choice of a variable, and fails only if it is chosen.
     */
    static Variable unreadable(String name, BadInputException reason) {
        return new Variable(name, UNKNOWN, () -> {
            throw reason;
        });
    }

    boolean isUnreadable() {
        return Arrays.equals(shape, UNKNOWN);
    }

    String field() {
        return name.substring(name.lastIndexOf('.') + 1);
    }

    boolean isArray() {
        return isUnreadable() || Arrays.stream(shape).anyMatch(size -> size > 1);
    }

    /** The message for a MATLAB file of any version that cannot be parsed. */
    static String damagedMatFile(String source) {
        return source + " is a truncated or damaged MATLAB file; copy or save it again";
    }

    static BadInputException complex(String source, String name) {
        return new BadInputException(source + ": " + name + " is not a real matrix; save real(" + name + ")");
    }
}
