package org.qwatch.live.ingest;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.catalog.CatalogFile;
import org.qwatch.format.config.CatalogSettings;
import org.qwatch.format.config.KafkaSettings;
import org.qwatch.format.fdsn.EventService;
import org.qwatch.format.fdsn.WebClient;
import org.qwatch.format.miniseed.BadRecordException;
import org.qwatch.format.miniseed.HeaderReader;
import org.qwatch.format.table.Cells;
import org.qwatch.live.kafka.Cluster;
import org.qwatch.live.kafka.Topic;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.event.Event;
import org.qwatch.model.waveform.Time;
import org.qwatch.store.Arrival;
import org.qwatch.store.Codec;
import org.qwatch.store.Position;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Passes records from {@code delayed} to {@code waveforms} once the observatory's catalogue is settled through their end, each
 * behind the events that it may hold. So the stages see the catalogue as they see the waveforms: in Kafka, in order and once.
 *
 * <p>Records, events and the relay's position commit together. While the event service is down the records wait.
 */
public final class CatalogRelay {
    private static final Logger LOG = LoggerFactory.getLogger(CatalogRelay.class);
    private static final String ROLE = "relay";
    private static final Duration PAUSE = Duration.ofMillis(250);
    private static final int EVENTS_PER_RECORD = 50;
    private static final int RECORDS_PER_COMMIT = 4000;
    private static final int REMEMBERED_WARNINGS = 10_000;

    /** In a catch-up, one request settles this much. */
    private static final long STRIDE_US = 6 * Time.HOUR;

    private final CatalogSettings settings;
    private final @Nullable EventService service;
    private final BooleanSupplier mustWait;
    private final Map<SettledEvents.Change, Counter> tooLate = new EnumMap<>(SettledEvents.Change.class);
    private final Set<String> said = new HashSet<>();
    private volatile long unread;
    private volatile boolean upToDate;
    private volatile @Nullable String trouble;

    /** Takes whether the stages are so far behind that nothing more may be passed on. */
    public CatalogRelay(CatalogSettings settings, Volcano volcano, BooleanSupplier mustWait, MeterRegistry registry) {
        this.settings = settings;
        this.mustWait = mustWait;
        service = settings.url() == null
                ? null
                : new EventService(EventService.around(settings.url(), volcano), new WebClient());
        for (SettledEvents.Change change :
                isInUse() ? EnumSet.allOf(SettledEvents.Change.class) : Set.<SettledEvents.Change>of()) {
            tooLate.put(
                    change,
                    Counter.builder("qwatch.catalog.late.changes")
                            .description("Events added to or deleted from the catalogue after catalog.delay")
                            .tag("change", Cells.name(change))
                            .register(registry));
        }
    }

    public boolean isInUse() {
        return service != null;
    }

    /** Whether a backfill must wait for the relay. */
    public boolean isBacklogged() {
        return !upToDate && unread > Topic.DELAYED.definition().backlog();
    }

    /** Whether so much waits that retention might soon drop some of it. */
    public boolean isNearRetention(KafkaSettings kafka) {
        return Topic.DELAYED.definition().isNearRetention(unread, kafka.retentionGb());
    }

    /** Returns why the catalogue cannot be had, or null. */
    public @Nullable String trouble() {
        return trouble;
    }

