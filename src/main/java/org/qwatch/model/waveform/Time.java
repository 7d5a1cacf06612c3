package org.qwatch.model.waveform;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** Data time: microseconds since 1970 UTC in a {@code long}, whose names end in {@code Us}. */
public final class Time {
    public static final long SECOND = 1_000_000L;
    public static final long MINUTE = 60 * SECOND;
    public static final long HOUR = 60 * MINUTE;
    public static final long DAY = 24 * HOUR;

    /** Earlier than any data, yet safe to subtract from. */
    public static final long BEGINNING = Long.MIN_VALUE / 4;

    /** Later than any data, yet safe to add to. */
    public static final long END = Long.MAX_VALUE / 4;

    private static final DateTimeFormatter ISO = DateTimeFormatter.ofPattern(
                    "uuuu-MM-dd'T'HH:mm:ss.SSSSSS'Z'", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    private Time() {}

    public static long micros(double seconds) {
        return Math.round(seconds * SECOND);
    }

    public static long micros(Duration span) {
        return span.toSeconds() * SECOND + span.toNanosPart() / 1000;
    }

    public static long micros(Instant instant) {
        return instant.getEpochSecond() * SECOND + instant.getNano() / 1000;
    }

    public static double seconds(long micros) {
        return micros / (double) SECOND;
    }

    public static Instant instant(long timeUs) {
        return Instant.ofEpochSecond(Math.floorDiv(timeUs, SECOND), Math.floorMod(timeUs, SECOND) * 1000);
    }

    /** Returns ISO 8601 with six decimals and a closing Z. */
    public static String iso(long timeUs) {
        return ISO.format(instant(timeUs));
    }

    /** Returns the last multiple of {@code spanUs} at or before {@code timeUs}. */
    public static long floor(long timeUs, long spanUs) {
        return Math.floorDiv(timeUs, spanUs) * spanUs;
    }
}
