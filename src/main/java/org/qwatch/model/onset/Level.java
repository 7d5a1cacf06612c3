package org.qwatch.model.onset;

import org.qwatch.model.waveform.ChannelId;

/**
 * What one sensor's vertical recorded in up to ten minutes, earthquakes and all. NaN where there was too little data.
 *
 * @param endUs the end of the interval, or of the data
 * @param rsamCounts mean absolute amplitude above 1 Hz (Endo and Murray 1991)
 * @param noiseCounts median RMS amplitude above 1 Hz, which passing earthquakes leave alone
 * @param dsar median displacement amplitude at 4.5–8 Hz over that at 8–16 Hz (Caudron et al. 2019)
 * @param clipped onsets whose cut was clipped
 * @param spikes triggers dropped as spikes or steps
 * @param flatSeconds time for which the samples did not change
 */
public record Level(
        ChannelId channel,
        long endUs,
        double seconds,
        double rsamCounts,
        double noiseCounts,
        double dsar,
        int clipped,
        int spikes,
        double flatSeconds)
        implements Detection {}