    /** Runs until interrupted or until Kafka fails. Without a catalogue, it passes on what an earlier run left, and returns. */
    public void run(Cluster cluster, int partitions, Runnable started) throws InterruptedException {
        TopicPartition delayed = new TopicPartition(cluster.name(Topic.DELAYED), 0);
        KafkaConsumer<String, byte[]> consumer = cluster.consumer(ROLE);
        try {
            consumer.assign(List.of(delayed));
            if (!isInUse() && endOffset(consumer, delayed) == 0) {
                return;
            }
            try (IngestTransaction transaction =
                    new IngestTransaction(cluster, ROLE, Topic.WAVEFORMS, partitions, new CompositeMeterRegistry())) {
                Position.Relay stored = transaction.takeOver().relay();
                long first = requireNonNull(
                        consumer.beginningOffsets(List.of(delayed)).get(delayed));
                if (first > stored.offset()) {
                    LOG.error(
                            "Retention has dropped waveforms that were waiting for the catalogue; raise kafka.retention-gb");
                }
                consumer.seek(delayed, Math.max(first, stored.offset()));
                started.run();
                new Passage(consumer, delayed, transaction, stored).run();
            }
        } finally {
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
    }

    private static long endOffset(KafkaConsumer<String, byte[]> consumer, TopicPartition delayed) {
        return requireNonNull(consumer.endOffsets(List.of(delayed)).get(delayed));
    }

    /** One run, from a stored position. */
    private final class Passage {
        private final KafkaConsumer<String, byte[]> consumer;
        private final TopicPartition delayed;
        private final IngestTransaction transaction;
        private final HeaderReader headers = new HeaderReader();
        private final SettledEvents events;
        private long offset;
        private int uncommitted;

        Passage(
                KafkaConsumer<String, byte[]> consumer,
                TopicPartition delayed,
                IngestTransaction transaction,
                Position.Relay stored) {
            this.consumer = consumer;
            this.delayed = delayed;
            this.transaction = transaction;
            events = isInUse()
                    ? new SettledEvents(stored.settledUs(), stored.taken())
                    : new SettledEvents(Time.BEGINNING, List.of());
            offset = stored.offset();
        }

        void run() throws InterruptedException {
            while (isInUse() || consumer.position(delayed) < endOffset(consumer, delayed)) {
                ConsumerRecords<String, byte[]> records = consumer.poll(PAUSE);
                for (ConsumerRecord<String, byte[]> record : records) {
                    Arrival arrival = Codec.ARRIVAL.decode(record.value());
                    if (service != null) {
                        awaitCatalogue(service, timeUs(arrival));
                    }
                    if (arrival instanceof Arrival.Data data) {
                        transaction.write(record.key(), data);
                    } else {
                        transaction.writeToAll(arrival);
                    }
                    offset = record.offset() + 1;
                    uncommitted++;
                }
                unread = consumer.currentLag(delayed).orElse(unread);
                if (records.isEmpty() || unread == 0 || uncommitted >= RECORDS_PER_COMMIT) {
                    commit();
                    while (isInUse() && mustWait.getAsBoolean()) {
                        pause();
                    }
                }
            }
            commit();
        }

        private long timeUs(Arrival arrival) {
            try {
                return arrival instanceof Arrival.Data data
                        ? headers.read(data.miniseed()).endUs()
                        : ((Arrival.Mark) arrival).watermark().throughUs();
            } catch (BadRecordException reportedByTheDetector) {
                return Time.BEGINNING;
            }
        }

        private void awaitCatalogue(EventService catalogue, long dataUs) throws InterruptedException {
            while (dataUs > events.settledUs()) {
                commit();
                long finalUs = Time.micros(Instant.now().minus(settings.delay())) - SettledEvents.MARGIN_US;
                upToDate = finalUs < Math.max(dataUs, events.settledUs() + Time.micros(settings.poll()));
                if (upToDate) {
                    pause();
                    continue;
                }
                try {
                    settle(catalogue, events.fromUs(dataUs), Math.min(finalUs, dataUs + STRIDE_US));
                    trouble = null;
                } catch (IOException e) {
                    if (trouble == null) {
                        LOG.error("Waveforms are waiting for the catalogue: {}", e.getMessage());
                    }
                    trouble = "waveforms are waiting for the catalogue: " + e.getMessage();
                    Thread.sleep(settings.poll().toMillis());
                    pause();
                }
            }
        }

        private void settle(EventService catalogue, long fromUs, long throughUs)
                throws IOException, InterruptedException {
            List<Event> listed = catalogue.entries(fromUs, throughUs + SettledEvents.MARGIN_US, this::warnOnce);
            List<Event> fresh = CatalogFile.named(
                    events.settle(listed, fromUs, throughUs, (change, originUs) -> {
                        requireNonNull(tooLate.get(change)).increment();
                        LOG.warn(
                                "The event at {} was {} after its waveforms had been passed on, which changes no result; if that is usual, raise catalog.delay",
                                Time.iso(originUs),
                                Cells.name(change));
                    }),
                    this::warnOnce);
            for (int from = 0; from < fresh.size(); from += EVENTS_PER_RECORD) {
                transaction.writeToAll(
                        new Arrival.Listed(fresh.subList(from, Math.min(fresh.size(), from + EVENTS_PER_RECORD))));
                uncommitted++;
            }
        }

        private void warnOnce(String warning) {
            if (said.size() > REMEMBERED_WARNINGS) {
                said.clear();
            }
            if (said.add(warning)) {
                LOG.warn("{}", warning);
            }
        }

        private void pause() throws InterruptedException {
            Thread.sleep(PAUSE.toMillis());
            unread = endOffset(consumer, delayed) - offset;
        }

        private void commit() {
            if (uncommitted > 0) {
                transaction.commit(new Position.Relay(offset, events.settledUs(), events.taken()));
                uncommitted = 0;
            }
        }
    }
}
