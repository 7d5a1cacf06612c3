package org.qwatch.live;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import io.micrometer.core.instrument.config.MeterFilter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.config.SeedLinkSettings;
import org.qwatch.live.http.Probe;
import org.qwatch.live.ingest.IngestStatus;
import org.qwatch.live.streams.Traffic;
import org.qwatch.model.waveform.Time;
import org.qwatch.store.StationHealth;

/** The metrics of the machinery: the feed, the stations' telemetry, the stages, Kafka and the disk. */
final class OperationalMetrics {
    /** Of the hundreds that Kafka's clients keep, those that tell an operator something. */
    private static final Set<String> KAFKA = Set.of(
            "kafka.producer.record.send.total",
            "kafka.producer.record.error.total",
            "kafka.producer.outgoing.byte.total",
            "kafka.producer.request.latency.avg",
            "kafka.stream.thread.commit.total",
            "kafka.stream.thread.commit.latency.avg");

    private final MeterRegistry registry;
    private final CompositeMeterRegistry kafka = new CompositeMeterRegistry();
    private final Map<String, StationHealth> stations = new ConcurrentHashMap<>();
    private final Map<String, Gauge> neverHeard = new HashMap<>();
    private boolean deadLettersKnown;

    OperationalMetrics(MeterRegistry registry) {
        this.registry = registry;
        kafka.config().meterFilter(MeterFilter.denyUnless(id -> KAFKA.contains(id.getName())));
        kafka.add(registry);
    }

    MeterRegistry registry() {
        return registry;
    }

    /** Returns the registry that Kafka's clients are bound to. */
    MeterRegistry kafka() {
        return kafka;
    }

    void watchProcess(Supplier<Probe> health, LongSupplier freeBytes, MetadataWatch metadata) {
        gauge(
                "healthy",
                "1 while /health answers 200",
                Tags.empty(),
                () -> health.get().ok() ? 1 : 0);
        gauge("disk.free.bytes", "Free space on the data directory's disk", Tags.empty(), freeBytes::getAsLong);
        gauge(
                "metadata.current",
                "0 while the station files have changed and cannot be read, or a station service fails",
                Tags.empty(),
                () -> metadata.isCurrent() ? 1 : 0);
    }

    void watchStage(String stage, Supplier<Lags.@Nullable Lag> lag) {
        Tags tags = Tags.of("stage", stage);
        gauge(
                "stage.lag.records",
                "Offsets of its input that the stage has not read",
                tags,
                () -> Optional.ofNullable(lag.get())
                        .map(known -> (double) known.offsets())
                        .orElse(Double.NaN));
        progress(
                tags,
                () -> Optional.ofNullable(lag.get()).map(Lags.Lag::progressMs).orElse(0L));
    }

    void watchIngest(IngestStatus status, List<SeedLinkSettings> servers) {
        progress(Tags.of("stage", "ingest"), status::progressMs);
        servers.stream()
                .map(SeedLinkSettings::address)
                .distinct()
                .forEach(address -> gauge(
                        "feed.connected",
                        "1 while the SeedLink server answers",
                        Tags.of("server", address),
                        () -> status.isConnected(address) ? 1 : 0));
        gauge(
                "feed.watermark.timestamp.seconds",
                "Data time before which records are late",
                Tags.empty(),
                () -> Optional.ofNullable(status.watermark())
                        .map(mark -> Time.seconds(mark.throughUs()))
                        .orElse(Double.NaN));
        gauge(
                "backfill.ratio",
                "Share of the backfill's archive that has been read",
                Tags.empty(),
                status::backfillFraction);
        counter("stage.records.in", Traffic.IN, Tags.of("stage", "ingest"), status, IngestStatus::received);
        counter("stage.records.out", Traffic.OUT, Tags.of("stage", "ingest"), status, IngestStatus::written);
        counter(
                "feed.duplicates",
                "Records received again, as after every reconnection",
                Tags.empty(),
                status,
                IngestStatus::duplicates);
        counter(
                "feed.ignored",
                "Records of logs, slow channels and channels not asked for",
                Tags.empty(),
                status,
                IngestStatus::ignored);
    }

    /** Takes up ingest's committed counts. They appear only once known, so that they never seem to reset. */
    void refresh(IngestStatus status) {
        if (!deadLettersKnown && status.progressMs() > 0) {
            deadLettersKnown = true;
            counter("dead.letters", "Records that ingest refused", Tags.empty(), status, IngestStatus::deadLetters);
        }
        for (StationHealth health : status.stations()) {
            if (stations.put(health.station(), health) == null) {
                watchStation(health.station());
            }
        }
    }

    /** Takes the stations that should be sending. */
    void expect(Set<String> expected) {
        for (String gone : List.copyOf(neverHeard.keySet())) {
            if (!expected.contains(gone)) {
                registry.remove(requireNonNull(neverHeard.remove(gone)));
            }
        }
        for (String station : expected) {
            neverHeard.computeIfAbsent(
                    station,
                    id -> Gauge.builder("qwatch.station.never.heard", () -> stations.containsKey(id) ? 0 : 1)
                            .description("1 while a station that is asked for has never sent a usable record")
                            .tag("station", id)
                            .register(registry));
        }
    }

    private void watchStation(String station) {
        Tags tags = Tags.of("station", station);
        Supplier<StationHealth> health = () -> requireNonNull(stations.get(station));
        gauge(
                "station.last.sample.timestamp.seconds",
                "Data time at the end of the station's latest record",
                tags,
                () -> Time.seconds(health.get().lastSampleUs()));
        gauge(
                "station.latency.seconds",
                "From the end of the latest record to its arrival",
                tags,
                () -> Time.seconds(health.get().latencyUs()));
        gauge(
                "station.timing.quality.ratio",
                "Clock quality that the latest record states",
                tags,
                () -> health.get().timingQuality() < 0
                        ? Double.NaN
                        : health.get().timingQuality() / 100.0);
        counter(
                "station.records",
                "Distinct records received",
                tags,
                stations,
                all -> health.get().records());
        counter(
                "station.gaps",
                "Holes in a channel that were never filled in time",
                tags,
                stations,
                all -> health.get().gaps());
        counter(
                "station.overlaps",
                "Records that partly repeat the time of another",
                tags,
                stations,
                all -> health.get().overlaps());
        counter(
                "station.late.records",
                "Records that started before the watermark",
                tags,
                stations,
                all -> health.get().late());
    }

    private void progress(Tags tags, LongSupplier wallMs) {
        gauge(
                "stage.last.progress.timestamp.seconds",
                "When the stage last moved or had nothing to do",
                tags,
                () -> wallMs.getAsLong() == 0 ? Double.NaN : wallMs.getAsLong() / 1e3);
    }

    private void gauge(String name, String help, Tags tags, Supplier<Number> value) {
        Gauge.builder("qwatch." + name, value).description(help).tags(tags).register(registry);
    }

    private <T> void counter(String name, String help, Tags tags, T source, ToLongFunction<T> count) {
        FunctionCounter.builder("qwatch." + name, source, held -> (double) count.applyAsLong(held))
                .description(help)
                .tags(tags)
                .register(registry);
    }
}
