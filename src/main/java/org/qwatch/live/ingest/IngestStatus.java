package org.qwatch.live.ingest;

import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.config.SeedLinkSettings;
import org.qwatch.live.seedlink.ResumePoint;
import org.qwatch.live.seedlink.SeedLinkClient;
import org.qwatch.model.waveform.Watermark;
import org.qwatch.store.Position;
import org.qwatch.store.StationHealth;

/** What ingest shows to other threads. Positions appear here only once they are committed. */
public final class IngestStatus {
    private final Map<String, Position.OfStation> stations = new ConcurrentHashMap<>();
    private final AtomicLong received = new AtomicLong();
    private final AtomicLong written = new AtomicLong();
    private final AtomicLong duplicates = new AtomicLong();
    private final AtomicLong ignored = new AtomicLong();
    private volatile List<SeedLinkClient> clients = List.of();
    private volatile @Nullable Instant resumeFrom;
    private volatile @Nullable Watermark watermark;
    private volatile long deadLetters;
    private volatile long progressMs;
    private volatile double backfillFraction = Double.NaN;

    void committed(Feed feed, long deadLetterCount, Collection<Position.OfStation> changes) {
        changes.forEach(station -> stations.put(station.health().station(), station));
        resumeFrom = feed.resumeFrom();
        watermark = feed.clock().watermark();
        deadLetters = deadLetterCount;
        upToDate();
    }

    void upToDate() {
        progressMs = System.currentTimeMillis();
    }

    ResumePoint resume(SeedLinkSettings server, List<String> known) {
        Instant from = watermark == null && server.start() != null ? server.start() : resumeFrom;
        Map<String, Long> sequences = stations.values().stream()
                .filter(station -> station.server().equals(server.address()))
                .collect(Collectors.toMap(station -> station.health().station(), Position.OfStation::sequence));
        return new ResumePoint(from, known, sequences);
    }

    void listening(List<SeedLinkClient> newClients) {
        clients = List.copyOf(newClients);
    }

    void backfilling(double fraction) {
        backfillFraction = fraction;
    }

    void countReceived() {
        received.incrementAndGet();
    }

    void countWritten() {
        written.incrementAndGet();
    }

    void countDuplicate() {
        duplicates.incrementAndGet();
    }

    void countIgnored() {
        ignored.incrementAndGet();
    }

    public List<StationHealth> stations() {
        return stations.values().stream().map(Position.OfStation::health).toList();
    }

    /** Whether every connection to the server at {@code host:port} is up. */
    public boolean isConnected(String address) {
        List<SeedLinkClient> own = clients.stream()
                .filter(client -> client.server().address().equals(address))
                .toList();
        return !own.isEmpty() && own.stream().allMatch(SeedLinkClient::isConnected);
    }

    public @Nullable Watermark watermark() {
        return watermark;
    }

    /** Returns when all that had been received was last committed, by the wall clock, or 0 if never. */
    public long progressMs() {
        return progressMs;
    }

    /** Returns the share of the archive that has been read, or NaN where there is none. */
    public double backfillFraction() {
        return backfillFraction;
    }

    public long deadLetters() {
        return deadLetters;
    }

    public long received() {
        return received.get();
    }

    public long written() {
        return written.get();
    }

    public long duplicates() {
        return duplicates.get();
    }

    public long ignored() {
        return ignored.get();
    }
}
