package org.qwatch.stage.locate;

import org.qwatch.model.earth.Phase;
import org.qwatch.model.waveform.Time;

/** How far a pick may lie from its predicted time: a fixed part, and a part for error in the velocity model. */
record Tolerance(double baseS) {
    private static final double SHARE_OF_TRAVEL_TIME = 0.04;
    private static final double S_WAVE_FACTOR = 1.3;

    double seconds(Phase phase, double travelS) {
        return (phase == Phase.P ? baseS : S_WAVE_FACTOR * baseS) + SHARE_OF_TRAVEL_TIME * travelS;
    }

    /** Returns how much a fit within the tolerance is worth: the wider that is, the likelier is a fit by chance. */
    double worth(Phase phase, double travelS) {
        return seconds(phase, 0) / seconds(phase, travelS);
    }

    long micros(Phase phase, Site site, Hypocentre source) {
        return Time.micros(seconds(phase, site.alongRayS(phase, source.point())));
    }
}
