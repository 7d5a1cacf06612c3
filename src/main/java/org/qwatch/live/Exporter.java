package org.qwatch.live;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.table.Tables;
import org.qwatch.live.kafka.Cluster;
import org.qwatch.live.kafka.Topic;
import org.qwatch.live.streams.Traffic;
import org.qwatch.model.measurement.MeasuredEvent;
import org.qwatch.model.status.Snapshot;
import org.qwatch.model.status.ViewState;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Watermark;
import org.qwatch.store.Codec;
import org.qwatch.store.ExportCheckpoint;
import org.qwatch.view.MonitorView;

/**
 * The export role: committed measured events and snapshots into the tables and the view. It calls itself started only once it
 * has caught up with what Kafka held, so that no counter steps back and no old alarm passes for a new one.
 */
final class Exporter {
    private static final long CHECKPOINT_NANOS = TimeUnit.MINUTES.toNanos(5);
    private static final long CHECKPOINT_RECORDS = 10_000;
    private static final int MOST_WAITING_SNAPSHOTS = 100;

    private final MonitorView monitorView;
    private final ViewState empty;
    private final DataDirectory directory;
    private final String fingerprint;
    private final Traffic traffic;
    private volatile @Nullable Tables tables;

    Exporter(MonitorView monitorView, DataDirectory directory, String fingerprint, Traffic traffic) {
        this.monitorView = monitorView;
        this.empty = monitorView.state();
        this.directory = directory;
        this.fingerprint = fingerprint;
        this.traffic = traffic;
    }

    void copyTable(String name, OutputStream out) throws IOException {
        requireNonNull(tables).copyTo(name, out);
    }

