package org.qwatch.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.qwatch.Replayed;
import org.qwatch.model.measurement.MeasuredEvent;
import org.qwatch.model.status.Indicator;
import org.qwatch.model.status.Repeating;
import org.qwatch.model.status.Snapshot;
import org.qwatch.numerics.Stats;
import org.qwatch.simulate.Plan;
import org.qwatch.simulate.Scenario;
import org.qwatch.simulate.Simulation;
import org.qwatch.stage.Pipeline;
import org.qwatch.stage.change.Monitor;
import org.qwatch.store.Codec;

/** One random volcano on which most earthquakes repeat. {@link AlarmValidation} runs more. */
class FamilyAlarmTest {
    static final String[] STEADY_STATIONS = {"grid.cell-km=5", "monitor.drift-s=0.0005"};

    @TempDir
    Path directory;

    @Test
    void aSmallStepAlarmsInThreeDaysAlsoInAMonitorThatIsRestored() throws IOException {
        Plan plan = Verdicts.plan(Scenario.FAMILIES, 3, 54, 0.006);
        Replayed replayed = Replayed.of(new Simulation(plan), directory, STEADY_STATIONS);
        assertThat(Verdicts.of(plan, replayed.snapshots()).alarmsAlone(Verdicts.CALDERA, 3))
                .isTrue();
        assertThat(replayed.last().repeating().living())
                .filteredOn(family -> family.events() > 15)
                .hasSize(6);

        Pipeline pipeline = Verdicts.pipeline(plan, directory, STEADY_STATIONS[1]);
        Monitor monitor = pipeline.monitor(null);
        List<Snapshot> restored = new ArrayList<>();
        for (MeasuredEvent event : replayed.measuredEvents()) {
            restored.addAll(monitor.accept(Codec.MEASURED_EVENT.decode(Codec.MEASURED_EVENT.encode(event))));
            if (event.sequence() % 60 == 0) {
                monitor = pipeline.monitor(Codec.CHANGE_STATE.decode(Codec.CHANGE_STATE.encode(monitor.state())));
            }
        }
        assertThat(restored.stream().map(Codec.SNAPSHOT::encode))
                .containsExactlyElementsOf(replayed.snapshots().stream()
                        .map(Codec.SNAPSHOT::encode)
                        .toList());
    }

    @ParameterizedTest
    @EnumSource(names = {"FAMILY_DRIFT", "FAMILY_CORNERS"})
    void aFamilyThatChangesRaisesNothing(Scenario scenario) throws IOException {
        assertThat(Verdicts.of(Verdicts.plan(scenario, 2, 72, 0), directory, STEADY_STATIONS)
                        .alarmed())
                .isFalse();
    }

    @Test
    void aChangeOfVelocityIsMeasuredAndFakesNoAttenuation() throws IOException {
        Plan plan = Verdicts.plan(Scenario.FAMILY_VELOCITY, 2, 65, 0);
        Replayed replayed = Replayed.of(new Simulation(plan), directory, STEADY_STATIONS);
        ToDoubleFunction<Function<Repeating.Repeat, Repeating.Change>> step =
                quantity -> step(replayed, plan, quantity);
        System.out.printf(
                "0.2%% slower: dv/v %.4f%%, t* %.2f ms direct and %.2f ms long%n",
                100 * step.applyAsDouble(Repeating.Repeat::dvOverV),
                1e3 * step.applyAsDouble(Repeating.Repeat::directS),
                1e3 * step.applyAsDouble(Repeating.Repeat::longS));

        assertThat(step.applyAsDouble(Repeating.Repeat::dvOverV)).isCloseTo(-0.002, within(0.0003));
        assertThat(step.applyAsDouble(Repeating.Repeat::directS)).isCloseTo(0, within(0.001));
        assertThat(step.applyAsDouble(Repeating.Repeat::longS)).isCloseTo(0, within(0.001));
        assertThat(replayed.last().indicators())
                .filteredOn(each -> each.quantity() == Indicator.Quantity.DV_OVER_V)
                .hasSize(10)
                .allSatisfy(each -> assertThat(each.change()).isCloseTo(-0.002, within(0.0003)));
        assertThat(Verdicts.of(plan, replayed.snapshots()).alarmed()).isFalse();
    }

    /** Returns the mean after the change less that before, for each family and station, and the median of those. */
    private static double step(Replayed replayed, Plan plan, Function<Repeating.Repeat, Repeating.Change> quantity) {
        return Stats.median(
                replayed.repeats().stream()
                        .filter(repeat -> quantity.apply(repeat).isKnown())
                        .collect(Collectors.groupingBy(
                                repeat -> repeat.familyId() + repeat.station(),
                                Collectors.groupingBy(
                                        repeat -> plan.daysChanged(repeat.originUs()) >= 0,
                                        Collectors.averagingDouble(
                                                repeat -> quantity.apply(repeat).value()))))
                        .values(),
                means -> means.getOrDefault(true, Double.NaN) - means.getOrDefault(false, Double.NaN));
    }
}
