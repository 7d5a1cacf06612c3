package org.qwatch.validation;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qwatch.Replayed;
import org.qwatch.model.earth.Point;
import org.qwatch.model.status.Snapshot;
import org.qwatch.model.status.StationStatus;
import org.qwatch.model.status.ZoneStatus;
import org.qwatch.model.waveform.Time;
import org.qwatch.simulate.Plan;
import org.qwatch.simulate.Scenario;
import org.qwatch.simulate.SierraNegra;
import org.qwatch.simulate.Simulation;
import org.qwatch.stage.Pipeline;

/** What the monitor said of a simulated scenario, from the end of the baseline on. */
public record Verdicts(Plan plan, List<Snapshot> steps) {
    public static final int CALDERA = 0;
    public static final int NEIGHBOUR = 1;
    public static final int SCAN = 2;

    /** Returns a scenario's usual plan on a random volcano, with verticals only. */
    public static Plan plan(Scenario scenario, long seed) {
        Plan usual = Plan.of(scenario, seed);
        return plan(scenario, seed, usual.days(), usual.size());
    }

    public static Plan plan(Scenario scenario, long seed, double days, double size) {
        Plan usual = Plan.of(scenario, seed);
        return new Plan(scenario, seed, days, usual.changeDay(), usual.eventsPerDay(), size, false, false, true);
    }

    /** Simulates the measurements directly. The map plays no part in an alarm, so coarse cells save time. */
    public static Verdicts measured(Plan plan, Path directory, String... sets) throws IOException {
        return of(plan, Measurements.monitor(pipeline(plan, directory, sets), Measurements.of(plan)));
    }

    public static Pipeline pipeline(Plan plan, Path directory, String... sets) throws IOException {
        return Replayed.pipeline(
                new Simulation(plan.lasting(1)).writeSetup(directory),
                Stream.concat(Stream.of("grid.cell-km=5"), Stream.of(sets)).toArray(String[]::new));
    }

    static Verdicts of(Plan plan, Path directory, String... sets) throws IOException {
        return of(plan, Replayed.of(new Simulation(plan), directory, sets).snapshots());
    }

    public static Verdicts of(Plan plan, List<Snapshot> snapshots) {
        return new Verdicts(
                plan,
                snapshots.stream()
                        .filter(step -> step.timeUs() > step.baselineToUs())
                        .toList());
    }

    /** Returns the days from the change to a first alarm, negative if it came before, NaN if never. */
    public double alarmDelayDays(int target) {
        return steps.stream()
                .filter(step -> state(step, target) == ZoneStatus.State.ANOMALOUS)
                .mapToDouble(step -> plan.daysChanged(step.timeUs()))
                .findFirst()
                .orElse(Double.NaN);
    }

    public boolean alarmed(int target) {
        return !Double.isNaN(alarmDelayDays(target));
    }

    /** Whether a target alarmed within some days after the change, and no other ever did. */
    public boolean alarmsAlone(int target, double days) {
        return alarmDelayDays(target) >= 0
                && alarmDelayDays(target) <= days
                && IntStream.rangeClosed(0, SCAN).noneMatch(other -> other != target && alarmed(other));
    }

    public boolean alarmed() {
        return alarmed(CALDERA) || alarmed(NEIGHBOUR) || alarmed(SCAN);
    }

    /** Counts the times that any alarm rose. */
    long alarms() {
        return IntStream.rangeClosed(0, SCAN)
                .mapToLong(target -> IntStream.range(0, steps.size())
                        .filter(i -> state(steps.get(i), target) == ZoneStatus.State.ANOMALOUS
                                && (i == 0 || state(steps.get(i - 1), target) != ZoneStatus.State.ANOMALOUS))
                        .count())
                .sum();
    }

    /** Of the regular steps. */
    public double normalShare(int target) {
        return steps.stream()
                .filter(step -> step.timeUs() % (12 * Time.HOUR) == 0)
                .mapToDouble(step -> state(step, target) == ZoneStatus.State.NORMAL ? 1 : 0)
                .average()
                .orElseThrow();
    }

    /** Returns the highest score of any zone or the scan, as a share of its threshold. */
    static double nearestAlarm(List<Snapshot> steps) {
        return steps.stream()
                .flatMap(step -> step.zonesAndScan().stream())
                .mapToDouble(zone -> zone.score().peak() / zone.score().threshold())
                .filter(Double::isFinite)
                .max()
                .orElse(0);
    }

    /** Returns the caldera's statuses from some days after the change. */
    public List<ZoneStatus> from(double days) {
        return steps.stream()
                .filter(step -> plan.daysChanged(step.timeUs()) >= days)
                .map(step -> step.zones().get(CALDERA))
                .toList();
    }

    /** Returns the caldera at the last step up to some days after the change. */
    public ZoneStatus at(double days) {
        return steps.stream()
                .filter(step -> plan.daysChanged(step.timeUs()) <= days)
                .reduce((first, second) -> second)
                .orElseThrow()
                .zones()
                .get(CALDERA);
    }

    /** Returns the mean estimate once the window lies wholly after the change. */
    public double settled() {
        return from(10).stream().mapToDouble(ZoneStatus::change).average().orElse(Double.NaN);
    }

    /** Returns how far from the body the scan's region lay when it first alarmed, or NaN. */
    public double scanMissKm() {
        Point body = new Simulation(plan.lasting(1)).edifice().middleOfBody();
        return steps.stream()
                .filter(step -> state(step, SCAN) == ZoneStatus.State.ANOMALOUS)
                .mapToDouble(
                        step -> SierraNegra.FRAME.point(step.scan().centre()).distanceKm(body))
                .findFirst()
                .orElse(Double.NaN);
    }

    public Set<String> suspects() {
        return steps.stream()
                .flatMap(step -> step.stations().stream())
                .filter(station -> station.state() == StationStatus.State.SUSPECT)
                .map(StationStatus::station)
                .collect(Collectors.toCollection(TreeSet::new));
    }

    public ZoneStatus last() {
        return steps.get(steps.size() - 1).zones().get(CALDERA);
    }

    private static ZoneStatus.State state(Snapshot step, int target) {
        return step.zonesAndScan().get(target).state();
    }
}
