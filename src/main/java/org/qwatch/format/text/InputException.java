package org.qwatch.format.text;

/** Something the user can mend. The message is one line that names the file, the place and the cure. */
public final class InputException extends RuntimeException {
    public InputException(String message) {
        super(message);
    }

    public InputException(String message, Throwable cause) {
        super(message, cause);
    }
}
