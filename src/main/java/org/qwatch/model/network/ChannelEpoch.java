package org.qwatch.model.network;

import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Location;
import org.qwatch.model.waveform.ChannelId;

/**
 * One channel during a span in which nothing about it changed. The start is inside the span and the end is not; an
 * open side is {@link Time#BEGINNING} or {@link Time#END}. Angles and a rate that the metadata omit are NaN.
 *
 * @param location of the sensor itself, below the surface if it is buried
 * @param dipDeg down from the horizontal, so -90 points up
 */
public record ChannelEpoch(
        ChannelId channel,
        long startUs,
        long endUs,
        Location location,
        double azimuthDeg,
        double dipDeg,
        double rateHz,
        @Nullable Response response) {
    boolean holds(long timeUs) {
        return startUs <= timeUs && timeUs < endUs;
    }

    /** Whether the metadata state a rate, and it is not this one. */
    public boolean isForAnotherRate(double dataRateHz) {
        return Math.abs(rateHz / dataRateHz - 1) > 0.01;
    }
}
