package org.qwatch.stage.change;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.UnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.Replayed;
import org.qwatch.model.earth.Point;
import org.qwatch.model.measurement.MeasuredEvent;
import org.qwatch.model.status.Indicator;
import org.qwatch.model.status.Snapshot;
import org.qwatch.model.status.ZoneStatus;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Watermark;
import org.qwatch.simulate.Plan;
import org.qwatch.simulate.Quake;
import org.qwatch.simulate.Scenario;
import org.qwatch.simulate.SierraNegra;
import org.qwatch.simulate.Simulation;
import org.qwatch.stage.Pipeline;
import org.qwatch.store.Codec;
import org.qwatch.validation.Measurements;
import org.qwatch.validation.Verdicts;

class MonitorTest {
    private static final Codec<Snapshot> SNAPSHOTS = Codec.SNAPSHOT;
    private static final Codec<ChangeState> STATES = Codec.CHANGE_STATE;

    private static Pipeline pipeline(String... sets) throws IOException {
        Path directory = Files.createDirectories(Path.of("target", "monitor-test"));
        return Replayed.pipeline(new Simulation(Plan.of(Scenario.QUIET, 1).lasting(1)).writeSetup(directory), sets);
    }

    private static Plan plan(Scenario scenario, double days) {
        return Plan.of(scenario, 3).lasting(days);
    }

    private static ZoneStatus caldera(List<Snapshot> steps, double day) {
        return steps.stream()
                .filter(step -> step.timeUs() == Plan.START_US + (long) (day * Time.DAY))
                .findFirst()
                .orElseThrow()
                .zones()
                .get(0);
    }

    private static double day(Quake quake) {
        return (quake.originUs() - Plan.START_US) / (double) Time.DAY;
    }

    private static Quake moved(Quake quake, Point source) {
        return new Quake(quake.number(), quake.originUs(), source, quake.magnitude(), quake.cornerHz(), 0, 0, 0, 0);
    }

    private static Indicator indicator(Snapshot step, Indicator.Quantity quantity) {
        return step.indicators().stream()
                .filter(indicator -> indicator.quantity() == quantity)
                .findFirst()
                .orElseThrow();
    }

    @Property(tries = 2, seed = "5")
    void aMonitorRestoredAtAnyMomentGivesTheSameStepsInAnyOrderOfArrival(@ForAll long seed) throws IOException {
        Pipeline pipeline = pipeline("monitor.baseline=8d", "monitor.window=3d", "grid.cell-km=2");
        List<MeasuredEvent> measuredEvents =
                Measurements.of(new Plan(Scenario.INTRUSION, seed, 20, 12, 10, 0.04, false, false));
        List<MeasuredEvent> jumbled = new ArrayList<>(measuredEvents);
        Random random = new Random(seed);
        for (int from = 0; from + 5 <= jumbled.size(); from += 5) {
            Collections.shuffle(jumbled.subList(from, from + 5), random);
        }
        List<Snapshot> restored = new ArrayList<>();
        Monitor monitor = pipeline.monitor(null);
        for (MeasuredEvent measuredEvent : jumbled) {
            restored.addAll(monitor.accept(measuredEvent));
            if (random.nextInt(4) == 0) {
                monitor = pipeline.monitor(STATES.decode(STATES.encode(monitor.state())));
            }
        }

        assertThat(restored)
                .hasSizeGreaterThan(40)
                .anyMatch(step -> step.zones().get(0).state() == ZoneStatus.State.ANOMALOUS);
        assertThat(restored.stream().map(SNAPSHOTS::encode))
                .containsExactlyElementsOf(Measurements.monitor(pipeline, measuredEvents).stream()
                        .map(SNAPSHOTS::encode)
                        .toList());
    }

