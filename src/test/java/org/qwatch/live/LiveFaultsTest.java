package org.qwatch.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.format.config.KafkaSettings;
import org.qwatch.format.miniseed.MiniSeedWriter;
import org.qwatch.format.miniseed.SampleDecoder;
import org.qwatch.format.text.InputException;
import org.qwatch.live.kafka.Brokers;
import org.qwatch.live.kafka.Cluster;
import org.qwatch.live.kafka.Topic;
import org.qwatch.live.seedlink.Playback;
import org.qwatch.live.seedlink.SeedLinkServer;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;
import org.qwatch.simulate.Plan;
import org.qwatch.store.Codec;
import org.qwatch.store.DeadLetter;

/** Whole runs through faults of a server, the packets, the disk and Kafka. */
class LiveFaultsTest {
    @TempDir
    static Path folder;

    @RegisterExtension
    static final SharedBroker BROKER = new SharedBroker(() -> LiveFaultsTest.folder);

    private static Recorded recorded;
    private static Path replayed;

    @BeforeAll
    static void simulate() throws IOException {

        recorded = Recorded.simulate(folder, 1, 30);
        replayed = recorded.replay(Recorded.SHORT_MONITOR);
    }

    @Test
    void oneServerOfTwoThatIsDownForLongerThanTheWaitLosesNothing() throws Exception {
        double bytesPerSecond = 512.0 * recorded.records().size() / 20;
        try (SeedLinkServer server = Recorded.serve(recorded.records());
                FlakyLink failing = new FlakyLink(server.port(), bytesPerSecond);
                FlakyLink steady = new FlakyLink(server.port(), bytesPerSecond);
                Running run = new Running(
                        recorded.config(),
                        BROKER.fed(
                                "split",
                                failing.port(),
                                "seedlink.0.streams=['SN.GS0?.*.*']",
                                "seedlink.1.port=" + steady.port(),
                                "seedlink.1.streams=['SN.GS1?.*.*']",
                                "seedlink.1.start=2024-01-01T00:00:00Z",
                                "ingest.late-after=3s"))) {
            run.web.await("records", () -> run.web.sum("qwatch_station_records_total") > 1000);
            failing.leadTo(Jvm.freePort());
            failing.drop();
            Thread.sleep(6000);
            failing.leadTo(server.port());
            failing.unthrottle();
            steady.unthrottle();
            run.assertEndsAs(replayed);
            assertThat(run.web.sum("qwatch_station_late_records_total")).isZero();
        }
    }

    @Test
    void duplicatedReorderedFutureAndDamagedPacketsAtOneStationChangeNothing() throws Exception {
        List<byte[]> packets = new ArrayList<>(recorded.records());
        ChannelId victim = SampleDecoder.decode(packets.get(0)).channel();
        List<Integer> places = new ArrayList<>();
        for (int i = 0; i < packets.size(); i++) {
            if (SampleDecoder.decode(packets.get(i)).channel().equals(victim)) {
                places.add(i);
            }
        }
        for (int i = 2; i + 1 < places.size(); i += 5) {
            Collections.swap(packets, places.get(i), places.get(i + 1));
        }
        for (int i = places.size() - 1; i > 0; i -= 3) {
            packets.add(places.get(i), packets.get(places.get(i - 1)));
        }
        byte[] damaged = packets.get(0).clone();
        damaged[100] ^= 1;
        double[] samples = new double[100];
        packets.addAll(
                packets.size() / 2,
                List.of(
                        MiniSeedWriter.pack(
                                        new Trace(
                                                victim,
                                                Time.micros(Instant.parse("2211-01-01T00:00:00Z")),
                                                100,
                                                samples),
                                        512)
                                .get(0),
                        MiniSeedWriter.pack(new Trace(victim, Plan.START_US + 300 * Time.DAY, 100, samples), 512)
                                .get(0),
                        MiniSeedWriter.pack(
                                        new Trace(
                                                new ChannelId("SN", victim.station(), "00", "LOG"),
                                                Plan.START_US,
                                                0.01,
                                                samples),
                                        512)
                                .get(0)));
        packets.add(1, damaged);
        try (SeedLinkServer server =
                        SeedLinkServer.start(0, new Playback(packets.iterator(), Double.POSITIVE_INFINITY));
                Running run =
                        new Running(recorded.config(), BROKER.fed("unruly", server.port(), "ingest.late-after=3s"))) {
            run.assertEndsAs(replayed);
            assertThat(run.web.sum("qwatch_dead_letters_total")).isEqualTo(2);
            assertThat(run.web.sum("qwatch_feed_ignored_total")).isEqualTo(1);
            assertThat(run.web.sum("qwatch_feed_duplicates_total")).isPositive();
            assertThat(deadLetters(run, 2))
                    .extracting(DeadLetter::reason)
                    .satisfiesExactly(
                            reason -> assertThat(reason).contains(victim.toString(), "is unusable"),
                            reason -> assertThat(reason).contains(victim.toString(), "2211", "future"));
        }
    }

