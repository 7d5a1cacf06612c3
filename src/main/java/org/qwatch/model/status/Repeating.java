package org.qwatch.model.status;

import java.util.List;
import org.qwatch.model.earth.Location;

/**
 * The repeating earthquakes at one step. A value that is not known is NaN.
 *
 * @param living the families that an event can still join
 * @param ended those given up since the last final snapshot
 * @param repeats measured since then
 * @param portraits of the busiest living families
 */
public record Repeating(List<Family> living, List<Family> ended, List<Repeat> repeats, List<Portrait> portraits) {
    public static final Repeating NONE = new Repeating(List.of(), List.of(), List.of(), List.of());

    /** Two or more earthquakes with like waveforms. Its id is that of the first, and its place their mean. */
    public record Family(String id, long firstUs, long lastUs, int events, Location location, boolean resonant) {}

    /** An estimate with its standard error. */
    public record Change(double value, double sigma) {
        public static final Change UNKNOWN = new Change(Double.NaN, Double.NaN);

        public boolean isKnown() {
            return !Double.isNaN(value);
        }
    }

    /**
     * One event at one station, against its family's stack. Each change is from the family's first event there.
     *
     * @param directS t* of the direct P wave
     * @param longS t* over eight seconds, which sample a volume and not a ray
     */
    public record Repeat(
            String eventId,
            long originUs,
            String familyId,
            String station,
            double correlation,
            Change directS,
            Change longS,
            Change dvOverV) {}

    /** Some of a family's events, spread over its life, at its first station. */
    public record Portrait(String familyId, String station, List<Likeness> events) {}

    /** One of those events, with its aligned waveform scaled to ±127 at the rate of a snippet. */
    public record Likeness(long originUs, byte[] waveform, Change longS, Change dvOverV) {}
}
