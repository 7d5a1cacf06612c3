package org.qwatch.stage.change;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Ray;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.earth.Zone;
import org.qwatch.model.waveform.Time;
import org.qwatch.stage.change.ChangeState.Geometry;
import org.qwatch.stage.change.ChangeState.Reading;
import org.qwatch.stage.change.ChangeState.Sample;
import org.qwatch.stage.change.ChangeState.TrialOnset;
import org.qwatch.stage.change.ChangeState.WatchState;

/** The stage after its baseline period: one {@link ChangeModel} for each estimator, their onsets, and the alarms. */
final class Watch {
    private final Monitor.Rules rules;
    private final Geometry geometry;
    private final Targets targets;
    private final Sites sites;
    private final ChangeTimes onsets;
    private final List<ChangeModel> models;
    private final List<Alarm> alarms;
    private long events;
    private @Nullable ModelSelection selection;

    private Watch(Monitor.Rules rules, WatchState state, List<ChangeModel> models) {
        this.rules = rules;
        this.models = models;
        geometry = state.geometry();
        List<Zone> zones = rules.volcano().zones();
        targets = new Targets(zones, geometry.regions(), Thresholds.of(rules.settings(), zones.size()));
        sites = new Sites(state.sites());
        onsets = new ChangeTimes(Time.micros(rules.settings().window()), state.onsets());
        events = state.events();
        alarms = new ArrayList<>(state.alarms().stream().map(Alarm::new).toList());
    }

    static Watch restore(Monitor.Rules rules, WatchState state) {
        List<ChangeModel> models = new ArrayList<>();
        for (Estimator estimator : Estimator.values()) {
            models.add(new ChangeModel(
                    estimator, rules, state.geometry(), state.models().get(models.size())));
        }
        return new Watch(rules, state, models);
    }

    /** Learns the volcano at constant Q from the baseline's events, of which there may be none. */
    static Watch begin(Monitor.Rules rules, List<Sample> baseline) {
        Volcano volcano = rules.volcano();
        Geometry geometry = FieldLattice.of(volcano, stations(rules, baseline), baseline);
        Sites sites = new Sites(List.of());
        List<List<TracedPath>> traced = baseline.stream()
                .map(sample -> trace(
                        volcano, geometry, sites, sample, Readings.rays(volcano, sample), Time.BEGINNING, site -> {}))
                .toList();
        List<ChangeModel> models = new ArrayList<>();
        for (Estimator estimator : Estimator.values()) {
            models.add(Calibration.learn(estimator, rules, geometry, sites.count(), traced));
        }
        int zones = volcano.zones().size();
        List<ChangeState.AlarmState> alarms = IntStream.range(0, zones + 1 + sites.count())
                .mapToObj(target -> Alarm.quiet(traced.stream()
                                .filter(paths -> crosses(paths, target, zones))
                                .count()
                        >= rules.settings().minBaselineEvents()))
                .toList();
        return new Watch(rules, new WatchState(geometry, sites.state(), 0, List.of(), List.of(), alarms), models);
    }

    /** Those that the baseline used, so that later edits of the metadata cannot change a rebuilt model. */
    private static List<Point> stations(Monitor.Rules rules, List<Sample> baseline) {
        List<Point> used = baseline.stream()
                .flatMap(sample -> sample.readings().stream())
                .map(reading -> reading.sensor().receiver())
                .distinct()
                .toList();
        return used.isEmpty() ? rules.stations() : used;
    }

    private static boolean crosses(List<TracedPath> paths, int target, int zones) {
        List<TracedPath> p =
                paths.stream().filter(path -> path.reading().phase() == Phase.P).toList();
        return p.size() >= 2
                && (target >= zones || p.stream().anyMatch(path -> path.seconds()[target] >= Window.LEAST_SECONDS));
    }

    private static List<TracedPath> trace(
            Volcano volcano,
            Geometry geometry,
            Sites sites,
            Sample sample,
            List<Ray> rays,
            long idleUs,
            IntConsumer fresh) {
        List<TracedPath> paths = new ArrayList<>();
        for (int i = 0; i < rays.size(); i++) {
            Reading reading = sample.readings().get(i);
            int site = sites.assign(reading.sensor(), sample.timeUs(), idleUs, fresh);
            if (site != Sites.NONE) {
                Ray ray = rays.get(i);
                paths.add(new TracedPath(
                        reading,
                        site,
                        sites.get(site),
                        sample.source(),
                        ray,
                        volcano.secondsByZone(ray),
                        reading.phase() == Phase.P ? FieldLattice.nodes(geometry, ray) : Map.of()));
            }
        }
        return paths;
    }

    WatchState state() {
        return new WatchState(
                geometry,
                sites.state(),
                events,
                onsets.all(),
                models.stream().map(ChangeModel::state).toList(),
                alarms.stream().map(Alarm::state).toList());
    }

