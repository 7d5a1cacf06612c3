package org.qwatch.stage.detect;

import java.util.Arrays;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.network.ChannelNames;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;

/**
 * A record waiting for its turn, in single precision, which holds any 24-bit count exactly.
 *
 * @param rank where two records cover one time the higher is used: one named in full, and then the better quality
 */
public record PendingRecord(ChannelId channel, long startUs, double rateHz, float[] samples, int rank) {
    static final Comparator<PendingRecord> IN_TIME = Comparator.comparingLong(PendingRecord::startUs)
            .thenComparing(PendingRecord::channel)
            .thenComparingInt(record -> -record.rank())
            .thenComparingInt(record -> -record.samples().length);

    private static final int NAMED_IN_FULL = 256;

    /** Earthworm and Winston fill a gap with the least 32-bit integer. */
    private static final double FILL = Integer.MIN_VALUE;

    static PendingRecord of(Trace trace, ChannelNames.Match match) {
        double[] counts = trace.samples();
        float[] samples = new float[counts.length];
        for (int i = 0; i < samples.length; i++) {
            float sample = counts[i] == FILL ? Float.NaN : (float) counts[i];
            // Adding this changes nothing but infinity, which it turns to NaN.
            samples[i] = sample + 0 * sample;
        }
        return new PendingRecord(
                match.channel(),
                trace.startUs(),
                trace.rateHz(),
                samples,
                trace.quality() + (match.assumed() ? 0 : NAMED_IN_FULL));
    }

    /** Returns the samples that lie more than half an interval after a time, or null if there are none. */
    @Nullable
    PendingRecord after(long timeUs) {
        long skip = Math.round(Time.seconds(timeUs - startUs) * rateHz) + 1;
        return skip >= samples.length
                ? null
                : new PendingRecord(
                        channel,
                        startUs + Time.micros(skip / rateHz),
                        rateHz,
                        Arrays.copyOfRange(samples, (int) skip, samples.length),
                        rank);
    }

    long endUs() {
        return startUs + Time.micros(samples.length / rateHz);
    }
}
