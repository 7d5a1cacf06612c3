package org.qwatch.stage.change;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.qwatch.model.waveform.Time;
import org.qwatch.stage.change.ChangeState.Heard;

/** Knows which stations are recording, and which of them still give t*. */
final class ActiveStations {
    /** A station that the others have outlasted by a step, and at least by this, is silent. Levels come every ten minutes. */
    private static final long LEAST_SILENCE_US = 25 * Time.MINUTE;

    private final MonitorSettings settings;
    private final Map<String, Heard> stations = new TreeMap<>();

    ActiveStations(MonitorSettings settings, List<Heard> state) {
        this.settings = settings;
        state.forEach(heard -> stations.put(heard.station(), heard));
    }

    List<Heard> state() {
        return List.copyOf(stations.values());
    }

    Set<String> stations() {
        return stations.keySet();
    }

    void hear(String station, long timeUs, boolean measured) {
        stations.merge(
                station,
                new Heard(station, timeUs, measured ? timeUs : Time.BEGINNING),
                (old, now) -> new Heard(
                        station, Math.max(old.heardUs(), timeUs), Math.max(old.measuredUs(), now.measuredUs())));
    }

    /** An archive of cuts around events has long gaps at all stations at once, so those alone get a fifth of a window. */
    Set<String> silent(long timeUs) {
        long newestUs =
                stations.values().stream().mapToLong(Heard::heardUs).max().orElse(timeUs);
        long allowedUs = Math.max(Time.micros(settings.step()), LEAST_SILENCE_US);
        long sinceUs = Math.max(newestUs - allowedUs, timeUs - Math.max(allowedUs, Time.micros(settings.window()) / 5));
        Set<String> silent = new TreeSet<>();
        stations.values().stream()
                .filter(heard -> heard.heardUs() < sinceUs)
                .forEach(heard -> silent.add(heard.station()));
        return silent;
    }

    /** Returns the stations that have given t* and are now silent, or have given none for half a window while others did. */
    Set<String> lost(long timeUs) {
        long sinceUs =
                stations.values().stream().mapToLong(Heard::measuredUs).max().orElse(timeUs)
                        - Time.micros(settings.window()) / 2;
        Set<String> silent = silent(timeUs);
        Set<String> lost = new TreeSet<>();
        stations.values().stream()
                .filter(heard -> heard.measuredUs() != Time.BEGINNING)
                .filter(heard -> heard.measuredUs() < sinceUs || silent.contains(heard.station()))
                .forEach(heard -> lost.add(heard.station()));
        return lost;
    }
}
