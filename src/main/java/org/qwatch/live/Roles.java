package org.qwatch.live;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.config.Config;
import org.qwatch.format.config.Setup;
import org.qwatch.format.text.InputException;
import org.qwatch.live.http.StatusServer;
import org.qwatch.live.ingest.Backfill;
import org.qwatch.live.ingest.CatalogRelay;
import org.qwatch.live.ingest.ExpectedStations;
import org.qwatch.live.ingest.Ingest;
import org.qwatch.live.ingest.IngestStatus;
import org.qwatch.live.kafka.Cluster;
import org.qwatch.live.kafka.Topic;
import org.qwatch.live.streams.Fingerprint;
import org.qwatch.live.streams.StreamsRunner;
import org.qwatch.live.streams.Topologies;
import org.qwatch.live.streams.Traffic;
import org.qwatch.view.MonitorView;

/** The roles of one process: what outlasts their stops and starts, and how each is put to work on a cluster. */
final class Roles {
    private static final List<String> PROCESS_STAGES = List.of("detect", "locate", "measure", "invert");

    private final Setup setup;
    private final Set<Role> chosen;
    private final DataDirectory directory;
    private final OperationalMetrics metrics;
    private final String fingerprint;
    private final Topologies topologies;
    private final Lags lags = new Lags();
    private final IngestStatus status = new IngestStatus();
    private final List<String> stages = new ArrayList<>();
    private final Ingest ingest;
    private final CatalogRelay relay;
    private final ExpectedStations expected;
    private final @Nullable Exporter exporter;
    private final Runnable showResults;

    Roles(
            Setup setup,
            LiveMonitor.Options options,
            DataDirectory directory,
            OperationalMetrics metrics,
            Outlet outlet) {
        this.setup = setup;
        this.chosen = options.roles();
        this.directory = directory;
        this.metrics = metrics;
        Config config = setup.config();
        fingerprint = Fingerprint.of(setup.pipeline());
        // Every role watches the stages' lag, but only a processor shows their counts.
        topologies = new Topologies(
                setup.pipeline(),
                config.catalog().url() != null,
                chosen.contains(Role.PROCESS) ? metrics.registry() : new CompositeMeterRegistry());

        BooleanSupplier stagesBehind = () -> lags.isBacklogged() || lags.isNearRetention(config.kafka());
        CatalogRelay behindCatalogue = new CatalogRelay(
                config.catalog(),
                setup.pipeline().volcano(),
                stagesBehind,
                chosen.contains(Role.INGEST) ? metrics.registry() : new CompositeMeterRegistry());
        relay = behindCatalogue;
        BooleanSupplier nearRetention =
                () -> lags.isNearRetention(config.kafka()) || behindCatalogue.isNearRetention(config.kafka());
        Backfill backfill = new Backfill(
                options.backfill(),
                () -> options.backfill()
                        .dataselect(setup.pipeline().network().get(), config.seedlink(), directory.backfill()),
                () -> lags.isBacklogged() || behindCatalogue.isBacklogged() || nearRetention.getAsBoolean());
        ingest = new Ingest(
                config.ingest(),
                new Ingest.Sources(
                        config.seedlink(),
                        options.folder(),
                        setup.pipeline().network(),
                        config.waveforms(),
                        backfill,
                        nearRetention),
                status,
                metrics.kafka());
        expected = new ExpectedStations(config.seedlink(), setup.pipeline().network());
        if (chosen.contains(Role.INGEST)) {
            metrics.watchIngest(status, config.seedlink());
        }
        if (chosen.contains(Role.PROCESS)) {
            stages.addAll(PROCESS_STAGES);
        }
        MonitorView monitorView =
                MonitorView.live(setup.pipeline(), config.http().silenceAfter(), Clock.systemUTC());
        Exporter export = chosen.contains(Role.EXPORT)
                ? new Exporter(monitorView, directory, fingerprint, new Traffic(metrics.registry(), "export"))
                : null;
        exporter = export;
        showResults = () -> outlet.show(monitorView, requireNonNull(export)::copyTable);
        if (export != null) {
            stages.add("export");
        }
        stages.forEach(stage -> metrics.watchStage(stage, () -> lags.of(stage)));
    }

    /** Where the results appear once they are current. */
    interface Outlet {
        void show(MonitorView monitorView, StatusServer.TableSource tables);
    }

    /** Starts a worker for each chosen role, on topics that exist. */
    List<Worker> start(Cluster cluster, int partitions, Consumer<InputException> fatal) throws IOException {
        String instance = directory.claim();
        Map<String, Worker.Task> tasks = new LinkedHashMap<>();
        List<Topologies.Application> applications =
                List.of(topologies.process(cluster, partitions), topologies.invert(cluster, fingerprint));
        tasks.put("the watch on Kafka", started -> lags.watch(cluster, partitions, applications, started));
        if (chosen.contains(Role.INGEST) && relay.isInUse()) {
            tasks.put("ingest", started -> ingest.run(cluster, Topic.DELAYED, partitions, started));
            tasks.put("the catalogue's relay", started -> relay.run(cluster, partitions, started));
        } else if (chosen.contains(Role.INGEST)) {
            tasks.put("ingest", started -> {
                relay.run(cluster, partitions, () -> {});
                ingest.run(cluster, Topic.WAVEFORMS, partitions, started);
            });
        }
        if (chosen.contains(Role.PROCESS)) {
            StreamsRunner runner =
                    new StreamsRunner(cluster, instance, directory.streams(), metrics.kafka(), lags::mustWait);
            tasks.put(
                    "process",
                    started -> runner.run(
                            topologies.process(cluster, partitions),
                            cluster.settings().threads(),
                            started));
            tasks.put("invert", started -> runner.run(topologies.invert(cluster, fingerprint), 1, started));
        }
        Exporter export = exporter;
        if (export != null) {
            tasks.put(
                    "export",
                    started -> export.run(cluster, lags, () -> {
                        showResults.run();
                        started.run();
                    }));
        }
        return tasks.entrySet().stream()
                .map(task -> new Worker(task.getKey(), task.getValue(), cluster::describe, fatal))
                .toList();
    }

    void refreshMetrics() {
        metrics.refresh(status);
        if (chosen.contains(Role.INGEST)) {
            metrics.expect(expected.at(status.watermark()));
        }
    }

    List<String> stalls() {
        long nowMs = System.currentTimeMillis();
        Duration stallAfter = setup.config().kafka().stallAfter();
        List<String> stalls = new ArrayList<>(lags.stalls(stages, stallAfter, nowMs));
        Optional.ofNullable(relay.trouble()).ifPresent(stalls::add);
        long stillMs = status.progressMs() == 0 ? 0 : nowMs - status.progressMs();
        // A backfill may take long to survey its archive, and the stages that it waits for report themselves.
        if (stillMs > stallAfter.toMillis() && !(status.backfillFraction() < 1)) {
            stalls.add("ingest has stalled for " + stillMs / 1000 + " s, waiting for Kafka or for the processors");
        }
        return stalls;
    }
}
