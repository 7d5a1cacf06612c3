package org.qwatch.validation;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.qwatch.Replayed;
import org.qwatch.model.status.Snapshot;
import org.qwatch.model.status.StationStatus;
import org.qwatch.model.status.ZoneStatus;
import org.qwatch.simulate.Plan;
import org.qwatch.simulate.Simulation;

/** What the monitor said of a simulated scenario, from the end of the baseline on. */
record Verdicts(Plan plan, List<Snapshot> steps) {
    static final int CALDERA = 0;
    static final int NEIGHBOUR = 1;

    static Verdicts of(Plan plan, Path directory, String... sets) throws IOException {
        return of(plan, Replayed.of(new Simulation(plan), directory, sets).snapshots());
    }

    static Verdicts of(Plan plan, List<Snapshot> snapshots) {
        return new Verdicts(
                plan,
                snapshots.stream()
                        .filter(step -> step.timeUs() > step.baselineToUs())
                        .toList());
    }

    /** Returns the days from the change to a zone's first alarm, negative if it came before, NaN if never. */
    double alarmDelayDays(int zone) {
        return steps.stream()
                .filter(step -> step.zones().get(zone).state() == ZoneStatus.State.ANOMALOUS)
                .mapToDouble(step -> plan.daysChanged(step.timeUs()))
                .findFirst()
                .orElse(Double.NaN);
    }

    boolean alarmed() {
        return !Double.isNaN(alarmDelayDays(CALDERA)) || !Double.isNaN(alarmDelayDays(NEIGHBOUR));
    }

    double normalShare() {
        return steps.stream()
                        .filter(step -> step.zones().get(CALDERA).state() == ZoneStatus.State.NORMAL)
                        .count()
                / (double) steps.size();
    }

    /** Returns the caldera's statuses from some days after the change. */
    List<ZoneStatus> from(double days) {
        return steps.stream()
                .filter(step -> plan.daysChanged(step.timeUs()) >= days)
                .map(step -> step.zones().get(CALDERA))
                .toList();
    }

    /** Returns the mean estimate once the window lies wholly after the change. */
    double settled() {
        return from(10).stream().mapToDouble(ZoneStatus::change).average().orElseThrow();
    }

    Set<String> suspects() {
        return steps.stream()
                .flatMap(step -> step.stations().stream())
                .filter(station -> station.state() == StationStatus.State.SUSPECT)
                .map(StationStatus::station)
                .collect(Collectors.toCollection(TreeSet::new));
    }

    ZoneStatus last() {
        return steps.get(steps.size() - 1).zones().get(CALDERA);
    }
}
