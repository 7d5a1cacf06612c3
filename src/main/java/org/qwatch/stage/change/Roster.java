package org.qwatch.stage.change;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.qwatch.model.status.StationStatus;
import org.qwatch.model.waveform.Time;

/** Knows which stations are recording, and for how many steps each has been odd. */
public final class Roster {
    /** A station that the others have outlasted by a step, and at least by this, is silent. Levels come every ten minutes. */
    private static final long LEAST_SILENCE_US = 25 * Time.MINUTE;

    /** A station whose change has a larger error than this is not called normal. */
    private static final double MOST_SIGMA_S = 0.012;

    /** A station; {@code countedUs} is its newest event at the last step. */
    public record Entry(String station, long heardUs, int oddSteps, long countedUs) {}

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
                new Entry(station, timeUs, 0, Time.BEGINNING),
                (old, now) -> new Entry(station, Math.max(old.heardUs(), timeUs), old.oddSteps(), old.countedUs()));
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
    List<StationStatus> step(
            Collection<String> expected, Set<String> silent, Collection<Contrast> window, Assessment p, Assessment s) {
        Map<String, Integer> events = new HashMap<>();
        p.blocks()
                .forEach(block ->
                        block.paths().forEach(path -> events.merge(path.station(), path.events(), Integer::sum)));
        Map<String, Long> newestUs = new HashMap<>();
        window.forEach(contrast -> contrast.legs().forEach(leg -> newestUs.put(leg.station(), contrast.timeUs())));
        entries.replaceAll((station, entry) -> {
            long lastUs = newestUs.getOrDefault(station, entry.countedUs());
            int oddSteps = oddSteps(entry.oddSteps(), p.isOdd(station), lastUs > entry.countedUs());
            return new Entry(station, entry.heardUs(), oddSteps, lastUs);
        });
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
            } else if (p.isOdd(station) || p.isDoubted(station)) {
                reason = StationStatus.Reason.UNCONFIRMED_CHANGE;
            } else {
                reason = change.sigma() > MOST_SIGMA_S
                        ? StationStatus.Reason.WEAK_COVERAGE
                        : StationStatus.Reason.IN_LINE;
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

    /**
     * Counts the odd steps that brought a new event, up to the persistence. It then jumps ahead, so that a suspect also takes
     * that many steps to be cleared.
     */
    private int oddSteps(int last, boolean odd, boolean newEvent) {
        int needed = settings.persistence();
        if (odd) {
            int steps = newEvent ? last + 1 : last;
            return steps >= needed ? 2 * needed - 1 : steps;
        }
        return last > needed ? last - 1 : 0;
    }
}