    /** Runs until interrupted or until Kafka or the disk fails. */
    void run(Cluster cluster, Lags lags, Runnable started)
            throws IOException, InterruptedException, ExecutionException {
        String source = String.join(
                " ", cluster.id(Topic.MEASUREMENTS), fingerprint, "format " + Codec.FORMAT_VERSION, Tables.layout());
        ExportCheckpoint saved = CheckpointFile.read(directory.exportCheckpoint(), source);
        ExportCheckpoint from = saved != null
                ? saved
                : new ExportCheckpoint(
                        source,
                        Revisions.onRecord(
                                cluster,
                                fingerprint,
                                monitorView.pipeline().versions().change()),
                        ExportCheckpoint.Place.START,
                        Tables.Mark.EMPTY,
                        empty);
        KafkaConsumer<String, byte[]> consumer = cluster.consumer("export");
        try (Tables opened = open(from.tables())) {
            tables = opened;
            monitorView.restore(from.view());
            new Reading(cluster, consumer, opened, from).run(lags, saved != null, started);
        } catch (OffsetOutOfRangeException e) {
            Files.deleteIfExists(directory.exportCheckpoint());
            throw new IOException("Kafka holds less than the tables do, so they will be rebuilt", e);
        } finally {
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
    }

    private Tables open(Tables.Mark mark) throws IOException {
        try {
            return new Tables(directory.tables(), monitorView.pipeline().volcano(), mark);
        } catch (IOException e) {
            Files.deleteIfExists(directory.exportCheckpoint());
            throw e;
        }
    }

    private final class Reading implements SequenceMerger.Sink {
        private final KafkaConsumer<String, byte[]> consumer;
        private final Tables written;
        private final String source;
        private final List<String> revisions;
        private final TopicPartition measuredEvents;
        private final TopicPartition snapshots;
        private final SequenceMerger merger;
        private final Map<TopicPartition, Long> next = new HashMap<>();
        private ExportCheckpoint.Place place;
        private boolean caughtUp;
        private long storedMs;
        private long unsaved;
        private long savedNanos = System.nanoTime();

        Reading(Cluster cluster, KafkaConsumer<String, byte[]> consumer, Tables written, ExportCheckpoint from) {
            this.consumer = consumer;
            this.written = written;
            source = from.source();
            revisions = from.revisions();
            place = from.place();
            measuredEvents = new TopicPartition(cluster.name(Topic.MEASUREMENTS), 0);
            snapshots = new TopicPartition(cluster.name(Topic.SNAPSHOTS), 0);
            merger = new SequenceMerger(place, this);
            next.put(measuredEvents, place.measurementsOffset());
            next.put(snapshots, place.snapshotsOffset());
        }

        /** Not the consumer's own position, which throws while the broker is away. */
        private long next(TopicPartition partition) {
            return requireNonNull(next.get(partition));
        }

        void run(Lags lags, boolean restored, Runnable started) throws IOException {
            consumer.assign(List.of(measuredEvents, snapshots));
            next.forEach(consumer::seek);
            Map<TopicPartition, Long> ends = consumer.endOffsets(List.of(measuredEvents, snapshots));

            while (poll()) {
                noteProgress(lags);
                if (!caughtUp
                        && ends.entrySet().stream().allMatch(end -> next(end.getKey()) >= end.getValue())
                        && (restored || !isRebuilding())) {
                    caughtUp = true;
                    started.run();
                }
                if (caughtUp && (unsaved > CHECKPOINT_RECORDS || System.nanoTime() - savedNanos > CHECKPOINT_NANOS)) {
                    save();
                }
            }
            if (caughtUp) {
                save();
            }
        }

        private void noteProgress(Lags lags) {
            List<Lags.Reading> readings = new ArrayList<>();
            readings.add(lags.reading(Topic.MEASUREMENTS, 0, place.measurementsOffset()));
            if (merger.waitingSnapshots() <= MOST_WAITING_SNAPSHOTS) {
                readings.add(lags.reading(Topic.SNAPSHOTS, 0, next(snapshots)));
            }
            lags.note("export", Topic.MEASUREMENTS, readings, System.currentTimeMillis());
            Lags.Lag change = lags.of("invert");
            if (change != null) {
                long exportMs = requireNonNull(lags.of("export")).progressMs();
                monitorView.noteEstimating(Instant.ofEpochMilli(Math.min(change.progressMs(), exportMs)));
            }
        }

        /** Returns false when interrupted, with the interrupt cleared so that files can still be written. */
        private boolean poll() throws IOException {
            try {
                if (merger.waitingSnapshots() > MOST_WAITING_SNAPSHOTS) {
                    consumer.pause(List.of(snapshots));
                } else {
                    consumer.resume(List.of(snapshots));
                }
                ConsumerRecords<String, byte[]> records = consumer.poll(Duration.ofMillis(250));
                for (ConsumerRecord<String, byte[]> record : records) {
                    unsaved++;
                    traffic.count(1, 0);
                    if (record.topic().equals(measuredEvents.topic())) {
                        storedMs = record.timestamp();
                        merger.offer(record.offset(), Codec.MEASURED_EVENT.decode(record.value()));
                    } else if (revisions.stream().anyMatch(record.key()::startsWith)) {
                        Snapshot snapshot =
                                Codec.REVISION.decode(record.value()).snapshot();
                        // An earlier algorithm's map may be on another grid.
                        merger.offer(
                                record.offset(),
                                record.key().startsWith(fingerprint) ? snapshot : snapshot.withoutMap());
                    }
                }
                records.nextOffsets().forEach((partition, offset) -> next.put(partition, offset.offset()));
                place = merger.place(next(measuredEvents), next(snapshots));
                return true;
            } catch (InterruptException stopping) {
                Thread.interrupted();
                return false;
            }
        }

        /** Whether the estimates are still being made for measurements that were stored long before. */
        private boolean isRebuilding() {
            Watermark progress = monitorView.state().progress();
            return progress != null
                    && progress.throughUs() - Math.max(place.stepUs(), progress.startUs())
                            > 2 * Time.micros(monitorView.pipeline().monitor().step());
        }

        private void save() throws IOException {
            if (unsaved > 0) {
                CheckpointFile.write(
                        directory.exportCheckpoint(),
                        new ExportCheckpoint(source, revisions, place, written.mark(), monitorView.state()));
            }
            unsaved = 0;
            savedNanos = System.nanoTime();
        }

        @Override
        public void accept(MeasuredEvent measuredEvent) throws IOException {
            written.accept(measuredEvent);
            // Old measured events that are read again after a restart must not pass for a living feed.
            monitorView.accept(measuredEvent, caughtUp ? null : Instant.ofEpochMilli(storedMs));
            traffic.count(0, 1);
        }

        @Override
        public void accept(Snapshot snapshot) throws IOException {
            written.accept(snapshot);
            monitorView.accept(snapshot);
            traffic.count(0, 1);
        }
    }
}
