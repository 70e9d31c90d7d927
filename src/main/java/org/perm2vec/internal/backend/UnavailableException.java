package org.perm2vec.internal.backend;

import org.perm2vec.internal.base.BadInputException;

/** A back end or scorer cannot run on this machine. The message says what is missing. */
public class UnavailableException extends BadInputException {
    /** The machine has no such device. There is nothing to install, so only a user who asked for the device is told. */
    public static final class NoHardware extends UnavailableException {
        NoHardware(String message, Throwable cause) {
            super(message, cause);
        }
    }

    public UnavailableException(String message) {
        super(message);
    }

    public UnavailableException(String message, Throwable cause) {
        super(message, cause);
    }
}
