package org.qwatch.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.Replayed;
import org.qwatch.SharedData;
import org.qwatch.Tool;
import org.qwatch.live.seedlink.Playback;
import org.qwatch.live.seedlink.Repacker;
import org.qwatch.live.seedlink.SeedLinkServer;
import org.qwatch.stage.AlgorithmVersions;

/** Whole runs, with restarts, upgrades and backfills, which must end as a replay does. */
class LiveMonitorTest {
    @TempDir
    static Path folder;

    @RegisterExtension
    static final SharedBroker BROKER = new SharedBroker(() -> LiveMonitorTest.folder);

    private static Recorded recorded;
    private static Path replayed;

    @BeforeAll
    static void simulate() throws IOException {

        recorded = Recorded.simulate(folder, 1, 30);
        replayed = recorded.replay(Recorded.SHORT_MONITOR);
    }

    @Test
    void liveTablesEqualAReplaysAndChangedSettingsRebuildThemWithoutWaveforms() throws Exception {
        int port;
        try (SeedLinkServer server = Recorded.serve(recorded.records());
                Running run = new Running(recorded.config(), BROKER.fed("Mont Pelée", server.port()))) {
            port = server.port();
            run.assertEndsAs(replayed);
            assertThat(run.web.get("health")).contains("healthy");
        }
        String[] changes = {"monitor.baseline=8h", "zones.0.radius-km=2.5"};
        Path changed = recorded.replay(Stream.concat(Recorded.SHORT_MONITOR.stream(), Stream.of(changes))
                .toList());
        assertThat(changed.resolve("zones.csv"))
                .content()
                .isNotEqualTo(Files.readString(replayed.resolve("zones.csv")));
        try (Running run = new Running(recorded.config(), BROKER.fed("Mont Pelée", port, changes))) {
            run.assertEndsAs(changed);
            assertThat(run.web.sum("qwatch_stage_records_in_total", "detect")).isZero();
        }
    }

    /** Runs with each set of versions in turn, and stops all but the last in mid-stream. */
    private static Running upgraded(String volcano, FlakyLink link, AlgorithmVersions... releases) throws Exception {
        for (int release = 0; ; release++) {
            Running run = new Running(
                    recorded.config(),
                    BROKER.fed(volcano, link.port()),
                    List.of(),
                    () -> Long.MAX_VALUE,
                    releases[release]);
            if (release == releases.length - 1) {
                link.unthrottle();
                return run;
            }
            try (run) {
                run.web.awaitReady();
                double before = run.web.sum("qwatch_events_total");
                run.web.await(
                        "events",
                        () -> run.web.sum("qwatch_events_total")
                                >= Math.min(before + 2, Monitored.rows(replayed, "events")));
            }
        }
    }

    @Test
    void newAlgorithmsTakeOverInMidStreamAndGiveTheUndisturbedTables() throws Exception {
        AlgorithmVersions now = AlgorithmVersions.CURRENT;
        try (SeedLinkServer server = Recorded.serve(recorded.records());
                FlakyLink link =
                        new FlakyLink(server.port(), 512.0 * recorded.records().size() / 45);
                Running run = upgraded(
                        "upgraded",
                        link,
                        now,
                        new AlgorithmVersions(now.detect() + 1, now.locate(), now.measure(), now.change() + 1),
                        new AlgorithmVersions(now.detect() + 1, now.locate() + 1, now.measure(), now.change() + 2))) {
            run.assertEndsAs(replayed);
        }
    }

