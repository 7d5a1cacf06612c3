package org.qwatch.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.qwatch.Replayed;
import org.qwatch.model.network.ChannelEpoch;
import org.qwatch.model.network.Network;
import org.qwatch.model.status.Indicator;
import org.qwatch.model.status.Opinion;
import org.qwatch.model.status.Snapshot;
import org.qwatch.model.status.ZoneStatus;
import org.qwatch.simulate.Plan;
import org.qwatch.simulate.Scenario;
import org.qwatch.simulate.SierraNegra;
import org.qwatch.simulate.Simulation;
import org.qwatch.stage.Pipeline;

/** One seed of the scenarios that matter most, from waveforms. {@link AlarmValidation} runs them all, ten times. */
class AlarmTest {
    @TempDir
    Path directory;

    /** Vertical components and a change soon after the window has filled keep this quick. */
    private Verdicts run(Scenario scenario) throws IOException {
        return Verdicts.of(new Plan(scenario, 2, 64, 50, 5, 0.03, false, false), directory);
    }

    @Test
    void anIntrusionAlarmsInItsOwnZoneAndShowsInTheOtherEstimators() throws IOException {
        Verdicts verdicts = Verdicts.of(Plan.of(Scenario.INTRUSION, 2).lasting(64), directory);

        assertThat(verdicts.alarmDelayDays(Verdicts.CALDERA)).isBetween(0.0, 7.0);
        assertThat(verdicts.alarmDelayDays(Verdicts.NEIGHBOUR)).isNaN();
        assertThat(verdicts.settled()).isCloseTo(0.03, withinPercentage(30));
        assertThat(verdicts.suspects()).isEmpty();
        assertThat(verdicts.last().opinions().subList(0, 3))
                .allMatch(opinion -> opinion.verdict() == Opinion.Verdict.AGREES && opinion.change() > 0.015);
        assertThat(verdicts.last().opinions().get(0).change()).as("1/Qs").isCloseTo(0.039, withinPercentage(30));
        ZoneStatus.InverseQ inverseQ = verdicts.last().inverseQ();
        assertThat(verdicts.last().opinions().get(4))
                .as("coda-normalised amplitudes")
                .matches(opinion -> opinion.verdict() == Opinion.Verdict.AGREES && opinion.change() > 0.2);
        assertThat(inverseQ.p()).isCloseTo(SierraNegra.BACKGROUND_INVERSE_Q + 0.03, within(3 * inverseQ.pSigma()));
        assertThat(inverseQ.qpOverQs()).isCloseTo(1.3, withinPercentage(25));
    }

    @ParameterizedTest
    @EnumSource(names = {"TREMOR", "SOURCE_SHIFT"})
    void anImitatorNeitherAlarmsNorBlinds(Scenario scenario) throws IOException {
        Verdicts verdicts = run(scenario);

        assertThat(verdicts.alarmed()).isFalse();
        assertThat(verdicts.normalShare()).isGreaterThanOrEqualTo(0.8);
    }

    @Test
    void aShiftInEarthquakeSizeShowsInTheUsualSuspects() throws IOException {
        List<Snapshot> steps = run(Scenario.SOURCE_SHIFT).steps();
        Indicator corner = steps.get(steps.size() - 1).indicators().stream()
                .filter(indicator -> indicator.quantity() == Indicator.Quantity.CORNER_HZ)
                .findFirst()
                .orElseThrow();
        assertThat(corner.current() / corner.baseline()).isCloseTo(0.5, withinPercentage(25));
    }

    @Test
    void aSwarmOfResonantEventsDoesNotAlarm() throws IOException {
        assertThat(run(Scenario.LOW_FREQUENCY).alarmed()).isFalse();
    }

    @Test
    void hypocentresMovingBehindALossyBodyDoNotAlarm() throws IOException {
        assertThat(run(Scenario.MIGRATION).alarmed()).isFalse();
    }

    @Test
    void aSwappedSensorIsSuspectOnlyWithoutMetadata() throws IOException {
        Verdicts silent = run(Scenario.SWAP);
        Verdicts documented = run(Scenario.SWAP_DOCUMENTED);

        assertThat(silent.suspects()).containsExactly("SN.GS10");
        assertThat(documented.suspects()).isEmpty();
        assertThat(List.of(silent, documented)).noneMatch(Verdicts::alarmed);
    }

    @Test
    void lostStationsGiveUnknownWithinTwoDays() throws IOException {
        assertThat(run(Scenario.STATIONS_LOST).from(2))
                .isNotEmpty()
                .allMatch(zone -> zone.state() == ZoneStatus.State.UNKNOWN);
    }

    @Test
    void aLapseInTheMetadataLosesNoBaseline() throws IOException {
        Plan plan = new Plan(Scenario.INTRUSION, 2, 66, 50, 5, 0.03, false, false);
        Simulation simulation = new Simulation(plan);
        Pipeline whole = Replayed.pipeline(simulation.writeSetup(directory));
        List<ChannelEpoch> epochs = new ArrayList<>(whole.network().get().epochs());
        for (ChannelEpoch epoch : whole.network().get().epochs()) {
            epochs.add(new ChannelEpoch(
                    epoch.channel(), plan.timeUs(48), plan.timeUs(54), epoch.location(), 0, -90, 100, null));
        }
        Network lapsed = new Network(whole.network().get().stations(), epochs);
        Pipeline pipeline = new Pipeline(
                whole.volcano(),
                () -> lapsed,
                whole.detect(),
                whole.locate(),
                whole.measure(),
                whole.methods(),
                whole.monitor());
        Verdicts verdicts =
                Verdicts.of(plan, Replayed.of(pipeline, simulation.traces()).snapshots());

        assertThat(verdicts.last().state()).isEqualTo(ZoneStatus.State.ANOMALOUS);
        assertThat(verdicts.last().change()).isCloseTo(0.03, withinPercentage(30));
    }
}
