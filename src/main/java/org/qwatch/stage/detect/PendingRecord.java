package org.qwatch.stage.detect;

import java.util.Comparator;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;

/** A record waiting for its turn, in single precision, which holds any 24-bit count exactly. */
public record PendingRecord(ChannelId channel, long startUs, double rateHz, float[] samples) {
    static final Comparator<PendingRecord> IN_TIME = Comparator.comparingLong(PendingRecord::startUs)
            .thenComparing(PendingRecord::channel)
            .thenComparingInt(run -> -run.samples().length);

    static PendingRecord of(Trace trace) {
        double[] counts = trace.samples();
        float[] samples = new float[counts.length];
        for (int i = 0; i < samples.length; i++) {
            float sample = (float) counts[i];
            // Adding this changes nothing but infinity, which it turns to NaN.
            samples[i] = sample + 0 * sample;
        }
        return new PendingRecord(trace.channel(), trace.startUs(), trace.rateHz(), samples);
    }

    long endUs() {
        return startUs + Time.micros(samples.length / rateHz);
    }
}
