package org.qwatch.stage.change;

import java.util.List;
import org.qwatch.model.earth.Point;
import org.qwatch.model.measurement.LogSpectrum;
import org.qwatch.model.waveform.ChannelId;

/**
 * One event as one method saw it.
 *
 * @param timeUs of its first arrival
 * @param cell its source cell
 */
record Sample(String eventId, long timeUs, Point source, int cell, List<Reading> readings) {
    /**
     * The event at one station.
     *
     * @param seconds the ray's time in each zone, and last in the rest of the volume
     * @param tstarS as fitted; not known at an uncalibrated station
     */
    record Reading(ChannelId channel, String instrument, LogSpectrum spectrum, double[] seconds, Estimate tstarS) {}
}
