package org.qwatch.model.waveform;

/**
 * An evenly sampled run of counts from one channel: a decoded record. NaN marks a sample that is missing.
 *
 * @param quality from 0 to 255; where two records of a channel cover one time, the higher is used
 */
public record Trace(ChannelId channel, long startUs, double rateHz, double[] samples, int quality) {
    public Trace(ChannelId channel, long startUs, double rateHz, double[] samples) {
        this(channel, startUs, rateHz, samples, 0);
    }
    /** Returns the time at which the next sample is due. */
    public long endUs() {
        return rateHz > 0 ? startUs + Time.micros(samples.length / rateHz) : startUs;
    }
}
