package org.qwatch.validation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.model.status.ZoneStatus;
import org.qwatch.numerics.Stats;
import org.qwatch.simulate.Plan;
import org.qwatch.simulate.Scenario;

/**
 * The alarm's figures in docs/validation.md, from waveforms. It takes too long for every build: run it with {@code mvn test
 * -Dtest=AlarmValidation}.
 */
class AlarmValidation {
    private static final int SEEDS = Integer.getInteger("seeds", 10);

    @TempDir
    Path directory;

    private List<Verdicts> run(Scenario scenario, double size, int seeds) throws IOException {
        List<Verdicts> runs = new ArrayList<>();
        for (int seed = 1; seed <= seeds; seed++) {
            Plan usual = Plan.of(scenario, seed);
            runs.add(Verdicts.of(
                    new Plan(scenario, seed, usual.days(), usual.changeDay(), usual.eventsPerDay(), size, false, false),
                    directory));
        }
        return runs;
    }

    @Test
    void delayAgainstSize() throws IOException {
        for (double size : new double[] {0.03, 0.05, 0.02, 0.015, 0.01, 0.005}) {
            List<Verdicts> runs = run(Scenario.INTRUSION, size, size == 0.03 ? SEEDS : (SEEDS + 1) / 2);
            print("step " + size, runs);
            assertThat(runs).allMatch(run -> Double.isNaN(run.alarmDelayDays(Verdicts.NEIGHBOUR)));
            if (size == 0.03) {
                assertThat(runs)
                        .allMatch(run ->
                                run.alarmDelayDays(Verdicts.CALDERA) > 0 && run.alarmDelayDays(Verdicts.CALDERA) <= 7);
                assertThat(runs).allMatch(run -> Math.abs(run.settled() / size - 1) <= 0.3);
            }
        }
    }

    @Test
    void rampAndRecovery() throws IOException {
        List<Verdicts> ramps = run(Scenario.RAMP, 0.03, (SEEDS + 1) / 2);
        List<Verdicts> recoveries = run(Scenario.RECOVERY, 0.03, (SEEDS + 1) / 2);
        print("ramp", ramps);
        print("recovery", recoveries);
        assertThat(ramps).allMatch(run -> run.last().state() == ZoneStatus.State.ANOMALOUS);
        assertThat(recoveries)
                .allMatch(run -> run.alarmed()
                        && run.last().state() == ZoneStatus.State.NORMAL
                        && !run.last().unresolved());
    }

    @Test
    void constantQNeverAlarms() throws IOException {
        Map<Scenario, List<Verdicts>> all = new EnumMap<>(Scenario.class);
        for (Scenario scenario : EnumSet.range(Scenario.MIGRATION, Scenario.LOW_FREQUENCY)) {
            all.put(scenario, run(scenario, 0, SEEDS));
            print(scenario.label(), all.get(scenario));
        }
        all.put(Scenario.QUIET, run(Scenario.QUIET, 0, SEEDS));
        print("quiet", all.get(Scenario.QUIET));

        all.forEach((scenario, runs) -> assertThat(runs)
                .as(scenario.label())
                .noneMatch(Verdicts::alarmed)
                .allMatch(run -> run.suspects().equals(scenario == Scenario.SWAP ? Set.of("SN.GS10") : Set.of())));
        for (Scenario scenario : List.of(Scenario.QUIET, Scenario.TREMOR, Scenario.SOURCE_SHIFT)) {
            assertThat(all.get(scenario)).as(scenario.label()).allMatch(run -> run.normalShare() >= 0.8);
        }
        assertThat(all.get(Scenario.STATIONS_LOST))
                .allMatch(run -> run.from(2).stream().allMatch(zone -> zone.state() == ZoneStatus.State.UNKNOWN));
    }

    @Test
    void aSwarmInTheBaselinePeriodNeverAlarms() throws IOException {
        List<Verdicts> runs = new ArrayList<>();
        for (int seed = 1; seed <= SEEDS; seed++) {
            runs.add(Verdicts.of(new Plan(Scenario.SWARM, seed, 75, 20, 5, 0, false, false), directory));
        }
        print("early swarm", runs);
        assertThat(runs)
                .noneMatch(Verdicts::alarmed)
                .allMatch(run -> run.suspects().isEmpty());
    }

    private static void print(String name, List<Verdicts> runs) {
        double[] delays = runs.stream()
                .mapToDouble(run -> run.alarmDelayDays(Verdicts.CALDERA))
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        double[] settled = runs.stream().mapToDouble(Verdicts::settled).sorted().toArray();
        double[] z = runs.stream()
                .flatMap(run -> run.from(-10).stream())
                .mapToDouble(zone -> zone.change() / zone.sigma())
                .filter(Double::isFinite)
                .toArray();
        System.out.printf(
                Locale.ROOT,
                "%-16s alarms %d of %d (neighbour %d), days %s; estimate %.4f to %.4f; normal %.0f%% (least %.0f%%); z RMS %.2f; suspects %s%n",
                name,
                delays.length,
                runs.size(),
                runs.stream()
                        .filter(run -> !Double.isNaN(run.alarmDelayDays(Verdicts.NEIGHBOUR)))
                        .count(),
                Arrays.toString(delays),
                settled[0],
                settled[settled.length - 1],
                100 * runs.stream().mapToDouble(Verdicts::normalShare).average().orElseThrow(),
                100 * runs.stream().mapToDouble(Verdicts::normalShare).min().orElseThrow(),
                Math.sqrt(Stats.power(z, 0, z.length)),
                runs.stream()
                        .flatMap(run -> run.suspects().stream())
                        .collect(Collectors.groupingBy(station -> station, Collectors.counting())));
    }
}
