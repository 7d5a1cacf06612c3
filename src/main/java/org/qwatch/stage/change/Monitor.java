package org.qwatch.stage.change;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.event.Event;
import org.qwatch.model.measurement.MeasuredEvent;
import org.qwatch.model.measurement.Measurement;
import org.qwatch.model.measurement.PathMeasurement;
import org.qwatch.model.network.ChannelEpoch;
import org.qwatch.model.network.Network;
import org.qwatch.model.network.Station;
import org.qwatch.model.onset.Level;
import org.qwatch.model.status.Indicator;
import org.qwatch.model.status.Snapshot;
import org.qwatch.model.status.StationStatus;
import org.qwatch.model.status.ZoneStatus;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Watermark;
import org.qwatch.stage.measure.MeasureSettings;

/**
 * Turns measured events into a snapshot at every step of data time. It is a function of the measured events in sequence and of nothing
 * else, so it can be rebuilt from them under other settings. The window of a step runs up to the step's time, and holds no
 * event that made a baseline.
 */
public final class Monitor {
    /** What the monitor works with. {@code measure} gives the frequencies and how t* acts on them. */
    public record Rules(
            Volcano volcano, Supplier<Network> network, MeasureSettings measure, MonitorSettings settings) {}

    /**
     * The state of a monitor.
     *
     * @param early measured events that came ahead of their turn
     * @param startUs when the data began; {@link Time#BEGINNING} before the first measured event
     * @param stepUs the time of the last step
     */
    public record State(
            long sequence,
            List<MeasuredEvent> early,
            long startUs,
            long stepUs,
            List<SourceCells.Cell> sources,
            List<Track.State> tracks,
            List<ZoneAlarm.State> alarms,
            List<Roster.Entry> roster,
            List<Absolutes.Value> pWaves,
            List<Absolutes.Value> sWaves,
            CellMap.State map,
            Trends.State trends,
            Seismicity.State seismicity) {
        private static final State EMPTY = new State(
                0,
                List.of(),
                Time.BEGINNING,
                Time.BEGINNING,
                List.of(),
                List.of(),
                List.of(),
                List.of(),
                List.of(),
                List.of(),
                CellMap.State.EMPTY,
                Trends.State.EMPTY,
                Seismicity.State.EMPTY);
    }

    private final Rules rules;
    private final MonitorSettings settings;
    private final double[] perTstar;
    private final Map<Long, MeasuredEvent> early = new TreeMap<>();
    private final SourceCells sources;
    private final Map<Samples.Method, Track> tracks = new EnumMap<>(Samples.Method.class);
    private final List<ZoneAlarm> alarms = new ArrayList<>();
    private final Roster roster;
    private final Absolutes pWaves;
    private final Absolutes sWaves;
    private final CellMap map;
    private final Trends trends;
    private final Seismicity seismicity;
    private long sequence;
    private long startUs;
    private long stepUs;

    public Monitor(Rules rules, @Nullable State saved) {
        this.rules = rules;
        settings = rules.settings();
        perTstar = rules.measure().perTstar();
        State state = saved == null ? State.EMPTY : saved;
        sequence = state.sequence();
        startUs = state.startUs();
        stepUs = state.stepUs();
        state.early().forEach(measuredEvent -> early.put(measuredEvent.sequence(), measuredEvent));
        sources = new SourceCells(settings.sourceRadiusKm(), state.sources());
        int zones = rules.volcano().zones().size();
        Iterator<Track.State> savedTracks = state.tracks().iterator();
        for (Samples.Method method : Samples.Method.values()) {
            tracks.put(method, new Track(settings, zones, perTstar, savedTracks.hasNext() ? savedTracks.next() : null));
        }
        for (int zone = 0; zone < zones; zone++) {
            alarms.add(new ZoneAlarm(
                    zone,
                    settings,
                    saved == null ? ZoneAlarm.State.QUIET : state.alarms().get(zone)));
        }
        roster = new Roster(settings, state.roster());
        pWaves = new Absolutes(state.pWaves());
        sWaves = new Absolutes(state.sWaves());
        map = new CellMap(rules.volcano(), sources, state.map());
        trends = new Trends(state.trends());
        seismicity = new Seismicity(state.seismicity());
    }

    public State state() {
        return new State(
                sequence,
                List.copyOf(early.values()),
                startUs,
                stepUs,
                sources.state(),
                tracks.values().stream().map(Track::state).toList(),
                alarms.stream().map(ZoneAlarm::state).toList(),
                roster.state(),
                pWaves.state(),
                sWaves.state(),
                map.state(),
                trends.state(),
                seismicity.state());
    }

    /** Takes measured events in any order, and returns the snapshots of the steps that they complete. */
    public List<Snapshot> accept(MeasuredEvent measuredEvent) {
        List<Snapshot> snapshots = new ArrayList<>();
        if (measuredEvent.sequence() >= sequence) {
            early.put(measuredEvent.sequence(), measuredEvent);
        }
        for (MeasuredEvent next = early.remove(sequence); next != null; next = early.remove(sequence)) {
            sequence++;
            take(next, snapshots);
        }
        return snapshots;
    }

