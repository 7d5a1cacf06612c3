package org.qwatch.model.event;

import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import org.qwatch.model.earth.Location;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.waveform.Time;

/**
 * An earthquake, found here or read from a catalogue. Errors are one standard deviation, NaN where not known.
 *
 * @param id made from the origin time, so that the same data give the same id
 * @param gapDeg the widest azimuth without a picked station
 */
public record Event(
        String id,
        long originUs,
        Location location,
        double horizontalErrorKm,
        double depthErrorKm,
        double rmsS,
        double gapDeg,
        Quality quality,
        List<Pick> picks) {
    private static final DateTimeFormatter ID =
            DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss.SSS", Locale.ROOT).withZone(ZoneOffset.UTC);

    /** Returns the id of an event with this origin time. */
    public static String idAt(long originUs) {
        return ID.format(Time.instant(originUs));
    }

    /** Whether the location can carry a ray. Only good events are measured. */
    public enum Quality {
        GOOD,
        POOR,
        DISTANT
    }
}
