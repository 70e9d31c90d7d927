package org.perm2vec.internal.backend;

import org.perm2vec.internal.base.BadInputException;

/** A back end or scorer cannot run on this machine. The message says what is missing. */
public final class UnavailableException extends BadInputException {
    public UnavailableException(String message) {
        super(message);
    }

    public UnavailableException(String message, Throwable cause) {
        super(message, cause);
    }
}
