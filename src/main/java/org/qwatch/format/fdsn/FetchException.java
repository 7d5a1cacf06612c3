package org.qwatch.format.fdsn;

import java.io.IOException;

/** A request that brought neither data nor word that there are none. The message says why, without the URL. */
final class FetchException extends IOException {
    private final int status;

    FetchException(int status, String why) {
        super(why);
        this.status = status;
    }

    /** Whether less must be asked for at a time. */
    boolean isTooLarge() {
        return status == 413;
    }

    /** Whether the service understood and said no, so that asking again is of no use. */
    boolean isRefusal() {
        return (status >= 300 && status < 500 && status != 408 && status != 429) || status == 501;
    }
}
