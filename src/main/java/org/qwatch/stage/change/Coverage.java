package org.qwatch.stage.change;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.qwatch.model.waveform.Time;

/**
 * The window's events whose rays cross one zone.
 *
 * @param newestUs the time of the last, or {@link Time#BEGINNING}
 */
record Coverage(int events, List<String> stations, long newestUs, double lateShare) {
    /** A ray that spends less than this in a zone only grazes it. */
    static final double LEAST_SECONDS = 0.02;

    static Coverage of(int zone, Collection<Contrast> window) {
        Set<String> stations = new HashSet<>();
        int events = 0;
        int rays = 0;
        int late = 0;
        long newestUs = Time.BEGINNING;
        for (Contrast contrast : window) {
            int before = rays;
            for (Contrast.Leg leg : contrast.legs()) {
                if (leg.seconds()[zone] >= LEAST_SECONDS) {
                    stations.add(leg.station());
                    rays++;
                    late += leg.late() ? 1 : 0;
                }
            }
            if (rays > before) {
                events++;
                newestUs = contrast.timeUs();
            }
        }
        return new Coverage(events, stations.stream().sorted().toList(), newestUs, late / (double) rays);
    }
}