    private void take(MeasuredEvent measuredEvent, List<Snapshot> snapshots) {
        Watermark progress = measuredEvent.progress();
        if (startUs == Time.BEGINNING) {
            startUs = progress.startUs();
            stepUs = Time.floor(startUs, Time.micros(settings.step()));
        }
        for (Level level : measuredEvent.levels()) {
            stepThrough(level.endUs() - 1, snapshots);
            if (level.seconds() > 0) {
                roster.hear(level.channel().stationId(), level.endUs());
                ChannelEpoch epoch = rules.network().get().epoch(level.channel(), level.endUs() - 1);
                trends.accept(level, level.channel() + " " + (epoch == null ? Time.BEGINNING : epoch.startUs()));
            }
        }
        stepThrough(progress.throughUs(), snapshots);
        Measurement measurement = measuredEvent.measurement();
        if (measurement != null && measurement.event().quality() == Event.Quality.GOOD) {
            add(measurement, progress.throughUs());
        }
        if (progress.idle() && progress.throughUs() > stepUs) {
            // Made on a copy, so that a pause in the feed leaves no mark on what follows.
            snapshots.add(new Monitor(rules, state()).step(progress.throughUs(), true));
        }
    }

    private void stepThrough(long timeUs, List<Snapshot> snapshots) {
        long spanUs = Time.micros(settings.step());
        while (stepUs + spanUs <= timeUs) {
            snapshots.add(step(stepUs + spanUs, false));
        }
    }

    private void add(Measurement measurement, long timeUs) {
        Volcano volcano = rules.volcano();
        Point source = volcano.frame().point(measurement.event().location());
        boolean begun = timeUs >= baselineFromUs();
        boolean inPeriod = timeUs < baselineToUs();
        trends.accept(measurement);
        Measurement.Source fitted = measurement.source();
        if (begun) {
            seismicity.accept(
                    new Seismicity.Quake(timeUs, source, fitted == null ? Double.NaN : fitted.cornerHz()), inPeriod);
        }
        if (measurement.paths().stream().allMatch(path -> path.fit() == null)) {
            return;
        }
        int cell = sources.assign(
                source,
                Math.hypot(
                        measurement.event().horizontalErrorKm(),
                        measurement.event().depthErrorKm()));
        for (PathMeasurement path : measurement.paths()) {
            String station = path.channel().stationId();

            roster.hear(station, timeUs);
            map.place(station, volcano.frame().point(path.receiver()));
        }
        Map<Samples.Method, Sample> samples = Samples.of(measurement, timeUs, cell, volcano, perTstar);
        pWaves.accept(requireNonNull(samples.get(Samples.Method.P_WAVES)));
        sWaves.accept(requireNonNull(samples.get(Samples.Method.S_WAVES)));
        if (begun) {
            tracks.forEach((method, track) -> track.accept(requireNonNull(samples.get(method)), inPeriod));
            alarms.forEach(alarm -> alarm.see(requireNonNull(samples.get(Samples.Method.P_WAVES))));
        }
    }

    private Snapshot step(long timeUs, boolean provisional) {
        stepUs = timeUs;
        long fromUs = baselineFromUs();
        long toUs = baselineToUs();
        long windowStartUs = timeUs - Time.micros(settings.window());
        boolean inPeriod = timeUs <= toUs;
        Map<Samples.Method, Assessment> assessments = new EnumMap<>(Samples.Method.class);
        tracks.forEach((method, track) -> assessments.put(method, track.step(timeUs, inPeriod)));
        Assessment p = requireNonNull(assessments.get(Samples.Method.P_WAVES));
        Track main = requireNonNull(tracks.get(Samples.Method.P_WAVES));
        Assessment laterHalf = main.laterHalf();
        Collection<Contrast> window = main.window();

        List<Indicator> indicators = new ArrayList<>(seismicity.step(
                windowStartUs,
                Math.min(timeUs, toUs) - Math.max(fromUs, startUs),
                timeUs - Math.max(windowStartUs, Math.max(toUs, startUs)),
                window));
        indicators.addAll(trends.step(timeUs, windowStartUs, timeUs > fromUs, inPeriod));

        Set<String> silent = roster.silent(timeUs);
        Set<String> blind = new HashSet<>(silent);
        blind.addAll(main.lapsed());
        List<Absolutes.Mean> means = pWaves.slide(windowStartUs);
        ZoneReport report = new ZoneReport(
                rules,
                sources,
                assessments,
                window,
                indicators,
                Absolutes.inverseQ(means, alarms.size()),
                Absolutes.inverseQ(sWaves.slide(windowStartUs), alarms.size()));
        List<ZoneStatus> zones = new ArrayList<>();
        for (int zone = 0; zone < alarms.size(); zone++) {
            Coverage coverage = Coverage.of(zone, window);
            zones.add(report.status(
                    zone, timeUs, alarms.get(zone).step(timeUs, inPeriod, p, laterHalf, coverage, blind), coverage));
        }
        List<String> listed =
                rules.network().get().stations().stream().map(Station::id).toList();
        List<StationStatus> stations =
                roster.step(listed, silent, window, p, requireNonNull(assessments.get(Samples.Method.S_WAVES)));
        return new Snapshot(timeUs, provisional, fromUs, toUs, zones, stations, indicators, map.step(means, p));
    }

    private long baselineFromUs() {
        Instant from = settings.baseline().from();
        return from == null ? startUs : Time.micros(from);
    }

    private long baselineToUs() {
        return baselineFromUs() + Time.micros(settings.baseline().span());
    }
}
