package org.qwatch.validation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.numerics.Stats;
import org.qwatch.simulate.Scenario;

/** Years of constant Q, each on its own random volcano, simulated as measurements. {@code -Dyears=N} runs more. */
class FalseAlarmTest {
    private static final int YEARS = Integer.getInteger("years", 2);

    @Test
    void quietYearsBringAtMostOneAlarmInTwentyAndErrorsAreHonest(@TempDir Path directory) throws IOException {
        List<Verdicts> years = new ArrayList<>();
        for (int seed = 1; seed <= YEARS; seed++) {
            years.add(Verdicts.measured(Verdicts.plan(Scenario.QUIET, seed, 40 + 365.5, 0), directory));
        }
        long alarms = years.stream().mapToLong(Verdicts::alarms).sum();
        double[] z = years.stream()
                .flatMap(year -> year.steps().stream())
                .flatMap(step -> step.zones().stream())
                .mapToDouble(zone -> zone.change() / zone.sigma())
                .filter(Double::isFinite)
                .toArray();
        double deviation = Math.sqrt(Stats.power(z, 0, z.length));
        double normal = years.stream()
                .mapToDouble(year -> year.normalShare(Verdicts.CALDERA))
                .average()
                .orElseThrow();
        System.out.printf(
                "%d volcano-years: %d alarms, largest score %.2f of its threshold, z RMS %.2f, normal %.0f%%, %d suspects%n",
                YEARS,
                alarms,
                years.stream()
                        .mapToDouble(year -> Verdicts.nearestAlarm(year.steps()))
                        .max()
                        .orElseThrow(),
                deviation,
                100 * normal,
                years.stream().mapToInt(year -> year.suspects().size()).sum());

        assertThat(alarms).isLessThanOrEqualTo(Math.max(1, YEARS / 20));
        assertThat(deviation).isBetween(0.5, 1.2);
        assertThat(normal).isGreaterThanOrEqualTo(0.9);
    }
}
