package org.qwatch.live;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.config.Config;
import org.qwatch.format.config.Setup;
import org.qwatch.format.config.WaveformSources;
import org.qwatch.format.table.Tables;
import org.qwatch.format.text.InputException;
import org.qwatch.live.http.Probe;
import org.qwatch.live.http.StatusServer;
import org.qwatch.live.kafka.Cluster;
import org.qwatch.live.kafka.EmbeddedBroker;
import org.qwatch.view.MonitorView;
import org.qwatch.view.metrics.Metrics;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The live monitor of one volcano in one process.
 *
 * <pre>{@code
 * try (LiveMonitor monitor = new LiveMonitor(setup, options)) {
 *     monitor.run();  // until another thread calls stop()
 * }
 * }</pre>
 *
 * HTTP is up from the first moment to the last. Behind it the broker and the roles run for as long as the disk has
 * room, and are started again when it has.
 */
public final class LiveMonitor implements Closeable {
    private static final Logger LOG = LoggerFactory.getLogger(LiveMonitor.class);
    private static final long TICK_MS = 250;
    private static final int TICKS_PER_METADATA_LOOK = 8;

    /**
     * How to run.
     *
     * @param folder that the files of secrets and those under {@code kafka.properties} are relative to
     * @param notice heads the page if it is not empty
     */
    public record Options(Set<Role> roles, WaveformSources backfill, Path folder, String notice) {
        public Options(Set<Role> roles, List<Path> backfill, Path folder, String notice) {
            this(roles, WaveformSources.of(backfill), folder, notice);
        }
    }

    private final Config config;
    private final Options options;
    private final LongSupplier freeBytes;
    private final DataDirectory directory;
    private final Metrics metrics;
    private final StatusServer server;
    private final MetadataWatch metadata;
    private final Roles roles;
    private final CountDownLatch stop = new CountDownLatch(1);
    private final AtomicBoolean shown = new AtomicBoolean();
    private volatile List<Worker> workers = List.of();
    private volatile @Nullable String waitingFor;
    private volatile @Nullable InputException fatal;

    /**
     * Takes the data directory and the HTTP port.
     *
     * @throws InputException if either cannot be had, or the roles cannot work with this configuration
     */
    public LiveMonitor(Setup setup, Options options) throws IOException {
        this(setup, options, () -> setup.config().dataDir().toFile().getUsableSpace());
    }

    LiveMonitor(Setup setup, Options options, LongSupplier freeBytes) throws IOException {
        config = setup.config();
        this.options = options;
        this.freeBytes = freeBytes;
        check(config, options);
        directory = DataDirectory.open(config.dataDir());
        metrics = new Metrics(config.volcano().name());
        metadata = new MetadataWatch(setup);
        OperationalMetrics operational = new OperationalMetrics(metrics.registry());
        try {
            roles = new Roles(setup, options, directory, operational, this::show);
            operational.watchProcess(this::health, freeBytes, metadata);
            server = new StatusServer(
                    config.http().host(), config.http().port(), metrics, this::health, this::readiness);
        } catch (InputException e) {
            metrics.close();
            directory.close();
            throw e;
        }
    }

    private static void check(Config config, Options options) {
        boolean ingests = options.roles().contains(Role.INGEST);
        if (ingests && config.seedlink().isEmpty() && options.backfill().isEmpty()) {
            throw new InputException(
                    "there is nothing to read; add a seedlink entry to the configuration, or give --backfill");
        }
        if (!ingests && !options.backfill().isEmpty()) {
            throw new InputException("--backfill is the ingest role's work; add --role ingest");
        }
        if (config.kafka().isEmbedded()
                && config.kafka().port() == 0
                && options.roles().size() < Role.values().length) {
            throw new InputException(
                    "--role needs a broker that the other roles can reach; set kafka.bootstrap, or kafka.port for the embedded one");
        }
        for (Path path : options.backfill().paths()) {
            if (!Files.exists(path)) {
                throw new InputException(path + " does not exist; give --backfill waveform files or folders of them");
            }
        }
    }

    /** Returns the page's address, with its closing slash. */
    public String url() {
        return server.url();
    }

