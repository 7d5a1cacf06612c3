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
 * @param publication the version of the data, in which higher is better; version 2's qualities R, D, Q and M are 1 to 4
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
        int timingQuality,
        int publication,
        Flags flags) {
    /** What the logger says of the samples. */
    public record Flags(boolean calibration, boolean questionableTime, boolean leapSecond) {
        public static final Flags NONE = new Flags(false, false, false);
    }

    /** Returns the header under another name. */
    public RecordHeader named(ChannelId name) {
        return new RecordHeader(
                name,
                startUs,
                rateHz,
                sampleCount,
                version,
                length,
                encoding,
                littleEndian,
                dataOffset,
                timingQuality,
                publication,
                flags);
    }

    /** Whether the samples are stored as floating-point numbers. */
    public boolean holdsFloats() {
        return encoding == SampleDecoder.FLOAT32 || encoding == SampleDecoder.FLOAT64;
    }

    /** Returns the number of samples before a leap second, which is all of them if the record meets none. */
    public int samplesBeforeLeap() {
        if (!flags.leapSecond()) {
            return sampleCount;
        }
        // Some loggers raise the flag for hours around the leap.
        long untilUs = Time.floor(startUs + Time.DAY / 2, Time.DAY) - startUs;
        return untilUs <= -Time.SECOND
                ? sampleCount
                : (int) Math.min(sampleCount, Math.max(0, Math.ceil(Time.seconds(untilUs) * rateHz)));
    }

    /** Whether this is a time series, and not a log, a detection or a bare header. */
    public boolean hasSamples() {
        return sampleCount > 0 && rateHz > 0 && encoding != SampleDecoder.TEXT && encoding != SampleDecoder.OPAQUE;
    }

    /** Returns the time at which the next sample is due. */
    public long endUs() {
        return hasSamples() ? startUs + Time.micros(sampleCount / rateHz) : startUs;
    }
}