    @Test
    void aPauseInTheFeedGivesAProvisionalStepAndLeavesNoMark() throws IOException {
        Pipeline pipeline = pipeline("monitor.baseline=5d", "grid.cell-km=2");
        List<MeasuredEvent> measuredEvents = Measurements.of(plan(Scenario.QUIET, 10));
        List<MeasuredEvent> paused = measuredEvents.stream()
                .map(measuredEvent -> new MeasuredEvent(
                        measuredEvent.sequence(),
                        new Watermark(Plan.START_US, measuredEvent.progress().throughUs(), true),
                        List.of(),
                        List.of(),
                        measuredEvent.measurement()))
                .toList();
        List<Snapshot> steps = Measurements.monitor(pipeline, paused);

        assertThat(steps).anyMatch(Snapshot::provisional);
        assertThat(steps.stream().filter(step -> !step.provisional()).map(SNAPSHOTS::encode))
                .containsExactlyElementsOf(Measurements.monitor(pipeline, measuredEvents).stream()
                        .map(SNAPSHOTS::encode)
                        .toList());
    }

    @Test
    void anAlarmFollowedBySilenceIsUnknownAndUnresolved() throws IOException {
        List<Snapshot> steps = Measurements.monitor(
                pipeline("grid.cell-km=2"),
                Measurements.of(plan(Scenario.INTRUSION, 90), quake -> day(quake) < 64 ? quake : null));

        assertThat(caldera(steps, 39).reason()).isEqualTo(ZoneStatus.Reason.BUILDING_BASELINE);
        assertThat(caldera(steps, 49).reason()).isEqualTo(ZoneStatus.Reason.NO_CHANGE);
        assertThat(caldera(steps, 64).reason()).isEqualTo(ZoneStatus.Reason.INCREASE);
        assertThat(caldera(steps, 90).reason()).isEqualTo(ZoneStatus.Reason.NO_EVENTS);
        assertThat(caldera(steps, 90).change()).isNaN();
        assertThat(steps)
                .filteredOn(step -> step.timeUs() > Plan.START_US + 52 * Time.DAY)
                .allMatch(step ->
                        step.zones().get(0).unresolved() && step.zones().get(0).state() != ZoneStatus.State.NORMAL);
    }

    @Test
    void aFallInAttenuationAlarmsToo() throws IOException {
        List<Snapshot> steps = Measurements.monitor(
                pipeline("grid.cell-km=2", "monitor.baseline={from: 2024-02-20T00:00:00Z, to: 2024-03-11T00:00:00Z}"),
                Measurements.of(plan(Scenario.RECOVERY, 85)));

        assertThat(caldera(steps, 85).reason()).isEqualTo(ZoneStatus.Reason.DECREASE);
        assertThat(caldera(steps, 85).change()).isCloseTo(-0.03, withinPercentage(30));
    }

    @Test
    void pathsFirstSeenDuringAChangeDoNotAbsorbIt() throws IOException {
        // From day 60 the earthquakes move 2 km down, more of them each day, until most paths are new.
        UnaryOperator<Quake> sinking = quake -> (quake.number() % 10) / 10.0 >= (day(quake) - 60) / 60
                ? quake
                : moved(quake, quake.source().plus(0, 0, 2));
        ZoneStatus last = caldera(
                Measurements.monitor(
                        pipeline("grid.cell-km=2", "monitor.source-radius-km=0.7"),
                        Measurements.of(plan(Scenario.RAMP, 140), sinking)),
                140);

        assertThat(last.lateBaselineShare()).isGreaterThan(0.6);
        assertThat(last.change()).isCloseTo(0.03, withinPercentage(35));
        assertThat(last.state()).isNotEqualTo(ZoneStatus.State.NORMAL);
    }

    @Test
    void anIntrusionThatBringsItsOwnEarthquakesAndEndsTheOldOnesAlarmsAndStaysUp(@TempDir Path directory)
            throws IOException {
        Plan plan = Verdicts.plan(Scenario.INTRUSION, 3, 75, 0.03);
        List<Snapshot> steps =
                Measurements.monitor(Verdicts.pipeline(plan, directory), Measurements.of(plan, movingTo(1.2, 6)));
        ZoneStatus last = caldera(steps, 75);

        assertThat(last.lateBaselineShare()).isGreaterThan(0.6);
        assertThat(last.change()).isCloseTo(0.03, withinPercentage(25));
        assertThat(Verdicts.of(plan, steps).from(4)).allMatch(zone -> zone.state() == ZoneStatus.State.ANOMALOUS);
        assertThat(indicator(steps.get(steps.size() - 1), Indicator.Quantity.CENTROID_SHIFT_KM)
                        .current())
                .isBetween(1.5, 3.0);
    }