    /**
     * Works until stopped, and returns with everything committed and shut down.
     *
     * @throws InputException on a fault that only the user can mend
     */
    public void run() throws IOException, InterruptedException {
        metadata.start();
        do {
            if (hasRoom(2)) {
                waitingFor = null;
                try (EmbeddedBroker broker =
                        config.kafka().isEmbedded() ? EmbeddedBroker.start(directory.broker(), config.kafka()) : null) {
                    work(new Cluster(
                            config.kafka(),
                            broker == null ? config.kafka().bootstrap() : broker.bootstrap(),
                            config.volcano().name(),
                            options.folder()));
                }
            } else {
                waitForRoom();
            }
        } while (!stop.await(TICK_MS, TimeUnit.MILLISECONDS));
        if (fatal != null) {
            throw fatal;
        }
    }

    /** Asks {@link #run} to return. */
    public void stop() {
        stop.countDown();
    }

    private void work(Cluster cluster) throws IOException, InterruptedException {
        int partitions = reach(cluster);
        if (partitions == 0) {
            return;
        }
        workers = roles.start(cluster, partitions, fault -> {
            fatal = fault;
            stop();
        });
        try {
            boolean announced = false;
            for (long tick = 0; !stop.await(TICK_MS, TimeUnit.MILLISECONDS); tick++) {
                if (!hasRoom(1)) {
                    waitForRoom();
                    return;
                }
                roles.refreshMetrics();
                if (tick % TICKS_PER_METADATA_LOOK == 0) {
                    metadata.look();
                }
                if (!announced && readiness().ok()) {
                    announced = true;
                    LOG.info("Monitoring {}: {}", config.volcano().name(), url());
                }
            }
        } finally {
            List<Worker> stopping = workers;
            workers = List.of();
            stopping.forEach(Worker::stop);
            for (Worker worker : stopping) {
                worker.awaitStop();
            }
        }
    }

    /** Waits for the cluster and makes the topics. Returns the number of partitions, or 0 if stopped first. */
    private int reach(Cluster cluster) throws InterruptedException {
        while (stop.getCount() > 0) {
            try {
                int partitions = cluster.createTopics();
                cluster.fragility().ifPresent(LOG::warn);
                waitingFor = null;
                return partitions;
            } catch (RetriableException e) {
                waitFor(
                        "Kafka at " + config.kafka().bootstrap()
                                + " does not answer; waiting for it. If it is up, check kafka.bootstrap and the security settings");
                Thread.sleep(TICK_MS);
            }
        }
        return 0;
    }

    /** Starting needs twice the room at which work stops, so that it does not start and stop by turns. */
    private boolean hasRoom(int reserves) {
        return freeBytes.getAsLong() >= reserves * ((long) config.kafka().minFreeMb() << 20);
    }

    private void waitForRoom() {
        waitFor("The disk of " + config.dataDir() + " is full: monitoring has stopped, and will resume by itself when "
                + 2 * config.kafka().minFreeMb() + " MB are free");
    }

    private void waitFor(String reason) {
        if (!reason.equals(waitingFor)) {
            LOG.error("{}", reason);
        }
        waitingFor = reason;
    }

    private void show(MonitorView monitorView, StatusServer.TableSource tables) {
        if (shown.compareAndSet(false, true)) {
            metrics.watch(monitorView);
            server.show(monitorView, options.notice());
            server.serve(Tables.names(), tables);
        }
    }

    private Probe health() {
        String reason = waitingFor;
        List<String> troubles = reason != null
                ? List.of(reason)
                : Stream.concat(workers.stream().map(Worker::trouble).filter(Objects::nonNull), roles.stalls().stream())
                        .toList();
        return new Probe(troubles.isEmpty(), troubles.isEmpty() ? "healthy" : String.join("\n", troubles));
    }

    private Probe readiness() {
        List<Worker> current = workers;
        if (!current.isEmpty() && current.stream().allMatch(Worker::isWorking)) {
            return new Probe(true, "ready");
        }
        Probe health = health();
        return new Probe(
                false, health.ok() ? "starting, or catching up with the stored measurements" : health.detail());
    }

    @Override
    public void close() throws IOException {
        metadata.close();
        server.close();
        metrics.close();
        directory.close();
    }
}
