package org.qwatch.validation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qwatch.Replayed;
import org.qwatch.SharedData;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.earth.Zone;
import org.qwatch.model.event.Event;
import org.qwatch.model.measurement.Measurement;
import org.qwatch.model.status.Snapshot;
import org.qwatch.model.status.ZoneStatus;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;
import org.qwatch.stage.Pipeline;

/** The alarm on five weeks of real earthquakes: as they are, and with a change put into their waveforms. */
class WeiyuanAlarmTest {
    private static final int SOUTH = 1;

    private static Pipeline pipeline;
    private static List<Trace> traces;
    private static Replayed untouched;

    @BeforeAll
    static void replay() throws Exception {
        pipeline = Replayed.pipeline(SharedData.path("weiyuan-2019/qwatch.yaml"), "grid.cell-km=4");
        traces = Replayed.traces(SharedData.path("weiyuan-2019/waveforms"));
        untouched = Replayed.of(pipeline, traces.iterator());
    }

    @Test
    void theUntouchedRecordsRaiseNothingAndAreMostlyNormal() {
        List<Snapshot> steps = untouched.snapshots().stream()
                .filter(step -> step.timeUs() > step.baselineToUs())
                .toList();
        List<ZoneStatus> regular = steps.stream()
                .filter(step -> step.timeUs() % (12 * Time.HOUR) == 0)
                .flatMap(step -> step.zones().stream())
                .toList();
        double normal = regular.stream()
                        .filter(zone -> zone.state() == ZoneStatus.State.NORMAL)
                        .count()
                / (double) regular.size();
        System.out.printf(
                "weiyuan-2019: %.0f%% normal, largest score %.2f of its threshold%n",
                100 * normal, Verdicts.nearestAlarm(steps));

        assertThat(steps).flatMap(Snapshot::zonesAndScan).noneMatch(zone -> zone.state() == ZoneStatus.State.ANOMALOUS);
        assertThat(normal).isGreaterThanOrEqualTo(0.85);
    }

    /** Five earthquakes come in the first 13 hours, and the next only after 36. */
    @ParameterizedTest
    @CsvSource({"0, 0, 2.5, 36", "0.3, -0.4, 2.2, 40"})
    void aLossyBodyInOrNearTheSouthZoneAlarmsThere(double eastKm, double northKm, double radiusKm, int hours)
            throws Exception {
        Volcano volcano = pipeline.volcano();
        Zone south = volcano.zones().get(SOUTH);
        Zone body = new Zone("body", south.axis().plus(eastKm, northKm, 0), radiusKm, south.topKm(), south.bottomKm());
        long fromUs = traces.get(0).startUs() + 25 * Time.DAY;
        List<Event> events =
                untouched.measurements().stream().map(Measurement::event).toList();
        List<Trace> lossy = Lossy.of(traces, (channel, timeUs) -> {
            Event event = events.stream()
                    .min(Comparator.comparingLong(each -> Math.abs(each.originUs() - timeUs)))
                    .orElseThrow();
            return timeUs < fromUs
                    ? 0
                    : 0.02
                            * body.secondsInside(volcano.velocity()
                                    .ray(
                                            Phase.P,
                                            volcano.frame().point(event.location()),
                                            volcano.frame()
                                                    .point(pipeline.network()
                                                            .get()
                                                            .station(channel.stationId())
                                                            .location())));
        });
        List<Snapshot> steps = Replayed.of(pipeline, lossy.iterator()).snapshots();
        Snapshot first = steps.stream()
                .filter(step -> step.zones().get(SOUTH).state() == ZoneStatus.State.ANOMALOUS)
                .findFirst()
                .orElseThrow();
        ZoneStatus last = steps.get(steps.size() - 1).zones().get(SOUTH);
        System.out.printf(
                "weiyuan-2019 with 0.02: alarm after %.1f hours, ends at %.4f +- %.4f%n",
                (first.timeUs() - fromUs) / (double) Time.HOUR, last.change(), last.sigma());

        assertThat(first.timeUs() - fromUs).isBetween(0L, hours * Time.HOUR);
        assertThat(steps)
                .filteredOn(step -> step.timeUs() > fromUs + Time.DAY)
                .noneMatch(step -> step.zones().get(SOUTH).state() == ZoneStatus.State.NORMAL);
        assertThat(steps)
                .noneMatch(step -> IntStream.of(0, 2, 3)
                        .anyMatch(other -> step.zonesAndScan().get(other).state() == ZoneStatus.State.ANOMALOUS));
    }
}
