package org.qwatch.stage.change;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Ray;
import org.qwatch.model.earth.Zone;
import org.qwatch.model.status.Indicator;
import org.qwatch.model.status.Opinion;
import org.qwatch.model.status.ScanStatus;
import org.qwatch.model.status.ZoneStatus;
import org.qwatch.model.waveform.Time;
import org.qwatch.stage.change.ChangeState.PathMean;
import org.qwatch.stage.change.ChangeState.Region;
import org.qwatch.stage.change.ChangeState.TrialOnset;

/**
 * Gathers the evidence behind the state of each zone, and of the scan, at one step.
 *
 * @param watch null in the baseline period
 * @param decisions of the zones, then of the scan
 */
record ZoneReport(
        Monitor.Rules rules,
        @Nullable Watch watch,
        long timeUs,
        List<Decision> decisions,
        Window window,
        CellMap map,
        List<Indicator> indicators) {
    private static final int MOST_PATHS = 24;

    ZoneStatus zone(int index, Estimate inverseQp, Estimate inverseQs) {
        Zone zone = rules.volcano().zones().get(index);
        return status(
                index,
                zone.name(),
                new ZoneStatus.InverseQ(inverseQp.value(), inverseQp.sigma(), inverseQs.value(), inverseQs.sigma()),
                opinions(index, zone),
                ray -> rules.volcano().secondsByZone(ray)[index]);
    }

    ScanStatus scan() {
        int scan = decisions.size() - 1;
        Decision decision = decisions.get(scan);
        Region region = watch == null || decision.column() == Targets.NONE
                ? null
                : watch.geometry()
                        .regions()
                        .get(decision.column() - watch.targets().columns().region(0));
        return new ScanStatus(
                status(
                        scan,
                        ScanStatus.NAME,
                        ZoneStatus.InverseQ.UNKNOWN,
                        List.of(),
                        ray -> region == null ? 0 : FieldLattice.seconds(region, ray)),
                region == null ? null : rules.volcano().frame().location(region.centre()),
                region == null ? Double.NaN : region.radiusKm(),
                watch == null ? 0 : watch.targets().columnsOf(scan).length,
                decision.watched());
    }

    private ZoneStatus status(
            int target,
            String name,
            ZoneStatus.InverseQ inverseQ,
            List<Opinion> opinions,
            ToDoubleFunction<Ray> seconds) {
        Decision decision = decisions.get(target);
        Window.Coverage coverage = window.coverage(target);
        return new ZoneStatus(
                name,
                decision.reason(),
                decision.unresolved(),
                decision.estimate().value(),
                decision.estimate().sigma(),
                decision.detectable(),
                coverage.events(),
                coverage.stations(),
                coverage.events() == 0 ? Double.NaN : Time.seconds(timeUs - coverage.newestUs()),
                coverage.lateShare(),
                inverseQ,
                opinions,
                paths(target, seconds),
                watch == null
                        ? ZoneStatus.Score.UNKNOWN
                        : new ZoneStatus.Score(
                                decision.score(), watch.targets().threshold(target), decision.onsetUs()));
    }

    private List<Opinion> opinions(int index, Zone zone) {
        double ofInterest = rules.settings().changeOfInterest();
        Estimate main = decisions.get(index).estimate();
        TrialOnset from = decisions.get(index).from();
        Function<Estimator, Estimate> line = estimator ->
                watch == null || from == null ? Estimate.NONE : watch.estimate(estimator, index, from, other -> true);
        Set<String> near =
                Opinions.near(zone, rules.volcano(), rules.network().get().stations());
        List<Estimate> all = decisions.stream().map(Decision::estimate).toList();
        return List.of(
                Opinions.ofZone(Opinion.Method.S_WAVES, line.apply(Estimator.S_WAVES), main, ofInterest),
                Opinions.ofZone(Opinion.Method.SPECTRAL_RATIO, line.apply(Estimator.SPECTRAL_RATIO), main, ofInterest),
                Opinions.ofZone(Opinion.Method.WAVEFORM_MATCH, line.apply(Estimator.WAVEFORM_MATCH), main, ofInterest),
                Opinions.ofStations(Opinion.Method.CODA_Q, indicators, Indicator.Quantity.CODA_Q, -1, near, main, all),
                Opinions.ofStations(
                        Opinion.Method.CODA_NORMALISED,
                        indicators,
                        Indicator.Quantity.CODA_NORMALISED_AMPLITUDE,
                        -1,
                        near,
                        main,
                        all),
                Opinions.ofStations(Opinion.Method.DSAR, indicators, Indicator.Quantity.DSAR, 1, near, main, all));
    }

    private List<ZoneStatus.PathChange> paths(int target, ToDoubleFunction<Ray> seconds) {
        if (watch == null) {
            return List.of();
        }
        long onsetUs = decisions.get(target).onsetUs();
        Map<Window.Key, PathMean> before = new HashMap<>();
        Alarm alarm = watch.alarm(target);
        (alarm.isRaised() ? alarm.state().before() : window.paths(Time.BEGINNING, onsetUs))
                .forEach(path -> before.put(window.path(path), path));
        return window.paths(onsetUs, Time.END).stream()
                .filter(path -> !watch.isSuspect(path.station()))
                .map(path -> change(path, seconds.applyAsDouble(map.ray(path)), before.get(window.path(path))))
                .filter(path -> path.secondsInZone() >= Window.LEAST_SECONDS)
                .sorted(Comparator.comparingDouble(path -> -path.secondsInZone() / path.sigmaS()))
                .limit(MOST_PATHS)
                .toList();
    }

    private ZoneStatus.PathChange change(PathMean path, double seconds, @Nullable PathMean before) {
        return new ZoneStatus.PathChange(
                rules.volcano().frame().location(path.source()),
                path.station(),
                seconds,
                path.residualS(),
                path.sigmaS(),
                path.events(),
                path.eventIds(),
                before == null ? Double.NaN : before.residualS(),
                before == null ? Double.NaN : before.sigmaS());
    }
}
