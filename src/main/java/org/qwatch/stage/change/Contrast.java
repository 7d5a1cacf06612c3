package org.qwatch.stage.change;

import java.util.List;
import org.qwatch.model.earth.Point;

/**
 * One event against its paths' baselines. Only the differences between its stations mean anything.
 *
 * @param commonS the change in t* that all its stations share, which a change of source imitates
 */
public record Contrast(String eventId, long timeUs, int cell, double commonS, List<Leg> legs) {
    /**
     * The event at one station.
     *
     * @param variance of {@code changeS}, from this event alone
     * @param baselineVariance the baseline's own, which every event on the path shares
     * @param shift the hypocentre less the mean of the baseline's
     * @param seconds as in {@link Sample.Reading}
     * @param extraSeconds those less the mean of the baseline's
     */
    public record Leg(
            String station,
            double changeS,
            double variance,
            double baselineVariance,
            boolean late,
            Point shift,
            double[] seconds,
            double[] extraSeconds) {}

    Contrast without(String station) {
        return new Contrast(
                eventId,
                timeUs,
                cell,
                commonS,
                legs.stream().filter(leg -> !leg.station().equals(station)).toList());
    }
}
