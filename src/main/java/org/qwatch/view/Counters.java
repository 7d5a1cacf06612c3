package org.qwatch.view;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.event.Event;
import org.qwatch.model.measurement.EventClass;
import org.qwatch.model.measurement.MeasuredEvent;
import org.qwatch.model.measurement.Measurement;
import org.qwatch.model.measurement.Outcome;
import org.qwatch.model.measurement.PathMeasurement;
import org.qwatch.model.onset.Level;
import org.qwatch.model.status.ViewState;
import org.qwatch.model.status.ViewState.Count;
import org.qwatch.model.status.ViewState.SensorTally;
import org.qwatch.model.status.ViewState.StationTally;
import org.qwatch.model.status.ViewState.Totals;
import org.qwatch.model.status.ViewState.Tstar;
import org.qwatch.model.waveform.ChannelId;

/** The running totals, and the latest values of each station and sensor. */
final class Counters {
    private record PerStation(EnumCounts<Outcome> outcomes, Map<Phase, Tstar> latest) {
        PerStation(List<Count> outcomes) {
            this(new EnumCounts<>(Outcome.class, outcomes), new EnumMap<>(Phase.class));
        }
    }

    private final Map<String, PerStation> stations = new TreeMap<>();
    private final Map<ChannelId, SensorTally> sensors = new TreeMap<>();
    private final EnumCounts<Outcome> outcomes;
    private final EnumCounts<EventClass> classes;
    private final EnumCounts<Event.Quality> qualities;
    private long events;
    private long picks;
    private long disputed;

    Counters(ViewState start) {
        Totals totals = start.totals();
        events = totals.events();
        picks = totals.picks();
        disputed = totals.disputed();
        outcomes = new EnumCounts<>(Outcome.class, totals.outcomes());
        classes = new EnumCounts<>(EventClass.class, totals.classes());
        qualities = new EnumCounts<>(Event.Quality.class, totals.qualities());
        for (StationTally tally : start.stations()) {
            PerStation station = new PerStation(tally.outcomes());
            tally.latest().forEach(tstar -> station.latest().put(tstar.phase(), tstar));
            stations.put(tally.station(), station);
        }
        start.sensors().forEach(sensor -> sensors.put(sensor.latest().channel(), sensor));
    }

    void add(MeasuredEvent measuredEvent) {
        picks += measuredEvent.picks().size();
        for (Level level : measuredEvent.levels()) {
            sensors.merge(
                    level.channel(),
                    new SensorTally(level, level.clipped(), level.spikes(), level.flatSeconds()),
                    (old, next) -> new SensorTally(
                            level,
                            old.clipped() + next.clipped(),
                            old.spikes() + next.spikes(),
                            old.flatSeconds() + next.flatSeconds()));
        }
        Measurement measurement = measuredEvent.measurement();
        if (measurement != null) {
            events++;
            classes.add(measurement.kind());
            qualities.add(measurement.event().quality());
            measurement.paths().forEach(path -> add(path, measurement.event().originUs()));
        }
    }

    private void add(PathMeasurement path, long originUs) {
        PerStation station = stations.computeIfAbsent(path.channel().stationId(), id -> new PerStation(List.of()));
        outcomes.add(path.outcome());
        station.outcomes().add(path.outcome());
        PathMeasurement.Fit fit = path.fit();
        if (fit != null && path.outcome() == Outcome.ACCEPTED) {
            disputed += fit.disputed() ? 1 : 0;
            station.latest()
                    .put(
                            path.phase(),
                            new Tstar(path.phase(), originUs, fit.tstarS(), fit.sigmaS(), path.calibrated()));
        }
    }

    Totals totals() {
        return new Totals(events, picks, disputed, outcomes.counts(), classes.counts(), qualities.counts());
    }

    List<StationTally> stations() {
        return stations.entrySet().stream()
                .map(entry -> new StationTally(
                        entry.getKey(),
                        entry.getValue().outcomes().counts(),
                        List.copyOf(entry.getValue().latest().values())))
                .toList();
    }

    List<SensorTally> sensors() {
        return List.copyOf(sensors.values());
    }
}
