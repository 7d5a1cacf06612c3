package org.qwatch.replay;

import java.io.PrintWriter;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.table.Cells;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.event.Event;
import org.qwatch.model.measurement.MeasuredEvent;
import org.qwatch.model.measurement.Measurement;
import org.qwatch.model.measurement.Outcome;
import org.qwatch.model.measurement.PathMeasurement;
import org.qwatch.model.status.ScanStatus;
import org.qwatch.model.status.Snapshot;
import org.qwatch.model.status.StationStatus;
import org.qwatch.model.status.ZoneStatus;
import org.qwatch.model.waveform.Time;

/** Counts what a replay found, for its closing words. */
public final class Summary implements Replay.Sink {
    private record Peak(double score, long timeUs) {}

    private final Map<Event.Quality, Integer> events = new EnumMap<>(Event.Quality.class);
    private final Map<Outcome, Integer> outcomes = new EnumMap<>(Outcome.class);
    private final Map<Phase, Integer> accepted = new EnumMap<>(Phase.class);
    private final Map<String, Long> firstAlarmsUs = new HashMap<>();
    private final Map<String, Peak> peaks = new HashMap<>();
    private long picks;
    private @Nullable Snapshot last;

    @Override
    public void accept(MeasuredEvent measuredEvent) {
        picks += measuredEvent.picks().size();
        Measurement measurement = measuredEvent.measurement();
        if (measurement != null) {
            events.merge(measurement.event().quality(), 1, Integer::sum);
            for (PathMeasurement path : measurement.paths()) {
                outcomes.merge(path.outcome(), 1, Integer::sum);
                accepted.merge(path.phase(), path.outcome() == Outcome.ACCEPTED ? 1 : 0, Integer::sum);
            }
        }
    }

    @Override
    public void accept(Snapshot snapshot) {
        last = snapshot;
        for (ZoneStatus zone : snapshot.zonesAndScan()) {
            if (zone.score().peak() >= 0) {
                peaks.merge(
                        zone.zone(),
                        new Peak(zone.score().peak(), snapshot.timeUs()),
                        (old, next) -> next.score() > old.score() ? next : old);
            }
            if (zone.state() == ZoneStatus.State.ANOMALOUS) {
                firstAlarmsUs.putIfAbsent(zone.zone(), snapshot.timeUs());
            }
        }
    }

    public int events() {
        return total(events.values());
    }

    public void print(PrintWriter out) {
        out.printf("Picks: %d%n", picks);
        out.printf(
                "Events: %d (%d well located, %d poorly, %d distant)%n",
                events(),
                events.getOrDefault(Event.Quality.GOOD, 0),
                events.getOrDefault(Event.Quality.POOR, 0),
                events.getOrDefault(Event.Quality.DISTANT, 0));
        out.printf(
                "Paths: %d accepted (%d P, %d S) of %d tried%n",
                total(accepted.values()),
                accepted.getOrDefault(Phase.P, 0),
                accepted.getOrDefault(Phase.S, 0),
                total(outcomes.values()));
        outcomes.entrySet().stream()
                .filter(entry -> entry.getKey() != Outcome.ACCEPTED)
                .sorted(Comparator.comparingInt(entry -> -entry.getValue()))
                .forEach(entry -> out.printf(
                        "  %7d %-16s %s%n",
                        entry.getValue(),
                        Cells.name(entry.getKey()),
                        entry.getKey().meaning()));
        if (last == null) {
            return;
        }
        for (ZoneStatus zone : last.zonesAndScan()) {
            out.printf(
                    "%s: %s. %s.",
                    zone.zone().equals(ScanStatus.NAME) ? "Outside the zones" : "Zone " + zone.zone(),
                    Cells.name(zone.state()),
                    zone.reason().meaning());
            if (!Double.isNaN(zone.change())) {
                out.printf(
                        " Change in 1/Q %+.4f, error %.4f%s.",
                        zone.change(),
                        zone.sigma(),
                        zone.zone().equals(ScanStatus.NAME) ? ", in the likeliest of many regions" : "");
            }
            Peak peak = peaks.get(zone.zone());
            if (peak != null) {
                out.printf(
                        " Largest score %.1f, by %s, against a threshold of %.1f.",
                        peak.score(), Time.instant(peak.timeUs()), zone.score().threshold());
            }
            Long alarmUs = firstAlarmsUs.get(zone.zone());
            out.println(alarmUs == null ? "" : " First alarmed at " + Time.instant(alarmUs) + ".");
        }
        for (StationStatus station : last.stations()) {
            if (station.reason() == StationStatus.Reason.CLOCK_SLIPPED) {
                out.printf(
                        "Station %s: suspect. %s.%n",
                        station.station(), station.reason().meaning());
            } else if (station.state() == StationStatus.State.SUSPECT) {
                out.printf(
                        "Station %s: suspect. Its t* changed alone, by %+.1f ms.%n",
                        station.station(), 1e3 * station.changeS());
            }
        }
    }

    private static int total(Collection<Integer> counts) {
        return counts.stream().mapToInt(Integer::intValue).sum();
    }
}
