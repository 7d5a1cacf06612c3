package org.qwatch.view;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qwatch.model.status.ZoneStatus.Reason.BUILDING_BASELINE;
import static org.qwatch.model.status.ZoneStatus.Reason.FEED_SILENT;
import static org.qwatch.model.status.ZoneStatus.Reason.INCREASE;
import static org.qwatch.model.status.ZoneStatus.Reason.NO_CHANGE;
import static org.qwatch.view.Scenes.START_US;
import static org.qwatch.view.Scenes.STEP_US;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.model.status.Repeating;
import org.qwatch.model.status.Snapshot;
import org.qwatch.model.status.StationStatus;
import org.qwatch.model.status.ViewState;
import org.qwatch.model.status.ZoneStatus;
import org.qwatch.model.waveform.Time;
import org.qwatch.stage.Pipeline;

class MonitorViewTest {
    private static final Duration PATIENCE = Duration.ofMinutes(10);

    private Instant now = Instant.EPOCH;
    private Pipeline pipeline;
    private MonitorView monitorView;

    @BeforeEach
    void start(@TempDir Path folder) throws IOException {
        pipeline = Scenes.pipeline(folder);
        monitorView = live();
    }

    @Test
    void zonesAreUnknownBeforeTheFirstStep() {
        assertThat(zone().reason()).isEqualTo(FEED_SILENT);
        monitorView.accept(Scenes.progress(START_US));
        assertThat(zone().reason()).isEqualTo(BUILDING_BASELINE);
    }

    @Test
    void silenceIsNeverAnAllClear() {
        step(1, NO_CHANGE);
        now = now.plus(PATIENCE);
        monitorView.accept(Scenes.progress(START_US + STEP_US));
        assertThat(zone().reason()).isEqualTo(NO_CHANGE);
        now = now.plusSeconds(1);
        assertThat(zone().reason()).isEqualTo(FEED_SILENT);
        assertThat(zone().change()).isNaN();
        assertThat(monitorView.view().stations()).allMatch(station -> station.state() == StationStatus.State.UNKNOWN);
    }

    @Test
    void findingsReadAgainLongAfterTheyWereMadeAreNoAllClear() {
        step(1, NO_CHANGE);
        now = now.plus(Duration.ofDays(3));
        monitorView.accept(Scenes.progress(START_US + STEP_US + 1), Instant.EPOCH);
        assertThat(zone().reason()).isEqualTo(FEED_SILENT);
    }

    @Test
    void estimatesThatStopWhileDataGoOnAreNoAllClearEither() {
        step(1, NO_CHANGE);
        for (int minute = 0; minute < 15; minute++) {
            now = now.plusSeconds(60);
            monitorView.accept(Scenes.progress(START_US + 2 * STEP_US + minute));
        }
        assertThat(zone().state()).isEqualTo(ZoneStatus.State.UNKNOWN);
        step(2, NO_CHANGE);
        assertThat(zone().reason()).isEqualTo(NO_CHANGE);
    }

    @Test
    void aChangeStageThatStandsStillBetweenStepsIsNoAllClear() {
        step(1, NO_CHANGE);
        monitorView.noteEstimating(now);
        now = now.plus(PATIENCE).plusSeconds(1);
        monitorView.accept(Scenes.progress(START_US + STEP_US + Time.MINUTE));
        assertThat(zone().reason()).isEqualTo(FEED_SILENT);
        monitorView.noteEstimating(now);
        assertThat(zone().reason()).isEqualTo(NO_CHANGE);
    }

    @Test
    void anAlarmStaysUnresolvedThroughARestartUntilFreshDataCome() {
        monitorView.accept(Scenes.event("e", START_US));
        step(1, INCREASE);
        ViewState checkpoint = monitorView.state();
        monitorView = live();
        monitorView.restore(checkpoint);
        assertThat(monitorView.state()).isEqualTo(checkpoint);
        assertThat(zone().reason()).isEqualTo(FEED_SILENT);
        assertThat(zone().unresolved()).isTrue();
        monitorView.accept(Scenes.progress(START_US + STEP_US + 1));
        assertThat(zone().reason()).isEqualTo(INCREASE);
    }

    @Test
    void aProvisionalStepIsShownOnlyUntilTheNext() {
        Snapshot early = Scenes.step(1, INCREASE, "e");
        monitorView.accept(new Snapshot(
                START_US, true, 0, 0, early.zones(), List.of(), List.of(), List.of(), null, Repeating.NONE));
        assertThat(monitorView.view().history()).hasSize(1);
        step(1, NO_CHANGE);
        assertThat(monitorView.view().history())
                .extracting(ViewState.Step::timeUs)
                .containsExactly(START_US + STEP_US);
        assertThat(monitorView.state().alarms()).isEmpty();
    }

    @Test
    void tenYearsStayBoundedAndKeepTheirOneAlarmWithItsEvidence() {
        int steps = 7300;
        for (int i = 0; i < steps; i++) {
            monitorView.accept(Scenes.event("e" + i, START_US + i * STEP_US));
            step(i, i == 101 ? INCREASE : NO_CHANGE);
        }
        ViewState state = monitorView.state();
        assertThat(state.totals().events()).isEqualTo(steps);
        assertThat(state.events()).hasSize(RecentEvents.MOST_BRIEFS);
        assertThat(state.evidence())
                .hasSizeLessThan(RecentEvents.MOST_PATHS / 2)
                .anyMatch(held -> held.event().id().equals("e101"));
        assertThat(state.history())
                .hasSizeLessThanOrEqualTo(History.MOST_STEPS)
                .anyMatch(step -> step.zones().get(0).reason() == INCREASE);
        for (int i = 1; i < state.history().size(); i++) {
            assertThat(state.history().get(i).timeUs()
                            - state.history().get(i - 1).timeUs())
                    .isBetween(STEP_US, steps / 100 * STEP_US);
        }
    }

    private MonitorView live() {
        InstantSource wall = () -> now;
        return MonitorView.live(pipeline, PATIENCE, wall.withZone(ZoneOffset.UTC));
    }

    private void step(int number, ZoneStatus.Reason reason) {
        monitorView.accept(Scenes.progress(START_US + number * STEP_US));
        monitorView.accept(Scenes.step(number, reason, "e" + number));
    }

    private ZoneStatus zone() {
        return monitorView.view().zones().get(0);
    }
}
