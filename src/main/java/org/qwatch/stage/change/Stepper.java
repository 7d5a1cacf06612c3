package org.qwatch.stage.change;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Ray;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.event.Event;
import org.qwatch.model.measurement.MeasuredEvent;
import org.qwatch.model.measurement.Measurement;
import org.qwatch.model.network.ChannelEpoch;
import org.qwatch.model.network.Response;
import org.qwatch.model.onset.Level;
import org.qwatch.model.status.Indicator;
import org.qwatch.model.status.Snapshot;
import org.qwatch.model.status.ZoneStatus;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Watermark;
import org.qwatch.numerics.Thinning;
import org.qwatch.stage.change.ChangeState.Sample;
import org.qwatch.stage.change.ChangeState.TrialOnset;
import org.qwatch.stage.change.family.Families;

/** Takes measured events in order, keeps the baseline, the model and the window, and makes the snapshots. */
final class Stepper {
    /** The baseline period is thinned to this many events, evenly in time, so that a swarm does not become all of it. */
    private static final int MOST_BASELINE_EVENTS = 300;

    private final Monitor.Rules rules;
    private final MonitorSettings settings;
    private final List<Sample> baseline;
    private final Window window;
    private final ActiveStations roster;
    private final ClockCheck clocks;
    private final Trends trends;
    private final Seismicity seismicity;
    private final Families families;
    private final CellMap map;
    private @Nullable Watch watch;
    private long startUs;
    private long stepUs;
    private long publishedUs;

    /** The state is used up by this. */
    Stepper(Monitor.Rules rules, ChangeState state) {
        this.rules = rules;
        settings = rules.settings();
        map = new CellMap(rules.volcano());
        startUs = state.startUs();
        stepUs = state.stepUs();
        publishedUs = state.publishedUs();
        baseline = new ArrayList<>(state.baseline());
        watch = state.watch() == null ? null : Watch.restore(rules, state.watch());
        window = new Window(settings, state.window());
        roster = new ActiveStations(settings, state.roster());
        clocks = new ClockCheck(state.clocks());
        trends = new Trends(state.trends(), state.leads());
        seismicity = new Seismicity(state.seismicity());
        families = new Families(rules.volcano().frame(), Time.micros(settings.window()), state.families());
    }

    /** Returns a copy of the state, with the caller's place in the sequence. */
    ChangeState state(long sequence, List<MeasuredEvent> early) {
        return new ChangeState(
                sequence,
                early,
                startUs,
                stepUs,
                publishedUs,
                List.copyOf(baseline),
                watch == null ? null : watch.state(),
                window.state(),
                roster.state(),
                clocks.state(),
                trends.state(),
                trends.leads(),
                seismicity.state(),
                families.state());
    }

    /** Passes over the regular steps up to a time. */
    void skipSteps(long timeUs) {
        stepUs = Math.max(stepUs, Time.floor(timeUs, Time.micros(settings.step())));
    }

    void take(MeasuredEvent measuredEvent, List<Snapshot> snapshots) {
        Watermark progress = measuredEvent.progress();
        long timeUs = progress.throughUs();
        if (startUs == Time.BEGINNING) {
            startUs = progress.startUs();
            stepUs = Time.floor(startUs, Time.micros(settings.step()));
        }
        for (Level level : measuredEvent.levels()) {
            stepThrough(level.endUs() - 1, snapshots);
            if (level.seconds() > 0) {
                roster.hear(level.channel().stationId(), level.endUs(), false);
                trends.accept(level, instrument(level));
            }
        }
        stepThrough(timeUs, snapshots);
        clocks.accept(measuredEvent.picks(), timeUs, timeUs < baselineToUs());
        Measurement measurement = measuredEvent.measurement();
        Families.Match match = measurement == null ? null : families.accept(measurement, timeUs < baselineToUs());
        boolean changed = measurement != null
                && measurement.event().quality() == Event.Quality.GOOD
                && add(measurement, match, timeUs);
        if (timeUs > publishedUs && (changed || families.isFull())) {
            snapshots.add(snapshot(timeUs, false, new Trends(trends.state(), trends.leads())));
        }
        if (progress.idle() && timeUs > Math.max(stepUs, publishedUs)) {
            snapshots.add(snapshot(timeUs, true, new Trends(trends.state(), trends.leads())));
        }
    }

    /** Levels are in counts, so another gain starts their baseline anew. */
    private String instrument(Level level) {
        ChannelEpoch epoch = rules.network().get().epoch(level.channel(), level.endUs() - 1);
        Response response = epoch == null ? null : epoch.response();
        return level.channel()
                + (response == null ? "" : " " + (float) response.at(2).abs());
    }

    private void stepThrough(long timeUs, List<Snapshot> snapshots) {
        long spanUs = Time.micros(settings.step());
        while (stepUs + spanUs <= timeUs) {
            stepUs += spanUs;
            snapshots.add(snapshot(stepUs, false, trends));
        }
    }

    /** Returns the watch once the baseline period is over, beginning it if it is due. */
    private @Nullable Watch watch(boolean due) {
        if (watch == null && due) {
            watch = Watch.begin(rules, baseline);
            baseline.clear();
        }
        return watch;
    }