    /** Takes an event with its rays, and returns what its P paths showed. */
    List<ChangeModel.Residual> accept(Sample sample, List<Ray> rays) {
        if (sample.readings().stream()
                        .filter(reading -> reading.phase() == Phase.P)
                        .count()
                < 2) {
            return List.of();
        }
        ModelSelection before = selection();
        TrialOnset best = before.bestOnset();
        Map<Integer, Double> suspected = new TreeMap<>(best == null ? Map.of() : before.changes(target -> true, best));
        TrialOnset parent = onsets.from(alarms.stream()
                .filter(Alarm::isRaised)
                .mapToLong(Alarm::onsetUs)
                .max()
                .orElse(Time.END));
        Map<Integer, Double> raised = new TreeMap<>(parent == null ? Map.of() : before.changes(this::isRaised, parent));
        long idleUs = sample.timeUs() - Time.micros(rules.settings().window());
        List<TracedPath> paths = trace(rules.volcano(), geometry, sites, sample, rays, idleUs, site -> {
            models.forEach(model -> model.beginSite(site));
            alarms.subList(targets.site(site), Math.min(alarms.size(), targets.site(site) + 1))
                    .clear();
            alarms.add(targets.site(site), new Alarm(Alarm.quiet(true)));
            List.of(suspected, raised)
                    .forEach(changes -> changes.remove(targets.columns().site(site)));
        });
        int from = parent == null ? onsets.newest() : parent.slot();
        int slot = onsets.open(sample.timeUs(), events++, spared(best));
        List<ChangeModel.Residual> residuals = List.of();
        for (ChangeModel model : models) {
            model.open(slot, from, inColumnsOf(model, raised));
            List<ChangeModel.Residual> own =
                    model.accept(paths, slot, inColumnsOf(model, suspected)).paths();
            residuals = model.equals(models.get(0)) ? own : residuals;
        }
        selection = null;
        return residuals;
    }

    private Set<TrialOnset> spared(@Nullable TrialOnset best) {
        Set<TrialOnset> spared = new HashSet<>();
        alarms.stream().filter(Alarm::isRaised).forEach(alarm -> spared.add(onsets.from(alarm.onsetUs())));
        spared.add(best);
        return spared;
    }

    /** A second opinion has no regions: one within a zone becomes that zone, and the scan's are left out. */
    private Map<Integer, Double> inColumnsOf(ChangeModel model, Map<Integer, Double> changes) {
        if (model.equals(models.get(0))) {
            return changes;
        }
        Map<Integer, Double> own = new TreeMap<>();
        changes.forEach((column, change) -> {
            if (targets.of(column) != targets.scan()) {
                own.putIfAbsent(column(model, targets.of(column)), change);
            }
        });
        return own;
    }

    private int column(ChangeModel model, int target) {
        return target == Targets.NONE
                ? Columns.COMMON
                : target < targets.scan()
                        ? model.columns().zone(target)
                        : model.columns().site(target - targets.site(0));
    }

    /** Raises and clears alarms after an event. A newly raised one is shown the window, to keep the paths as they were. */
    void judge(long timeUs, Window window) {
        ModelSelection now = selection();
        TrialOnset windowOnset = onsets.window(timeUs);
        boolean changed = false;
        for (int target = 0; windowOnset != null && target < alarms.size(); target++) {
            Alarm alarm = alarms.get(target);
            boolean was = alarm.isRaised();
            if (was || now.blames(target) || target <= targets.scan()) {
                if (alarm.judge(now, target, targets.threshold(target), windowOnset)) {
                    onsets.dropBefore(windowOnset);
                }
                if (!was && alarm.isRaised() && target <= targets.scan()) {
                    alarm.remember(window.paths(Time.BEGINNING, alarm.onsetUs()));
                }
                changed |= was != alarm.isRaised();
            }
        }
        selection = changed ? null : selection;
    }

    ModelSelection selection() {
        if (selection == null) {
            selection = new ModelSelection(models.get(0), onsets.all(), targets, rules.settings(), this::isRaised);
        }
        return selection;
    }

    /** Returns one estimator's change of a zone or a site, beside the other explanations that pass a test. */
    Estimate estimate(Estimator estimator, int target, TrialOnset onset, IntPredicate beside) {
        ChangeModel model = models.get(List.of(Estimator.values()).indexOf(estimator));
        Regression regression = estimator == Estimator.P_WAVES
                ? selection().with(column -> false, onset)
                : Regression.of(
                        model.sums(onset.slot()),
                        model.columns(),
                        rules.settings().driftS());
        for (int other :
                selection().columns().stream().map(targets::of).distinct().toList()) {
            if (other != target && other != targets.scan() && beside.test(other)) {
                regression = regression.freeing(column(model, other));
            }
        }
        return regression.estimate(column(model, target));
    }

    private boolean isRaised(int target) {
        return target != Targets.NONE && alarms.get(target).isRaised();
    }

    boolean isSuspect(String station) {
        int site = sites.current(station);
        return site != Sites.NONE && isRaised(targets.site(site));
    }

    Alarm alarm(int target) {
        return alarms.get(target);
    }

    Geometry geometry() {
        return geometry;
    }

    Targets targets() {
        return targets;
    }

    Sites sites() {
        return sites;
    }

    ChangeTimes onsets() {
        return onsets;
    }
}
