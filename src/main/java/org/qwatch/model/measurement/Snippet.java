package org.qwatch.model.measurement;

import org.qwatch.model.waveform.ChannelId;

/**
 * Ten seconds of one vertical around P, kept with a measurement so that families of repeating earthquakes can be rebuilt.
 *
 * @param instrument as {@link PathMeasurement#instrument}
 * @param topHz the highest frequency that it holds faithfully
 * @param sDelayS from P to S
 * @param samples at {@link #RATE_HZ}, high-passed and scaled to fill 16 bits. They end early at a gap, at clipping or at
 *     another earthquake
 */
public record Snippet(ChannelId channel, String instrument, int topHz, double sDelayS, short[] samples) {
    public static final int RATE_HZ = 50;
    public static final int LENGTH = 512;

    /** The index of P. */
    public static final int PICK = 64;
}