    /** Returns whether the event changes the state of a zone or of the scan. */
    private boolean add(Measurement measurement, Families.@Nullable Match match, long timeUs) {
        Volcano volcano = rules.volcano();
        Sample sample = Readings.of(measurement, timeUs, volcano.frame(), match);
        List<Ray> rays = Readings.rays(volcano, sample);
        double cornerHz =
                measurement.source() == null ? Double.NaN : measurement.source().cornerHz();
        trends.accept(measurement);
        clocks.expect(measurement.event(), volcano, rules.network().get());
        measurement
                .paths()
                .forEach(path ->
                        roster.hear(path.channel().stationId(), timeUs, path.fit() != null && path.phase() == Phase.P));
        Watch watching = watch(timeUs >= baselineToUs());
        if (watching == null && timeUs >= baselineFromUs()) {
            seismicity.accept(sample.source(), cornerHz);
            if (sample.readings().size() >= 2) {
                baseline.add(sample);
            }
            if (baseline.size() > MOST_BASELINE_EVENTS) {
                baseline.remove(Thinning.mostCrowded(
                        baseline.size(), i -> baseline.get(i).timeUs()));
            }
        }
        List<ChangeModel.Residual> residuals = watching == null ? List.of() : watching.accept(sample, rays);
        window.add(Window.event(measurement, sample, rays, residuals, volcano, watching == null));
        if (watching == null || residuals.isEmpty()) {
            return false;
        }
        watching.judge(timeUs, window);
        List<Decision> decisions = decide(watching, timeUs, window);
        return IntStream.range(0, decisions.size())
                .anyMatch(target -> decisions.get(target).state()
                        != watching.alarm(target).state().reason().state());
    }

    private List<Decision> decide(@Nullable Watch watching, long timeUs, Window recent) {
        Set<String> lost = roster.lost(timeUs);
        return IntStream.rangeClosed(0, rules.volcano().zones().size())
                .mapToObj(target -> watching == null
                        ? Decision.withoutEstimate(ZoneStatus.Reason.BUILDING_BASELINE, false)
                        : Decision.of(watching, settings, target, timeUs, recent, lost))
                .toList();
    }

    /** Only a regular step closes a step of the trends, so the others are given a copy. A provisional one leaves no mark. */
    private Snapshot snapshot(long timeUs, boolean provisional, Trends closed) {
        long fromUs = baselineFromUs();
        long toUs = baselineToUs();
        long windowStartUs = timeUs - Time.micros(settings.window());
        Watch watching = watch(timeUs > toUs);
        Window recent = window.at(settings, timeUs);
        List<Decision> decisions = decide(watching, timeUs, recent);
        TrialOnset start = watching == null ? null : watching.onsets().window(timeUs);
        List<Indicator> indicators = new ArrayList<>(seismicity.indicators(
                recent.afterBaseline().toList(),
                Math.min(timeUs, toUs) - Math.max(fromUs, startUs),
                timeUs - Math.max(windowStartUs, Math.max(toUs, startUs)),
                watching == null || start == null
                        ? Estimate.NONE
                        : watching.estimate(Estimator.P_WAVES, Targets.NONE, start, other -> false)));
        indicators.addAll(closed.step(timeUs, windowStartUs, timeUs > fromUs, timeUs <= toUs));
        indicators.addAll(families.indicators(timeUs));

        int zones = decisions.size() - 1;
        List<AbsoluteTstars.Mean> means = AbsoluteTstars.means(recent, Phase.P);
        List<Estimate> inverseQp = AbsoluteTstars.inverseQ(means, zones);
        List<Estimate> inverseQs = AbsoluteTstars.inverseQ(AbsoluteTstars.means(recent, Phase.S), zones);
        long mapFromUs = decisions.stream()
                .filter(decision -> decision.state() == ZoneStatus.State.ANOMALOUS)
                .mapToLong(Decision::onsetUs)
                .min()
                .orElse(Time.BEGINNING);
        List<Snapshot.Cell> cells = map.cells(
                means,
                recent.paths(mapFromUs, Time.END).stream()
                        .filter(path -> watching == null || !watching.isSuspect(path.station()))
                        .toList(),
                recent);
        ZoneReport report = new ZoneReport(rules, watching, timeUs, decisions, recent, map, indicators);

        Set<String> hearing = new TreeSet<>(roster.stations());
        Set<String> all = new TreeSet<>(hearing);
        hearing.removeAll(roster.silent(timeUs));
        rules.network().get().stations().forEach(station -> all.add(station.id()));
        StationReport stations = new StationReport(watching, timeUs, recent, hearing, clocks);
        Snapshot snapshot = new Snapshot(
                timeUs,
                provisional,
                fromUs,
                toUs,
                IntStream.range(0, zones)
                        .mapToObj(zone -> report.zone(zone, inverseQp.get(zone), inverseQs.get(zone)))
                        .toList(),
                all.stream().map(stations::status).toList(),
                indicators,
                cells,
                report.scan(),
                families.report());
        if (!provisional) {
            publishedUs = timeUs;
            families.published();
            for (int target = 0; watching != null && target <= zones; target++) {
                watching.alarm(target).publish(decisions.get(target));
            }
        }
        return snapshot;
    }

    private long baselineFromUs() {
        Instant from = settings.baseline().from();
        return from == null ? startUs : Time.micros(from);
    }

    private long baselineToUs() {
        return baselineFromUs() + Time.micros(settings.baseline().span());
    }
}