    @Test
    void aNewMeasuringAlgorithmShowsInTheMethodOfNewEventsOnly() throws Exception {
        AlgorithmVersions now = AlgorithmVersions.CURRENT;
        try (SeedLinkServer server = Recorded.serve(recorded.records());
                FlakyLink link =
                        new FlakyLink(server.port(), 512.0 * recorded.records().size() / 45);
                Running run = upgraded(
                        "remeasured",
                        link,
                        now,
                        new AlgorithmVersions(now.detect(), now.locate(), now.measure() + 1, now.change()))) {
            run.web.await(
                    "every event", () -> run.web.sum("qwatch_events_total") == Monitored.rows(replayed, "events"));
            assertThat(run.web.get("api/tstar.csv")).isEqualTo(Files.readString(replayed.resolve("tstar.csv")));
            List<String> events = run.web.get("api/events.csv").lines().toList();
            assertThat(events.subList(0, 3))
                    .isEqualTo(
                            Files.readAllLines(replayed.resolve("events.csv")).subList(0, 3));
            int method = List.of(events.get(0).split(",")).indexOf("method");
            assertThat(events.stream()
                            .skip(1)
                            .map(row -> row.split(",", -1)[method])
                            .distinct())
                    .hasSize(2);
        }
    }

    @Test
    void pitonThroughSeisFilesClientEqualsItsReplayAndPrometheusAcceptsTheMetrics() throws Exception {
        Path config = SharedData.path("piton-2010/qwatch.yaml");
        Path waveforms = config.resolveSibling("waveforms");
        Path expected = Recorded.replay(config, waveforms, folder.resolve("piton-replay"), Recorded.SHORT_MONITOR);
        try (SeedLinkServer server = SeedLinkServer.start(
                        0, new Playback(new Repacker(Replayed.traces(waveforms).iterator(), 512), 100));
                Running run = new Running(config, BROKER.fed("piton", server.port(), "seedlink.0.max-version=3"))) {
            run.assertEndsAs(expected);
            Tool.find("promtool").run(run.web.get("metrics"), "check", "metrics");
        }
    }

    @Test
    void twoServersThatCarryTheSameStationsCountEachRecordOnce() throws Exception {
        try (SeedLinkServer one = Recorded.serve(recorded.records());
                SeedLinkServer other = Recorded.serve(recorded.records());
                Running run = new Running(
                        recorded.config(),
                        BROKER.fed(
                                "doubled",
                                one.port(),
                                "seedlink.0.streams=['SN.GS0?.*.*']",
                                "seedlink.1.port=" + other.port(),
                                "seedlink.1.start=2024-01-01T00:00:00Z",
                                "ingest.late-after=3s"))) {
            run.assertEndsAs(replayed);
            assertThat(run.web.sum("qwatch_feed_connected")).isEqualTo(2);
            assertThat(run.web.sum("qwatch_station_records_total"))
                    .isEqualTo(recorded.records().size());
        }
    }

    @Test
    void aBackfillJoinsTheLiveFeedWithoutGapOrDoubleCountAndIsNotRepeated() throws Exception {
        List<byte[]> all = recorded.records();
        List<Path> archive = List.of(recorded.write("archive.mseed", all.subList(0, all.size() * 2 / 3)));
        try (SeedLinkServer server = Recorded.serve(all.subList(all.size() / 2, all.size()))) {
            for (int start = 0; start < 2; start++) {
                try (Running run = new Running(
                        recorded.config(), BROKER.fed("backfilled", server.port()), archive, () -> Long.MAX_VALUE)) {
                    run.assertEndsAs(replayed);
                    run.web.await("the counts", () -> run.web.sum("qwatch_station_records_total") > 0);
                    assertThat(run.web.sum("qwatch_station_records_total")).isEqualTo(all.size());
                    assertThat(run.web.sum("qwatch_station_late_records_total")).isZero();
                    assertThat(run.web.sum("qwatch_backfill_ratio")).isEqualTo(1);
                }
            }
        }
    }

    @Test
    void aBackfillThatNoServerContinuesEndsAsAReplay() throws Exception {
        try (Running run = new Running(
                recorded.config(),
                BROKER.fed("unanswered", Jvm.freePort()),
                List.of(folder.resolve("all.mseed")),
                () -> Long.MAX_VALUE)) {
            run.assertEndsAs(replayed);
        }
    }
}
