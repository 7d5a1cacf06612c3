package org.qwatch.format.archive;

import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Watermark;

/**
 * Finds the records of a station that has lost its clock, which would begin the baseline or end a replay in the wrong year.
 * The archive's days fall into <i>spells</i>, parted by more than {@link Watermark#STRAY_US}. What lies before the first or
 * after the last spell that holds two stations is stray.
 */
final class ClocklessRecords {
    private static final String SEVERAL = "";

    private final Consumer<String> warnings;
    private final Map<Long, String> stationOfDay = new TreeMap<>();
    private final Set<String> reported = new HashSet<>();
    private long fromUs = Time.BEGINNING;
    private long toUs = Time.END;

    ClocklessRecords(Consumer<String> warnings) {
        this.warnings = warnings;
    }

    void see(ChannelId channel, long startUs) {
        long dayUs = Time.floor(startUs, Time.DAY);
        if (!SEVERAL.equals(stationOfDay.get(dayUs))) {
            stationOfDay.merge(dayUs, channel.stationId(), ClocklessRecords::both);
        }
    }

    /** Draws the limits, once every record has been seen. */
    void decide() {
        long spellUs = Time.BEGINNING;
        long lastUs = Time.BEGINNING;
        String station = SEVERAL;
        for (Map.Entry<Long, String> day : stationOfDay.entrySet()) {
            boolean begins = day.getKey() > lastUs + Watermark.STRAY_US;
            spellUs = begins ? day.getKey() : spellUs;
            station = begins ? day.getValue() : both(station, day.getValue());
            lastUs = day.getKey();
            if (station.equals(SEVERAL)) {
                fromUs = fromUs == Time.BEGINNING ? spellUs : fromUs;
                toUs = lastUs + Time.DAY;
            }
        }
    }

    /** Whether a record is stray. The first of each station is reported. */
    boolean holds(Entry entry) {
        boolean stray = entry.startUs() < fromUs || entry.startUs() >= toUs;
        if (stray && reported.add(entry.channel().stationId())) {
            warnings.accept(entry.channel() + ": skipped the records dated " + Time.iso(entry.startUs())
                    + " and thereabouts, as no other station has data within a month; check its clock");
        }
        return stray;
    }

    private static String both(String one, String other) {
        return one.equals(other) ? one : SEVERAL;
    }
}
