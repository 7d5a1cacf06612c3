package org.qwatch.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.qwatch.model.measurement.MeasuredEvent;
import org.qwatch.model.status.Repeating;
import org.qwatch.model.status.Snapshot;
import org.qwatch.model.status.ZoneStatus;
import org.qwatch.model.waveform.Watermark;
import org.qwatch.store.ExportCheckpoint;

class SequenceMergerTest {
    private final List<String> given = new ArrayList<>();
    private final List<ZoneStatus> zones = new ArrayList<>();
    private final SequenceMerger.Sink sink = new SequenceMerger.Sink() {
        @Override
        public void accept(MeasuredEvent measuredEvent) {
            given.add("f" + measuredEvent.sequence());
        }

        @Override
        public void accept(Snapshot snapshot) {
            given.add((snapshot.provisional() ? "p" : "s") + snapshot.timeUs());
            zones.addAll(snapshot.zones());
        }
    };

    private static MeasuredEvent measuredEvent(long sequence) {
        return new MeasuredEvent(sequence, new Watermark(0, 10 * sequence, false), List.of(), List.of(), null);
    }

    private static Snapshot snapshot(long timeUs, boolean provisional) {
        return new Snapshot(
                timeUs, provisional, 0, 0, List.of(), List.of(), List.of(), List.of(), null, Repeating.NONE);
    }

    @Test
    void findingsComeInSequenceAndEachSnapshotOnceAfterThem() throws IOException {
        SequenceMerger merger = new SequenceMerger(ExportCheckpoint.Place.START, sink);
        merger.offer(0, snapshot(10, false));
        merger.offer(1, snapshot(10, false));
        merger.offer(2, snapshot(15, true));
        merger.offer(0, measuredEvent(2));
        merger.offer(1, measuredEvent(0));
        merger.offer(2, measuredEvent(1));
        assertThat(given).containsExactly("f0", "f1", "s10", "f2", "p15");
    }

    private static Snapshot step(long timeUs, ZoneStatus.Reason reason) {
        ZoneStatus zone = new ZoneStatus(
                "z",
                reason,
                reason.state() == ZoneStatus.State.ANOMALOUS,
                0,
                0,
                0,
                0,
                List.of(),
                0,
                0,
                ZoneStatus.InverseQ.UNKNOWN,
                List.of(),
                List.of(),
                ZoneStatus.Score.UNKNOWN);
        return new Snapshot(timeUs, false, 0, 0, List.of(zone), List.of(), List.of(), List.of(), null, Repeating.NONE);
    }

    @Test
    void anOldAlgorithmsAlarmStaysOnRecordAndUnresolvedUntilTheNewOneSaysNormal() throws IOException {
        SequenceMerger merger = new SequenceMerger(ExportCheckpoint.Place.START, sink);
        merger.offer(0, measuredEvent(0));
        merger.offer(1, measuredEvent(1));
        merger.offer(0, step(1, ZoneStatus.Reason.INCREASE));
        merger = new SequenceMerger(merger.place(2, 1), sink);
        merger.offer(1, step(1, ZoneStatus.Reason.NO_CHANGE));
        merger.offer(2, step(2, ZoneStatus.Reason.WEAK_COVERAGE));
        merger.offer(3, step(3, ZoneStatus.Reason.NO_CHANGE));
        merger.offer(4, step(4, ZoneStatus.Reason.WEAK_COVERAGE));
        assertThat(zones)
                .extracting(zone -> zone.state() + " " + zone.unresolved())
                .containsExactly("ANOMALOUS true", "UNKNOWN true", "NORMAL false", "UNKNOWN false");
    }

    @Test
    void readingAgainFromItsPlaceLosesAndRepeatsNothing() throws IOException {
        SequenceMerger merger = new SequenceMerger(ExportCheckpoint.Place.START, sink);
        merger.offer(0, measuredEvent(2));
        merger.offer(1, measuredEvent(0));
        merger.offer(7, snapshot(20, false));
        ExportCheckpoint.Place place = merger.place(2, 8);
        assertThat(List.of(place.measurementsOffset(), place.snapshotsOffset())).containsExactly(0L, 7L);

        merger = new SequenceMerger(place, sink);
        merger.offer(0, measuredEvent(2));
        merger.offer(1, measuredEvent(0));
        merger.offer(7, snapshot(20, false));
        merger.offer(2, measuredEvent(1));
        assertThat(given).containsExactly("f0", "f1", "f2", "s20");
    }
}
