package org.qwatch.study.tomography;

import org.qwatch.format.text.Dates;
import org.qwatch.model.waveform.Time;

/** A span of origin times, which holds its start and not its end. */
public record TimeSpan(long fromUs, long toUs) {
    public static final TimeSpan ALL = new TimeSpan(Time.BEGINNING, Time.END);

    /** Reads {@code FROM..TO}, of which either may be left out, or throws an {@link IllegalArgumentException}. */
    public static TimeSpan parse(String text) {
        int dots = text.indexOf("..");
        if (dots < 0) {
            throw new IllegalArgumentException(
                    "write it like 2024-01-01..2024-03-01, where either end may be left out");
        }
        TimeSpan period =
                new TimeSpan(end(text.substring(0, dots), Time.BEGINNING), end(text.substring(dots + 2), Time.END));
        if (period.fromUs >= period.toUs) {
            throw new IllegalArgumentException("it does not end after it starts; put the earlier time first");
        }
        return period;
    }

    public boolean overlaps(TimeSpan other) {
        return fromUs < other.toUs && other.fromUs < toUs;
    }

    boolean holds(long timeUs) {
        return fromUs <= timeUs && timeUs < toUs;
    }

    private static long end(String text, long ifBlank) {
        return text.isBlank() ? ifBlank : Time.micros(Dates.parse(text));
    }
}
