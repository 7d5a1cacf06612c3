package org.qwatch.validation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.Replayed;
import org.qwatch.model.status.Snapshot;
import org.qwatch.model.status.ZoneStatus;
import org.qwatch.numerics.Stats;
import org.qwatch.simulate.Plan;
import org.qwatch.simulate.Scenario;
import org.qwatch.simulate.Simulation;
import org.qwatch.stage.Pipeline;

/** Twenty zone-years of constant Q, simulated as measurements. */
class FalseAlarmTest {
    @Test
    void twentyZoneYearsBringAtMostOneAlarmAndErrorsAreHonest(@TempDir Path directory) throws IOException {
        int alarms = 0;
        List<ZoneStatus> all = new ArrayList<>();
        for (int seed = 1; seed <= 10; seed++) {
            Plan plan = Plan.of(Scenario.QUIET, seed).lasting(40 + 365.5);
            // The map plays no part in an alarm, so coarse cells save time.
            Pipeline pipeline =
                    Replayed.pipeline(new Simulation(plan.lasting(1)).writeSetup(directory), "grid.cell-km=5");
            List<Snapshot> steps = Verdicts.of(plan, Measurements.monitor(pipeline, Measurements.of(plan)))
                    .steps();
            for (int zone = 0; zone < 2; zone++) {
                boolean alarming = false;
                for (Snapshot step : steps) {
                    boolean now = step.zones().get(zone).state() == ZoneStatus.State.ANOMALOUS;
                    alarms += now && !alarming ? 1 : 0;
                    alarming = now;
                    all.add(step.zones().get(zone));
                }
            }
        }
        double[] z = all.stream()
                .mapToDouble(zone -> zone.change() / zone.sigma())
                .filter(Double::isFinite)
                .toArray();
        double deviation = Math.sqrt(Stats.power(z, 0, z.length));
        double normal = all.stream()
                        .filter(zone -> zone.state() == ZoneStatus.State.NORMAL)
                        .count()
                / (double) all.size();
        System.out.printf(
                "%.1f zone-years: %d alarms, z RMS %.2f, normal %.0f%%%n",
                all.size() / 730.5, alarms, deviation, 100 * normal);

        assertThat(alarms).isLessThanOrEqualTo(1);
        assertThat(deviation).isBetween(0.5, 1.2);
        assertThat(normal).isGreaterThanOrEqualTo(0.8);
    }
}
