package org.qwatch.live.ingest;

import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.admission.Admission;
import org.qwatch.format.config.IngestSettings;
import org.qwatch.format.config.SeedLinkSettings;
import org.qwatch.format.config.WaveformSettings;
import org.qwatch.format.text.InputException;
import org.qwatch.live.kafka.Cluster;
import org.qwatch.live.kafka.Topic;
import org.qwatch.live.kafka.Warnings;
import org.qwatch.live.seedlink.Packet;
import org.qwatch.live.seedlink.SeedLinkClient;
import org.qwatch.model.network.Network;
import org.qwatch.model.network.Station;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.store.Position;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The ingest role: every server's packets, in order of arrival, into Kafka.
 *
 * <p>All that it knows is in Kafka. After any fault there it is simply run again: it reads its positions and asks the
 * servers for what was not committed. While Kafka is slow the queue fills and the sockets are not read.
 */
public final class Ingest {
    private static final Logger LOG = LoggerFactory.getLogger(Ingest.class);
    private static final int QUEUED_PACKETS = 4096;
    private static final long COMMIT_NANOS = TimeUnit.MILLISECONDS.toNanos(250);
    private static final int PACKETS_PER_COMMIT = 4000;

    /**
     * Where records come from.
     *
     * @param folder that the files of their secrets are relative to
     * @param network names the stations to ask for where a server lists no streams or takes no wildcards
     * @param mustWait whether more records would push unread ones out of Kafka; the servers then keep them
     */
    public record Sources(
            List<SeedLinkSettings> servers,
            Path folder,
            Supplier<Network> network,
            WaveformSettings waveforms,
            Backfill backfill,
            BooleanSupplier mustWait) {}

    private record Received(Origin origin, @Nullable Packet packet, long arrivalUs, long steadyUs) {}

    private record Origin(String address, Predicate<ChannelId> wanted) {}

    private final IngestSettings settings;
    private final Sources sources;
    private final IngestStatus status;
    private final MeterRegistry registry;
    private final String owner = UUID.randomUUID().toString();
    private final Warnings warnings = new Warnings(LOG);
    private boolean hasOwned;

    public Ingest(IngestSettings settings, Sources sources, IngestStatus status, MeterRegistry registry) {
        this.settings = settings;
        this.sources = sources;
        this.status = status;
        this.registry = registry;
    }

    /**
     * Runs until interrupted or until Kafka fails.
     *
     * @param waveforms the topic to write to
     * @param started called once the positions have been read
     * @throws InputException if another process has taken over this volcano's ingest
     */
    public void run(Cluster cluster, Topic waveforms, int partitions, Runnable started)
            throws InterruptedException, IOException {
        Position.Whole last = hasOwned ? IngestTransaction.read(cluster).whole() : null;
        if (last != null && !last.owner().equals(owner)) {
            throw new InputException("another qwatch has taken over ingest for this volcano on the same Kafka cluster;"
                    + " run one ingest role for each volcano.name");
        }
        try (IngestTransaction transaction =
                new IngestTransaction(cluster, "ingest", waveforms, partitions, registry)) {
            Intake intake = new Intake(transaction, settings, owner, status, sources);
            hasOwned = true;
            started.run();
            sources.backfill()
                    .run(
                            intake,
                            status,
                            Admission.remembering(channel -> SeedLinkSettings.anySelects(sources.servers(), channel)));
            while (true) {
                listen(intake);
            }
        }
    }

    /** Reads the servers until the stations in the metadata change, when they must be asked anew. */
    private void listen(Intake intake) throws InterruptedException {
        List<String> stations = stations();
        BlockingQueue<Received> queue = new ArrayBlockingQueue<>(QUEUED_PACKETS, true);
        List<SeedLinkClient> clients =
                sources.servers().stream().map(server -> connect(server, queue)).toList();
        status.listening(clients);
        sources.servers().forEach(server -> intake.feed().expect(server.address()));
        // An archive's last minute waits for the live feed to continue it, but not for ever.
        long archiveEndsNanos = System.nanoTime()
                + (clients.isEmpty() ? 0 : 2 * settings.lateAfter().toNanos());
        boolean awaitsFeed = intake.feed().isAllFrom(Backfill.SOURCE);
        try {
            while (stations.equals(stations())) {
                long deadline = System.nanoTime() + COMMIT_NANOS;
                for (int count = 0; count < PACKETS_PER_COMMIT && deadline - System.nanoTime() > 0; count++) {
                    Received next = queue.poll(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
                    if (next != null) {
                        take(intake, next);
                        awaitsFeed = false;
                    }
                }
                boolean unanswered = awaitsFeed && System.nanoTime() - archiveEndsNanos >= 0;
                awaitsFeed &= !unanswered;
                intake.commit(unanswered ? intake.feed().end() : intake.feed().advance());
                while (sources.mustWait().getAsBoolean()) {
                    warnings.warn(
                            "retention",
                            "Ingest is waiting: the stages are so far behind that Kafka would drop unread records. Start or add processors, or raise kafka.retention-gb");
                    TimeUnit.NANOSECONDS.sleep(COMMIT_NANOS);
                }
            }
        } finally {
            status.listening(List.of());
            clients.forEach(SeedLinkClient::close);
        }
    }

    private List<String> stations() {
        Network network = sources.network().get();
        return Stream.concat(network.stations().stream().map(Station::id), network.names().renamedStations().stream())
                .distinct()
                .toList();
    }

    private static void take(Intake intake, Received received) {
        intake.feed().signOfLife(received.origin().address(), received.steadyUs());
        Packet packet = received.packet();
        if (packet != null) {
            intake.take(
                    packet.record(),
                    received.arrivalUs(),
                    received.origin().address(),
                    packet.sequence(),
                    received.origin().wanted());
        }
    }

    private SeedLinkClient connect(SeedLinkSettings server, BlockingQueue<Received> queue) {
        Origin origin = new Origin(server.address(), Admission.remembering(server::selects));
        return SeedLinkClient.start(
                server,
                sources.folder(),
                settings.keepAlive(),
                () -> status.resume(server, stations()),
                packet ->
                        queue.put(new Received(origin, packet, Time.micros(Instant.now()), System.nanoTime() / 1000)));
    }
}
