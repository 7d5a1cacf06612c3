package org.qwatch.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qwatch.validation.Verdicts.CALDERA;
import static org.qwatch.validation.Verdicts.NEIGHBOUR;
import static org.qwatch.validation.Verdicts.SCAN;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.qwatch.model.status.ZoneStatus;
import org.qwatch.simulate.Scenario;

/**
 * The alarm's figures in docs/validation.md, from waveforms, on a random volcano for each seed. It takes too long for every
 * build: run it with {@code mvn test -Dtest=AlarmValidation}.
 */
class AlarmValidation {
    private static final int SEEDS = Integer.getInteger("seeds", 10);

    @TempDir
    Path directory;

    private List<Verdicts> run(Scenario scenario, double days, double size) throws IOException {
        List<Verdicts> runs = new ArrayList<>();
        for (int seed = 1; seed <= SEEDS; seed++) {
            runs.add(Verdicts.of(
                    Verdicts.plan(scenario, seed, days, size),
                    directory,
                    scenario.name().startsWith("FAMIL")
                            ? FamilyAlarmTest.STEADY_STATIONS
                            : new String[] {"grid.cell-km=5"}));
        }
        int target = scenario == Scenario.FLANK ? SCAN : CALDERA;
        System.out.printf(
                "%s %s%n  days %s%n  settled %s%n  normal %s%n  nearest alarm %s%n  suspects %s%n",
                scenario.label(),
                size,
                list(runs, run -> run.alarmDelayDays(target)),
                list(runs, target == SCAN ? Verdicts::scanMissKm : run -> run.settled() / size),
                list(runs, run -> run.normalShare(CALDERA)),
                list(runs, run -> Verdicts.nearestAlarm(run.steps())),
                runs.stream().map(Verdicts::suspects).toList());
        return runs;
    }

    private static String list(List<Verdicts> runs, ToDoubleFunction<Verdicts> figure) {
        return runs.stream()
                .mapToDouble(figure)
                .sorted()
                .mapToObj(value -> String.format(Locale.ROOT, "%.3f", value))
                .collect(Collectors.joining(" "));
    }

    private static void nineInTen(List<Verdicts> runs, Predicate<Verdicts> test) {
        assertThat(runs.stream().filter(test).count()).isGreaterThanOrEqualTo(Math.round(0.9 * SEEDS));
    }

    @Test
    void aStepAlarmsFromNormalAndSettles() throws IOException {
        nineInTen(
                run(Scenario.INTRUSION, 75, 0.03),
                run -> run.alarmsAlone(CALDERA, 1.5)
                        && run.at(0).state() == ZoneStatus.State.NORMAL
                        && Math.abs(run.settled() / 0.03 - 1) <= 0.25);
    }

    @Test
    void aStepWithASwarmAlarmsInHalfAnHour() throws IOException {
        nineInTen(run(Scenario.CRISIS, 53, 0.03), run -> run.alarmsAlone(CALDERA, 0.5 / 24));
    }

    @Test
    void earthquakesThatClimbIntoTheBodyKeepItsAlarmUp() throws IOException {
        nineInTen(
                run(Scenario.CLIMB, 75, 0.03),
                run -> run.alarmsAlone(CALDERA, 2) && run.last().state() == ZoneStatus.State.ANOMALOUS);
    }

    @Test
    void aBodyAroundTheSourcesAlarms() throws IOException {
        nineInTen(run(Scenario.SURROUNDED, 75, 0.03), run -> run.alarmsAlone(CALDERA, 3));
    }

    @Test
    void aBodyOnAFlankIsFoundByTheScan() throws IOException {
        nineInTen(run(Scenario.FLANK, 75, 0.04), run -> run.alarmsAlone(SCAN, 7) && run.scanMissKm() <= 3);
    }

    @Test
    void aSmallStepAndASlowRampAreSeen() throws IOException {
        List<Verdicts> steps = run(Scenario.INTRUSION, 75, 0.01);
        nineInTen(run(Scenario.SLOW_RAMP, 110, 0.03), run -> run.alarmsAlone(CALDERA, 60));
        nineInTen(steps, run -> run.alarmsAlone(CALDERA, 20));
    }

    @Test
    void familiesShowATenthOfQInThreeDays() throws IOException {
        nineInTen(run(Scenario.FAMILIES, 75, 0.006), run -> run.alarmsAlone(CALDERA, 3));
    }

    @Test
    void aChangeThatGoesIsCleared() throws IOException {
        nineInTen(
                run(Scenario.RECOVERY, 90, 0.03),
                run -> run.alarmsAlone(CALDERA, 1.5) && run.last().state() == ZoneStatus.State.NORMAL);
    }

    @Test
    void aVolcanoThatWakesIsNeverNormal() throws IOException {
        assertThat(run(Scenario.AWAKENING, 75, 0.03))
                .allMatch(run -> run.normalShare(CALDERA) + run.normalShare(NEIGHBOUR) + run.normalShare(SCAN) == 0);
    }

    @ParameterizedTest
    @EnumSource(
            mode = EnumSource.Mode.EXCLUDE,
            names = {"INTRUSION", "RAMP", "SLOW_RAMP", "RECOVERY", "FLANK", "AWAKENING", "CLEAN", "CODA", "DEMO"})
    void constantQNeverAlarms(Scenario scenario) throws IOException {
        assertThat(run(scenario, scenario == Scenario.CRISIS ? 53 : 75, 0)).noneMatch(Verdicts::alarmed);
    }
}
