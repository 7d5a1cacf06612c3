package org.qwatch.format.metadata;

/** Why a response cannot be used. */
final class UnusableResponseException extends Exception {
    UnusableResponseException(String reason) {
        super(reason, null, false, false);
    }
}
