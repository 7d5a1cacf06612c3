package org.qwatch.live;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qwatch.model.measurement.MeasuredEvent;
import org.qwatch.model.status.Snapshot;
import org.qwatch.model.status.ZoneStatus;
import org.qwatch.store.ExportCheckpoint;

/**
 * Puts measured events back in sequence, and gives each snapshot after the measured events that it was made from. Records may be
 * offered again from {@link #place}; what has already been given is passed over.
 *
 * <p>So a new algorithm, which starts from the first measurement, is heard only after the old one's last step. An alarm that
 * the old one left open stays unresolved until the new one finds the zone normal.
 */
final class SequenceMerger {
    /** Takes what is due. */
    interface Sink {
        void accept(MeasuredEvent measuredEvent) throws IOException;

        void accept(Snapshot snapshot) throws IOException;
    }

    private record Held<T>(long offset, T value) {}

    private final Sink sink;
    private final Map<Long, Held<MeasuredEvent>> early = new HashMap<>();
    private final Deque<Held<Snapshot>> snapshots = new ArrayDeque<>();
    private long sequence;
    private long throughUs;
    private long stepUs;
    private List<String> unresolvedZones;

    SequenceMerger(ExportCheckpoint.Place place, Sink sink) {
        this.sink = sink;
        sequence = place.sequence();
        throughUs = place.throughUs();
        stepUs = place.stepUs();
        unresolvedZones = place.unresolvedZones();
    }

    void offer(long offset, MeasuredEvent measuredEvent) throws IOException {
        if (measuredEvent.sequence() >= sequence) {
            early.putIfAbsent(measuredEvent.sequence(), new Held<>(offset, measuredEvent));
        }
        for (Held<MeasuredEvent> next = early.remove(sequence); next != null; next = early.remove(sequence)) {
            sink.accept(next.value());
            sequence++;
            throughUs = Math.max(throughUs, next.value().progress().throughUs());
            giveSnapshots();
        }
    }

    void offer(long offset, Snapshot snapshot) throws IOException {
        snapshots.add(new Held<>(offset, snapshot));
        giveSnapshots();
    }

    private void giveSnapshots() throws IOException {
        while (!snapshots.isEmpty() && snapshots.element().value().timeUs() <= throughUs) {
            Snapshot snapshot = snapshots.remove().value().stillUnresolved(unresolvedZones);
            if (snapshot.timeUs() > stepUs) {
                sink.accept(snapshot);
                if (!snapshot.provisional()) {
                    stepUs = snapshot.timeUs();
                    unresolvedZones = snapshot.zones().stream()
                            .filter(ZoneStatus::unresolved)
                            .map(ZoneStatus::zone)
                            .toList();
                }
            }
        }
    }

    int waitingSnapshots() {
        return snapshots.size();
    }

    /** Takes the offsets of the next records that would be offered. */
    ExportCheckpoint.Place place(long measurementsOffset, long snapshotsOffset) {
        return new ExportCheckpoint.Place(
                early.values().stream().mapToLong(Held::offset).min().orElse(measurementsOffset),
                snapshots.isEmpty() ? snapshotsOffset : snapshots.element().offset(),
                sequence,
                throughUs,
                stepUs,
                unresolvedZones);
    }
}
