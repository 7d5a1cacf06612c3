package org.qwatch.format.miniseed;

import org.qwatch.model.waveform.ChannelId;

/** A record that cannot be trusted. The message gives the cause, after the channel where that could be read. */
public final class BadRecordException extends Exception {
    BadRecordException(String reason) {
        super(reason, null, false, false);
    }

    BadRecordException(ChannelId channel, String reason) {
        this(channel + ": " + reason);
    }
}
