package org.qwatch.monitor;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.qwatch.waveform.Time;

/** Knows which stations are recording, and for how many steps each has been odd. */
final class Roster {
    /** A station that the others have outlasted by a step, and at least by this, is silent. Levels come every ten minutes. */
    private static final long LEAST_SILENCE_US = 25 * Time.MINUTE;

    record Entry(String station, long heardUs, int oddSteps) {}

    private final MonitorSettings settings;
    private final Map<String, Entry> entries = new TreeMap<>();

    Roster(MonitorSettings settings, List<Entry> state) {
        this.settings = settings;
        state.forEach(entry -> entries.put(entry.station(), entry));
    }

    List<Entry> state() {
        return List.copyOf(entries.values());
    }

    void hear(String station, long timeUs) {
        entries.merge(
                station,
                new Entry(station, timeUs, 0),
                (old, now) -> new Entry(station, Math.max(old.heardUs(), timeUs), old.oddSteps()));
    }

    /** An archive of cuts around events has long gaps at all stations at once, so those alone get a fifth of a window. */
    Set<String> silent(long timeUs) {
        long newestUs =
                entries.values().stream().mapToLong(Entry::heardUs).max().orElse(timeUs);
        long allowedUs = Math.max(Time.micros(settings.step()), LEAST_SILENCE_US);
        long sinceUs = Math.max(newestUs - allowedUs, timeUs - Math.max(allowedUs, Time.micros(settings.window()) / 5));
        return entries.values().stream()
                .filter(entry -> entry.heardUs() < sinceUs)
                .map(Entry::station)
                .collect(Collectors.toSet());
    }

    /** Judges every station that has been heard, and every other of the given ones. */
    List<StationStatus> step(Collection<String> expected, Set<String> silent, Assessment p, Assessment s) {
        Map<String, Integer> events = new HashMap<>();
        p.blocks()
                .forEach(block ->
                        block.paths().forEach(path -> events.merge(path.station(), path.events(), Integer::sum)));
        entries.replaceAll(
                (station, entry) -> new Entry(station, entry.heardUs(), oddSteps(entry.oddSteps(), p.isOdd(station))));
        Set<String> all = new TreeSet<>(expected);
        all.addAll(entries.keySet());
        List<StationStatus> statuses = new ArrayList<>();
        for (String station : all) {
            Entry entry = entries.get(station);
            Estimate change = p.station(station);
            Estimate shear = s.station(station);
            StationStatus.Reason reason;
            if (entry == null || silent.contains(station)) {
                reason = StationStatus.Reason.SILENT;
            } else if (!change.isKnown()) {
                reason = StationStatus.Reason.NO_BASELINE;
            } else if (entry.oddSteps() >= settings.persistence()) {
                reason = StationStatus.Reason.CHANGED_ALONE;
            } else {
                reason = p.isOdd(station) ? StationStatus.Reason.UNCONFIRMED_CHANGE : StationStatus.Reason.IN_LINE;
            }
            statuses.add(new StationStatus(
                    station,
                    reason,
                    change.value(),
                    change.sigma(),
                    shear.value(),
                    shear.sigma(),
                    events.getOrDefault(station, 0)));
        }
        return statuses;
    }

    /** Counts up to the persistence and then jumps ahead, so that a suspect also takes that many steps to be cleared. */
    private int oddSteps(int last, boolean odd) {
        int needed = settings.persistence();
        if (odd) {
            return last + 1 >= needed ? 2 * needed - 1 : last + 1;
        }
        return last > needed ? last - 1 : 0;
    }
}
