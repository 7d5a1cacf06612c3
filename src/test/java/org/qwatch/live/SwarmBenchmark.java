package org.qwatch.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.Replayed;
import org.qwatch.cli.Main;
import org.qwatch.live.kafka.Brokers;
import org.qwatch.live.kafka.Cluster;
import org.qwatch.live.kafka.Topic;
import org.qwatch.live.seedlink.SeedLinkServer;
import org.qwatch.model.event.Event;
import org.qwatch.model.measurement.MeasuredEvent;
import org.qwatch.model.measurement.Measurement;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Watermark;
import org.qwatch.simulate.Plan;
import org.qwatch.simulate.Scenario;
import org.qwatch.simulate.Simulation;
import org.qwatch.store.Codec;
import org.qwatch.validation.Measurements;

/**
 * A swarm of {@code -Devents} (200,000) within one window, in a live monitor with its broker and 512 MB of heap, which is
 * then killed and started again. The events enter at {@code measurements}: the stages before hold only minutes of data.
 */
class SwarmBenchmark {
    private static final int EVENTS = Integer.getInteger("events", 200_000);
    private static final int PER_COMMIT = 500;
    private static final int PER_REPORT = 1000;
    private static final Plan QUIET = new Plan(Scenario.QUIET, 1, 40, 40, 20, 0, true, false);
    private static final long SWARM_US = 5 * Time.DAY;

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    Path folder;

    @Test
    void swarm() throws Exception {
        Path config = new Simulation(QUIET).writeSetup(folder);
        List<MeasuredEvent> before = Measurements.of(QUIET);
        List<Measurement> models = before.stream()
                .map(MeasuredEvent::measurement)
                .filter(Objects::nonNull)
                .toList();
        int httpPort = Jvm.freePort();
        int kafkaPort = Jvm.freePort();
        Cluster cluster = new Cluster(
                Brokers.QUICK,
                "127.0.0.1:" + kafkaPort,
                Replayed.pipeline(config).volcano().name(),
                folder);
        Monitored web = new Monitored("http://127.0.0.1:" + httpPort + "/");
        try (SeedLinkServer silent = Recorded.serve(List.of());
                Jvm monitor = run(
                        config,
                        "http.port=" + httpPort,
                        "kafka.port=" + kafkaPort,
                        "seedlink.0.port=" + silent.port(),
                        "monitor.baseline=20d",
                        "monitor.window=10d")) {
            web.awaitReady();
            send(cluster, before);
            long began = System.nanoTime();
            for (int sent = 0; sent < EVENTS; ) {
                List<MeasuredEvent> share = new ArrayList<>();
                for (int end = Math.min(EVENTS, sent + PER_REPORT); sent < end; sent++) {
                    share.add(again(
                            models.get(sent % models.size()),
                            before.size() + sent,
                            QUIET.timeUs(QUIET.days()) + (sent + 1) * (SWARM_US / EVENTS)));
                }
                send(cluster, share);
                int taken = before.size() + sent;
                web.await("the change stage", () -> web.sum("qwatch_stage_records_in_total", "invert") >= taken);
                System.out.printf(
                        "%d events after %.0f s: %.0f MB in the old generation, %.1f MB of checkpoint and journal%n",
                        sent,
                        (System.nanoTime() - began) / 1e9,
                        web.sum("jvm_memory_used_bytes", "Tenured") / 1e6,
                        web.sum("qwatch_stage_state_bytes", "invert") / 1e6);
            }
            web.await("the tables", () -> web.sum("qwatch_events_total") == models.size() + EVENTS);
            assertThat(web.sum("qwatch_stage_failures_total")).isZero();

            monitor.kill();
            began = System.nanoTime();
            monitor.start();
            web.awaitReady();
            double readyS = (System.nanoTime() - began) / 1e9;
            send(
                    cluster,
                    List.of(again(
                            models.get(0),
                            before.size() + EVENTS,
                            QUIET.timeUs(QUIET.days()) + SWARM_US + Time.MINUTE)));
            web.await(
                    "a new event",
                    () -> web.sum("qwatch_events_total") == models.size() + EVENTS + 1
                            && web.sum("qwatch_stage_records_in_total", "invert") > 0);
            System.out.printf(
                    "After a kill: ready in %.1f s, a new event taken in %.1f s%n",
                    readyS, (System.nanoTime() - began) / 1e9);
        }
    }

    /** Returns a measurement as that of a later event. */
    private static MeasuredEvent again(Measurement model, long sequence, long timeUs) {
        Event old = model.event();
        Event event = new Event(
                "s" + sequence,
                timeUs,
                old.location(),
                old.horizontalErrorKm(),
                old.depthErrorKm(),
                old.rmsS(),
                old.gapDeg(),
                old.quality(),
                List.of());
        return new MeasuredEvent(
                sequence,
                new Watermark(Plan.START_US, timeUs, false),
                List.of(),
                List.of(),
                new Measurement(
                        event,
                        model.kind(),
                        model.source(),
                        model.dominantHz(),
                        model.apparentQ(),
                        model.paths(),
                        model.coda(),
                        model.method(),
                        model.snippets()));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The commit reports a failed send.
    private static void send(Cluster cluster, List<MeasuredEvent> events) {
        try (KafkaProducer<String, byte[]> producer = cluster.producer("swarm")) {
            producer.initTransactions();
            for (int from = 0; from < events.size(); from += PER_COMMIT) {
                producer.beginTransaction();
                for (MeasuredEvent event : events.subList(from, Math.min(events.size(), from + PER_COMMIT))) {
                    producer.send(new ProducerRecord<>(
                            cluster.name(Topic.MEASUREMENTS), "", Codec.MEASURED_EVENT.encode(event)));
                }
                producer.commitTransaction();
            }
        }
    }

    private Jvm run(Path config, String... sets) throws Exception {
        return new Jvm(
                folder.resolve("log"),
                List.of("-XX:+UseSerialGC", "-Xms256m", "-Xmn128m", "-Xmx512m", "-XX:+ExitOnOutOfMemoryError"),
                Main.class,
                Stream.concat(
                                Stream.of("run", config.toString()),
                                Stream.of(sets).map(set -> "--set=" + set))
                        .toList());
    }
}