    @Test
    void earthquakesThatMoveToWhereOneStationAloneSeesTheZoneEndItsNormal() throws IOException {
        Plan plan = plan(Scenario.INTRUSION, 65);
        Verdicts verdicts = Verdicts.of(
                plan, Measurements.monitor(pipeline("grid.cell-km=5"), Measurements.of(plan, movingTo(2.5, 8))));

        assertThat(verdicts.from(6)).noneMatch(zone -> zone.state() == ZoneStatus.State.NORMAL);
    }

    /** From the day of the change, every earthquake comes from one of four places that had none. */
    private static UnaryOperator<Quake> movingTo(double km, double depthKm) {
        return quake -> day(quake) < 50
                ? quake
                : moved(
                        quake,
                        new Point(km * (quake.number() % 2 * 2 - 1), km * (quake.number() / 2 % 2 * 2 - 1), depthKm));
    }

    @Test
    void aChangeOfStateIsPublishedAtTheEventThatMakesIt() throws IOException {
        Monitor monitor = pipeline("grid.cell-km=5").monitor(null);
        for (MeasuredEvent event : Measurements.of(plan(Scenario.INTRUSION, 55))) {
            for (Snapshot step : monitor.accept(event)) {
                if (step.zones().get(0).state() == ZoneStatus.State.ANOMALOUS) {
                    assertThat(step.timeUs()).isEqualTo(event.progress().throughUs());
                    assertThat(step.zones().get(0).score().onsetUs())
                            .isCloseTo(Plan.START_US + 50 * Time.DAY, within(Time.DAY));
                    assertThat(step.zones().get(0).paths()).anyMatch(path -> path.changeS() > path.beforeS() + 0.01);
                    return;
                }
            }
        }
        fail("no alarm");
    }

    @Test
    void aChangeOutsideTheZonesIsChargedToTheScanAlone(@TempDir Path directory) throws IOException {
        Verdicts verdicts = Verdicts.measured(Verdicts.plan(Scenario.FLANK, 2, 62, 0.04), directory);

        assertThat(verdicts.alarmsAlone(Verdicts.SCAN, 7)).isTrue();
        assertThat(verdicts.scanMissKm()).isLessThan(3);
    }

    @Test
    void aVolcanoWithoutEarthquakesInItsBaselineIsNeverNormal(@TempDir Path directory) throws IOException {
        Verdicts verdicts = Verdicts.measured(
                Verdicts.plan(Scenario.AWAKENING, 2, 80, 0.03), directory, "monitor.change-of-interest=0.03");

        assertThat(verdicts.steps())
                .flatMap(Snapshot::zonesAndScan)
                .noneMatch(zone -> zone.state() == ZoneStatus.State.NORMAL);
        assertThat(verdicts.last().reason()).isEqualTo(ZoneStatus.Reason.NO_BASELINE);
    }

    @Test
    void theLossOfAStationThatTheZoneDoesNotNeedIsNotGivenAsTheReason() throws IOException {
        List<Snapshot> steps = Measurements.monitor(
                pipeline("grid.cell-km=5", "monitor.change-of-interest=0.003"),
                Measurements.of(
                        plan(Scenario.QUIET, 60),
                        quake -> quake,
                        path -> day(path.quake()) > 50 && path.station().equals("SN.GS10")));

        assertThat(caldera(steps, 60).reason()).isEqualTo(ZoneStatus.Reason.WEAK_COVERAGE);
    }

    @Test
    void stationsThatRecordButAreNoLongerMeasuredDoNotCountAsWatching() throws IOException {
        Set<String> over = Set.of("GS15", "GS09", "GS10", "GS17", "GS13", "GS16");
        Pipeline pipeline = pipeline("grid.cell-km=2");
        List<MeasuredEvent> measuredEvents = Measurements.of(
                plan(Scenario.QUIET, 60),
                quake -> quake,
                path -> day(path.quake()) > 50 && over.contains(path.station().substring(3)));
        List<Snapshot> steps = Measurements.monitor(pipeline, measuredEvents);
        assertThat(caldera(steps, 50).state()).isEqualTo(ZoneStatus.State.NORMAL);
        assertThat(caldera(steps, 55.5).reason()).isEqualTo(ZoneStatus.Reason.STATIONS_LOST);
    }

