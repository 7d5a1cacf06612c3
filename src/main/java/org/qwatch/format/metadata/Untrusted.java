package org.qwatch.format.metadata;

/** Why a response cannot be used. */
final class Untrusted extends Exception {
    Untrusted(String reason) {
        super(reason, null, false, false);
    }
}
