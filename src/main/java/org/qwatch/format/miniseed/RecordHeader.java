package org.qwatch.format.miniseed;

import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;

/**
 * What a record says of itself, with every time correction applied.
 *
 * @param version 2 or 3
 * @param length the whole record's bytes
 * @param encoding the SEED code of the samples' encoding
 * @param timingQuality 0 to 100, or -1 where the record does not say
 */
public record RecordHeader(
        ChannelId channel,
        long startUs,
        double rateHz,
        int sampleCount,
        int version,
        int length,
        int encoding,
        boolean littleEndian,
        int dataOffset,
        int timingQuality) {

    /** Whether this is a time series, and not a log, a detection or a bare header. */
    public boolean hasSamples() {
        return sampleCount > 0 && rateHz > 0 && encoding != SampleDecoder.TEXT && encoding != SampleDecoder.OPAQUE;
    }

    /** Returns the time at which the next sample is due. */
    public long endUs() {
        return hasSamples() ? startUs + Time.micros(sampleCount / rateHz) : startUs;
    }
}
