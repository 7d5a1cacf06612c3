package org.qwatch.model.waveform;

/** An evenly sampled run of counts from one channel: a decoded record. NaN marks a sample that is missing. */
public record Trace(ChannelId channel, long startUs, double rateHz, double[] samples) {
    /** Returns the time at which the next sample is due. */
    public long endUs() {
        return rateHz > 0 ? startUs + Time.micros(samples.length / rateHz) : startUs;
    }
}