    private static List<DeadLetter> deadLetters(Running run, int count) throws Exception {
        Cluster cluster = new Cluster(KafkaSettings.DEFAULTS, BROKER.bootstrap(), "unruly", folder);
        List<DeadLetter> letters = new ArrayList<>();
        try (KafkaConsumer<String, byte[]> consumer = cluster.consumer("test")) {
            TopicPartition partition = new TopicPartition(cluster.name(Topic.DEAD_LETTERS), 0);
            consumer.assign(List.of(partition));
            consumer.seek(partition, 0);
            run.web.await("dead letters", () -> {
                consumer.poll(Duration.ofMillis(200))
                        .forEach(record -> letters.add(Codec.DEAD_LETTER.decode(record.value())));
                return letters.size() >= count;
            });
        }
        return letters;
    }

    @Test
    void aFullDiskStopsTheWorkWithAClearMessageAndRoomResumesIt() throws Exception {
        AtomicLong free = new AtomicLong(Long.MAX_VALUE);
        try (SeedLinkServer server = Recorded.serve(recorded.records());
                FlakyLink link =
                        new FlakyLink(server.port(), 512.0 * recorded.records().size() / 60);
                Running run =
                        new Running(recorded.config(), BROKER.fed("cramped", link.port()), List.of(), free::get)) {
            run.web.await("an event", () -> run.web.sum("qwatch_events_total") > 0);
            free.set(1 << 20);
            run.web.await(
                    "the stop", () -> run.web.status("health") == 503 && run.web.sum("qwatch_feed_connected") == 0);
            assertThat(run.web.get("health")).contains("cramped is full", "resume by itself");
            assertThat(run.web.status("ready")).isEqualTo(503);
            link.unthrottle();
            free.set(Long.MAX_VALUE);
            run.assertEndsAs(replayed);

            List<String> documented = Files.readAllLines(Path.of("docs/metrics.md"));
            assertThat(run.web
                            .get("metrics")
                            .lines()
                            .filter(line -> line.matches("(qwatch_(feed|stage|disk|dead)|kafka)_.*"))
                            .map(line -> line.split("\\{", 2)[0])
                            .distinct())
                    .isNotEmpty()
                    .allMatch(name -> documented.stream().anyMatch(line -> line.contains("`" + name + "`")));
        }
    }

    @Test
    void aHangingTransactionShowsAsLagAndFailsHealthUntilItEnds() throws Exception {
        Cluster cluster = new Cluster(Brokers.QUICK, BROKER.bootstrap(), "hung", folder);
        cluster.createTopics();
        try (KafkaProducer<String, byte[]> hung = cluster.producer("test")) {
            hung.initTransactions();
            hung.beginTransaction();
            hung.send(new ProducerRecord<>(cluster.name(Topic.ONSETS), "0", new byte[1]))
                    .get();
            try (SeedLinkServer server = Recorded.serve(recorded.records());
                    Running run = new Running(
                            recorded.config(),
                            BROKER.fed(
                                    "hung",
                                    server.port(),
                                    "kafka.stall-after=5s",
                                    "seedlink.0.streams=['SN.*.00.???', 'SN.NONE.00.HHZ']"))) {
                run.web.await(
                        "the stall",
                        () -> run.web.get("health").matches("(?s).*locate has stalled.*open transaction.*onsets.*"));
                assertThat(run.web.status("health")).isEqualTo(503);
                assertThat(run.web.sum("qwatch_stage_lag_records", "locate")).isPositive();
                hung.abortTransaction();
                run.assertEndsAs(replayed);
                run.web.await("health", () -> run.web.status("health") == 200);
                assertThat(run.web.sum("qwatch_station_never_heard"))
                        .isEqualTo(run.web.sum("qwatch_station_never_heard", "SN.NONE"))
                        .isEqualTo(1);
            }
        }
    }

    @Test
    void aSecondIngestOfOneVolcanoStopsTheFirstWithAClearMessage() throws Exception {
        try (SeedLinkServer server = Recorded.serve(recorded.records());
                FlakyLink link = new FlakyLink(server.port(), 5000)) {
            Running first = new Running(recorded.config(), BROKER.fed("contested", link.port()));
            first.web.await("records", () -> first.web.sum("qwatch_station_records_total") > 0);
            try (Running second = new Running(
                    recorded.config(), BROKER.fed("contested", link.port(), "data-dir=" + folder.resolve("second")))) {
                assertThatThrownBy(() -> first.ended.get(10, TimeUnit.MINUTES))
                        .hasCauseInstanceOf(InputException.class)
                        .hasMessageContaining("taken over ingest");
                assertThat(second.ended).isNotDone();
            }
        }
    }
}
