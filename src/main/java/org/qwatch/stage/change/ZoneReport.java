package org.qwatch.stage.change;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.qwatch.model.earth.Zone;
import org.qwatch.model.status.Indicator;
import org.qwatch.model.status.Opinion;
import org.qwatch.model.status.ZoneStatus;
import org.qwatch.model.waveform.Time;

/** Gathers the evidence behind each zone's state at one step. */
record ZoneReport(
        Monitor.Rules rules,
        SourceCells sources,
        Map<Samples.Method, Assessment> assessments,
        Collection<Contrast> window,
        List<Indicator> indicators,
        List<Estimate> inverseQp,
        List<Estimate> inverseQs) {
    private static final int MOST_PATHS = 24;
    private static final int EVENTS_PER_PATH = 3;

    ZoneStatus status(int index, long timeUs, ZoneAlarm.Decision decision, Coverage coverage) {
        Zone zone = rules.volcano().zones().get(index);
        return new ZoneStatus(
                zone.name(),
                decision.reason(),
                decision.unresolved(),
                decision.estimate().value(),
                decision.estimate().sigma(),
                decision.detectable(),
                coverage.events(),
                coverage.stations(),
                coverage.events() == 0 ? Double.NaN : Time.seconds(timeUs - coverage.newestUs()),
                coverage.lateShare(),
                new ZoneStatus.InverseQ(
                        inverseQp.get(index).value(),
                        inverseQp.get(index).sigma(),
                        inverseQs.get(index).value(),
                        inverseQs.get(index).sigma()),
                opinions(index, zone, decision.estimate()),
                paths(index));
    }

    private List<Opinion> opinions(int index, Zone zone, Estimate main) {
        double ofInterest = rules.settings().changeOfInterest();
        Function<Samples.Method, Estimate> line = method -> assessment(method).zone(index, Set.of());
        Set<String> near =
                Opinions.near(zone, rules.volcano(), rules.network().get().stations());
        List<Estimate> all = IntStream.range(0, rules.volcano().zones().size())
                .mapToObj(each -> assessment(Samples.Method.P_WAVES).zone(each, Set.of()))
                .toList();
        return List.of(
                Opinions.ofZone(Opinion.Method.S_WAVES, line.apply(Samples.Method.S_WAVES), main, ofInterest),
                Opinions.ofZone(
                        Opinion.Method.SPECTRAL_RATIO, line.apply(Samples.Method.SPECTRAL_RATIO), main, ofInterest),
                Opinions.ofZone(
                        Opinion.Method.WAVEFORM_MATCH, line.apply(Samples.Method.WAVEFORM_MATCH), main, ofInterest),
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

    private List<ZoneStatus.PathChange> paths(int zone) {
        record Placed(int cell, CellSums.Path path) {}
        Assessment p = assessment(Samples.Method.P_WAVES);
        return p.blocks().stream()
                .flatMap(block -> block.paths().stream().map(path -> new Placed(block.cell(), path)))
                .filter(placed -> placed.path().regressors()[zone] >= Coverage.LEAST_SECONDS
                        && !p.isOdd(placed.path().station()))
                .sorted(Comparator.comparingDouble(placed ->
                        -placed.path().regressors()[zone] / placed.path().sigmaMs()))
                .limit(MOST_PATHS)
                .map(placed -> new ZoneStatus.PathChange(
                        rules.volcano().frame().location(sources.centre(placed.cell())),
                        placed.path().station(),
                        placed.path().regressors()[zone],
                        placed.path().changeMs() / 1e3,
                        placed.path().sigmaMs() / 1e3,
                        placed.path().events(),
                        latestEvents(placed.cell(), placed.path().station())))
                .toList();
    }

    private List<String> latestEvents(int cell, String station) {
        List<String> ids = window.stream()
                .filter(contrast -> contrast.cell() == cell
                        && contrast.legs().stream()
                                .anyMatch(leg -> leg.station().equals(station)))
                .map(Contrast::eventId)
                .toList();
        return List.copyOf(ids.subList(Math.max(0, ids.size() - EVENTS_PER_PATH), ids.size()));
    }

    private Assessment assessment(Samples.Method method) {
        return requireNonNull(assessments.get(method));
    }
}