    @Test
    void anAlarmClearsWhenTheChangeIsGone() throws IOException {
        List<Snapshot> steps =
                Measurements.monitor(pipeline("grid.cell-km=2"), Measurements.of(plan(Scenario.RECOVERY, 90)));
        assertThat(caldera(steps, 70).state()).isEqualTo(ZoneStatus.State.ANOMALOUS);
        assertThat(caldera(steps, 90).state()).isEqualTo(ZoneStatus.State.NORMAL);
        assertThat(caldera(steps, 90).unresolved()).isFalse();
    }

    @Test
    void aZoneInsideAnotherShowsItsOwnWholeChange() throws IOException {
        String axis = "latitude: %s, longitude: %s, top-km: 0, bottom-km: 3"
                .formatted(SierraNegra.FRAME.latitude(), SierraNegra.FRAME.longitude());
        Pipeline pipeline = pipeline(
                "grid.cell-km=2",
                "zones=[{name: core, radius-km: 1.2, %s}, {name: whole, radius-km: 2, %s}]".formatted(axis, axis));
        List<Snapshot> steps = Measurements.monitor(pipeline, Measurements.of(plan(Scenario.INTRUSION, 65)));
        assertThat(steps.get(steps.size() - 1).zones())
                .allSatisfy(zone -> assertThat(zone.change()).isCloseTo(0.03, withinPercentage(35)));
    }

    @Test
    void aSwarmDoesNotShrinkTheErrorBelowWhatItsPathsSupport() throws IOException {
        Pipeline pipeline = pipeline("grid.cell-km=2");
        ZoneStatus quiet = caldera(Measurements.monitor(pipeline, Measurements.of(plan(Scenario.QUIET, 51.5))), 51.5);
        ZoneStatus swarm = caldera(Measurements.monitor(pipeline, Measurements.of(plan(Scenario.SWARM, 51.5))), 51.5);

        assertThat(swarm.events()).isGreaterThan(10 * quiet.events());
        assertThat(swarm.sigma()).isGreaterThan(0.7 * quiet.sigma());
    }

    @Test
    void theMapPutsTheChangeUnderTheCalderaAndKeepsInverseQPositive() throws IOException {
        Pipeline pipeline = pipeline();
        List<Snapshot> steps = Measurements.monitor(pipeline, Measurements.of(plan(Scenario.INTRUSION, 62)));
        List<Snapshot.Cell> cells = steps.get(steps.size() - 1).cells();
        List<Snapshot.Cell> strongest = cells.stream()
                .filter(cell -> !Double.isNaN(cell.inverseQChange()))
                .sorted(Comparator.comparingDouble(cell -> -cell.inverseQChange()))
                .limit(10)
                .toList();
        Snapshot.Cell peak = strongest.get(0);

        assertThat(strongest)
                .filteredOn(cell ->
                        SierraNegra.CALDERA.contains(pipeline.volcano().grid().centre(cell.index())))
                .hasSizeGreaterThanOrEqualTo(8);
        assertThat(peak.inverseQChange()).isBetween(0.005, 0.04);
        assertThat(cells).noneMatch(cell -> cell.inverseQ() < 0);
    }

    @Test
    void stateStopsGrowing() throws IOException {
        Monitor monitor = pipeline("grid.cell-km=5").monitor(null);
        List<Integer> sizes = new ArrayList<>();
        for (MeasuredEvent measuredEvent : Measurements.of(plan(Scenario.QUIET, 240))) {
            monitor.accept(measuredEvent).stream()
                    .filter(step -> (step.timeUs() - Plan.START_US) % (120 * Time.DAY) == 0)
                    .forEach(step -> sizes.add(STATES.encode(monitor.state()).length));
        }
        assertThat(sizes).hasSize(2);
        assertThat(sizes.get(1)).isLessThan(sizes.get(0) * 13 / 10);
    }
}
