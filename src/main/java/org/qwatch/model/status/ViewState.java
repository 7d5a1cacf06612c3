package org.qwatch.model.status;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.event.Event;
import org.qwatch.model.measurement.EventClass;
import org.qwatch.model.measurement.Measurement;
import org.qwatch.model.onset.Level;
import org.qwatch.model.waveform.Watermark;

/**
 * Everything that the page and the metrics show, immutable and without the wall clock, so that it can be checkpointed.
 *
 * @param progress null before any data
 * @param snapshot the latest, null before the first step
 * @param history the whole run, thinned; without a provisional snapshot
 * @param alarms the latest of each zone that has had one
 * @param events the most recent, oldest first
 * @param evidence events kept whole: the newest, and those that the zones' paths name
 */
public record ViewState(
        @Nullable Watermark progress,
        @Nullable Snapshot snapshot,
        Totals totals,
        List<StationTally> stations,
        List<SensorTally> sensors,
        List<Step> history,
        List<Alarm> alarms,
        List<EventBrief> events,
        List<Measurement> evidence) {

    /** How often an enum constant, given by its name, came up. */
    public record Count(String name, long count) {}

    /**
     * Counts since the first data. Each list has every constant of its enum.
     *
     * @param disputed accepted paths on which another estimator is far from the fit
     */
    public record Totals(
            long events, long picks, long disputed, List<Count> outcomes, List<Count> classes, List<Count> qualities) {}

    /** A station's paths by outcome, and its latest accepted t* of each phase. */
    public record StationTally(String station, List<Count> outcomes, List<Tstar> latest) {}

    /** One accepted t*. */
    public record Tstar(Phase phase, long originUs, double tstarS, double sigmaS, boolean calibrated) {}

    /** A sensor's latest level, and its faults since the first data. */
    public record SensorTally(Level latest, long clipped, long spikes, double flatSeconds) {}

    /** The zones at one step. */
    public record Step(
            long timeUs, List<ZonePoint> zones, @Nullable Location region, double regionRadiusKm) {
        public static Step of(Snapshot snapshot) {
            ScanStatus scan = snapshot.scan();
            return new Step(
                    snapshot.timeUs(),
                    snapshot.zonesAndScan().stream()
                            .map(zone -> new ZonePoint(
                                    zone.zone(),
                                    zone.reason(),
                                    zone.change(),
                                    zone.sigma(),
                                    zone.detectableChange(),
                                    zone.score().peak()))
                            .toList(),
                    scan == null ? null : scan.centre(),
                    scan == null ? Double.NaN : scan.radiusKm());
        }
    }

    /** A zone at one step, without its evidence. */
    public record ZonePoint(
            String zone, ZoneStatus.Reason reason, double change, double sigma, double detectable, double score) {}

    /**
     * A zone's alarm, from when it was raised until the zone was normal again.
     *
     * @param peak the zone at the step where the change was most significant
     */
    public record Alarm(long raisedUs, long peakUs, ZoneStatus peak, boolean ended) {}

    /** An event without its paths. The magnitude is NaN where it is not known. */
    public record EventBrief(
            String id,
            long originUs,
            Location location,
            Event.Quality quality,
            EventClass kind,
            double magnitude,
            int accepted) {}
}
