package org.qwatch.model.event;

import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.waveform.Cut;

/**
 * An event at one station.
 *
 * @param intrudersUs times at which the waves of other earthquakes arrive here
 */
public record Recording(Cut cut, Location receiver, Timing p, Timing s, long[] intrudersUs) {
    /**
     * When a phase arrives.
     *
     * @param picked read from the waveform or a catalogue, and not merely predicted
     * @param travelS the predicted travel time
     */
    public record Timing(long timeUs, boolean picked, double travelS) {}

    public Recording with(Cut other) {
        return new Recording(other, receiver, p, s, intrudersUs);
    }

    public Timing timing(Phase phase) {
        return phase == Phase.P ? p : s;
    }
}
