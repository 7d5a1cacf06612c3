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
import org.qwatch.model.status.StationStatus;
import org.qwatch.model.status.ZoneStatus;
import org.qwatch.simulate.Plan;
import org.qwatch.simulate.Scenario;
import org.qwatch.simulate.SierraNegra;
import org.qwatch.simulate.Simulation;
import org.qwatch.stage.Pipeline;
import org.qwatch.store.Codec;

/** One seed of the scenarios that matter most, from waveforms. {@link AlarmValidation} runs them all, ten times. */
class AlarmTest {
    @TempDir
    Path directory;

    /** Vertical components and a change soon after the window has filled keep this quick. */
    private Verdicts run(Scenario scenario) throws IOException {
        return run(scenario, 64, 0.03);
    }

    private Verdicts run(Scenario scenario, double days, double size) throws IOException {
        return Verdicts.of(Verdicts.plan(scenario, 2, days, size), directory, "grid.cell-km=5");
    }

    @Test
    void anIntrusionAlarmsInItsOwnZoneAndShowsInTheOtherEstimators() throws IOException {
        Verdicts verdicts = Verdicts.of(Plan.of(Scenario.INTRUSION, 2).lasting(64), directory);

        assertThat(verdicts.alarmDelayDays(Verdicts.CALDERA)).isBetween(0.0, 1.5);
        assertThat(verdicts.alarms()).isOne();
        assertThat(verdicts.settled()).isCloseTo(0.03, withinPercentage(25));
        assertThat(verdicts.last().opinions()).noneMatch(opinion -> opinion.verdict() == Opinion.Verdict.DISAGREES);
        assertThat(verdicts.suspects()).isEmpty();
        assertThat(verdicts.last().opinions().subList(0, 3))
                .allMatch(opinion -> opinion.verdict() == Opinion.Verdict.AGREES && opinion.change() > 0.015);
        assertThat(verdicts.last().opinions().get(0).change()).as("1/Qs").isCloseTo(0.039, withinPercentage(30));
        ZoneStatus.InverseQ inverseQ = verdicts.last().inverseQ();
        assertThat(verdicts.last().opinions().subList(3, 6))
                .as("coda Q, amplitudes over coda, and DSAR")
                .allMatch(opinion -> opinion.change() > 0.1);
        assertThat(inverseQ.p()).isCloseTo(SierraNegra.BACKGROUND_INVERSE_Q + 0.03, within(3 * inverseQ.pSigma()));
        assertThat(inverseQ.qpOverQs()).isCloseTo(1.3, withinPercentage(25));
    }

    @Test
    void aChangeThatBringsASwarmAlarmsInHalfAnHourWithItsOnset() throws IOException {
        Verdicts verdicts = run(Scenario.CRISIS, 50.2, 0.03);

        assertThat(verdicts.alarmsAlone(Verdicts.CALDERA, 0.5 / 24)).isTrue();
        assertThat(verdicts.plan().daysChanged(verdicts.last().score().onsetUs()))
                .isCloseTo(0, within(0.5));
    }

    @Test
    void aSlippedClockIsNamedAndRaisesNothing() throws IOException {
        Verdicts verdicts = run(Scenario.LATE_CLOCK, 58, 0);

        assertThat(verdicts.alarmed()).isFalse();
        assertThat(verdicts.steps().get(verdicts.steps().size() - 1).stations())
                .filteredOn(station -> station.state() == StationStatus.State.SUSPECT)
                .extracting(StationStatus::reason)
                .containsExactly(StationStatus.Reason.CLOCK_SLIPPED);
    }

    @ParameterizedTest
    @EnumSource(names = {"TREMOR", "DIRECTIVITY", "SEASONS"})
    void anImitatorNeitherAlarmsNorBlinds(Scenario scenario) throws IOException {
        Verdicts verdicts = run(scenario);

        assertThat(verdicts.alarmed()).isFalse();
        assertThat(verdicts.normalShare(Verdicts.CALDERA)).isGreaterThanOrEqualTo(0.9);
    }

    @Test
    void aShiftInEarthquakeSizeShowsInTheUsualSuspects() throws IOException {
        Verdicts verdicts = run(Scenario.SOURCE_SHIFT);
        List<Snapshot> steps = verdicts.steps();
        assertThat(verdicts.alarmed()).isFalse();
        assertThat(verdicts.normalShare(Verdicts.CALDERA)).isGreaterThanOrEqualTo(0.9);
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

        assertThat(silent.suspects()).containsExactly("SN.R2");
        assertThat(documented.suspects()).isEmpty();
        assertThat(List.of(silent, documented)).noneMatch(Verdicts::alarmed);
    }

    @Test
    void lostStationsGiveUnknownWithinTwoDays() throws IOException {
        assertThat(Verdicts.of(new Plan(Scenario.STATIONS_LOST, 2, 64, 50, 5, 0, false, false), directory)
                        .from(2))
                .isNotEmpty()
                .allMatch(zone -> zone.state() == ZoneStatus.State.UNKNOWN);
    }

    @Test
    void anEpochReissuedUnchangedChangesNothing() throws IOException {
        Plan plan = Verdicts.plan(Scenario.INTRUSION, 2, 54, 0.03);
        Simulation simulation = new Simulation(plan);
        Pipeline whole = Verdicts.pipeline(plan, directory);
        List<ChannelEpoch> epochs = new ArrayList<>();
        for (ChannelEpoch epoch : whole.network().get().epochs()) {
            epochs.add(during(epoch, epoch.startUs(), plan.timeUs(50)));
            epochs.add(during(epoch, plan.timeUs(50), epoch.endUs()));
        }

        assertThat(replay(whole, epochs, simulation).stream().map(Codec.SNAPSHOT::encode))
                .containsExactlyElementsOf(Replayed.of(whole, simulation.traces()).snapshots().stream()
                        .map(Codec.SNAPSHOT::encode)
                        .toList());
    }

    private static ChannelEpoch during(ChannelEpoch epoch, long fromUs, long toUs) {
        return new ChannelEpoch(
                epoch.channel(),
                fromUs,
                toUs,
                epoch.location(),
                epoch.azimuthDeg(),
                epoch.dipDeg(),
                epoch.rateHz(),
                epoch.response());
    }

    private static List<Snapshot> replay(Pipeline whole, List<ChannelEpoch> epochs, Simulation simulation)
            throws IOException {
        Network network = new Network(whole.network().get().stations(), epochs);
        Pipeline pipeline = new Pipeline(
                whole.volcano(),
                () -> network,
                whole.detect(),
                whole.locate(),
                whole.measure(),
                whole.methods(),
                whole.monitor());
        return Replayed.of(pipeline, simulation.traces()).snapshots();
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
        Verdicts verdicts = Verdicts.of(plan, replay(whole, epochs, simulation));

        assertThat(verdicts.last().state()).isEqualTo(ZoneStatus.State.ANOMALOUS);
        assertThat(verdicts.last().change()).isCloseTo(0.03, withinPercentage(30));
    }
}
