package org.qwatch.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.FdsnServer;
import org.qwatch.Qwatch;
import org.qwatch.Replayed;
import org.qwatch.SharedData;
import org.qwatch.Web;
import org.qwatch.format.catalog.CatalogFile;
import org.qwatch.format.config.ConfigReader;
import org.qwatch.format.config.Setup;
import org.qwatch.format.config.WaveformSources;
import org.qwatch.format.fdsn.ServiceUrl;
import org.qwatch.live.seedlink.Repacker;
import org.qwatch.live.seedlink.SeedLinkServer;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;

/** The live monitor on an observatory's web services. */
class LiveServicesTest {
    @TempDir
    static Path folder;

    @RegisterExtension
    static final SharedBroker BROKER = new SharedBroker(() -> LiveServicesTest.folder);

    private static List<String> sets(String volcano, FdsnServer server, String... more) {
        return BROKER.sets(volcano, List.of("catalog.url=" + server.url("event"), "catalog.poll=1s"), more);
    }

    @Test
    void aBackfillFromDataselectWaitsForTheCatalogueThroughARestartAndEndsAsAReplay() throws Exception {
        Recorded recorded = Recorded.simulate(folder, 0.6, 15);
        List<Trace> traces = Replayed.traces(folder.resolve("all.mseed"));
        long fromUs = traces.get(0).startUs();
        try (FdsnServer server = new FdsnServer(folder.resolve("all.mseed"))) {
            server.events = CatalogFile.read(recorded.replay(List.of()), warning -> {});
            List<String> sets = sets("fetched", server, "seedlink=[]");
            Path replayed = recorded.replay(sets);
            WaveformSources backfill = new WaveformSources(
                    List.of(), List.of(ServiceUrl.parse(server.url("dataselect"))), fromUs, fromUs + 18 * Time.HOUR);

            server.faults = request ->
                    request.service().equals("event") && request.timeUs("endtime", 0) > fromUs + 7 * Time.HOUR
                            ? 403
                            : 0;
            try (Running run = new Running(recorded.config(), sets, backfill)) {
                run.web.await("the fault", () -> run.web.get("health").contains("waiting for the catalogue"));
            }
            server.faults = request -> 0;
            try (Running run = new Running(recorded.config(), sets, backfill)) {
                run.assertEndsAs(replayed);
                assertThat(run.web.sum("qwatch_events_total")).isEqualTo(server.events.size());
                assertThat(run.web.sum("qwatch_catalog_late_changes_total")).isZero();
                assertThat(run.web.sum("qwatch_station_late_records_total")).isZero();
            }
        }
    }

    @Test
    void pitonLiveOnAnEventServiceGivesTheTstarOfAReplay() throws Exception {
        Path set = SharedData.path("piton-2010");
        Path config = set.resolve("qwatch.yaml");
        List<byte[]> records = new ArrayList<>();
        new Repacker(Replayed.traces(set.resolve("waveforms")).iterator(), 512).forEachRemaining(records::add);
        try (FdsnServer server = new FdsnServer();
                SeedLinkServer feed = Recorded.serve(records)) {
            Path own = Recorded.replay(config, set.resolve("waveforms"), folder.resolve("own"), List.of());
            server.events = CatalogFile.read(own, warning -> {});
            Path replayed = folder.resolve("listed");
            Qwatch.succeed(
                    "replay", config, set.resolve("waveforms"), "--catalog", server.url("event"), "--out", replayed);

            try (Running run = new Running(config, sets("piton", server, "seedlink.0.port=" + feed.port()))) {
                run.assertEndsAs(replayed);
                assertThat(run.web.sum("qwatch_events_total")).isEqualTo(2);
            }
        }
    }

    @Test
    void stationsAreRefreshedWhileRunningAndKeptWhileTheServiceFails() throws Exception {
        String stations = "network,station,latitude,longitude,elevation_m\nXX,A,10,20,30\n";
        Path home = Files.createDirectory(folder.resolve("refreshed"));
        Files.writeString(home.resolve("velocity.csv"), "depth_km,vp_km_s,vs_km_s\n0,4,2\n");
        try (FdsnServer server = new FdsnServer()) {
            server.stations = stations.getBytes(StandardCharsets.UTF_8);
            Path config = Files.writeString(home.resolve("qwatch.yaml"), """
                    volcano: {name: v, latitude: 10, longitude: 20}
                    velocity: {file: velocity.csv}
                    stations-refresh: 1s
                    stations: ['%s']
                    """.formatted(server.url("station")));
            Setup setup = new Setup(config, ConfigReader.read(config, List.of()));
            try (MetadataWatch watch = new MetadataWatch(setup)) {
                watch.start();
                server.stations = (stations + "XX,B,10.01,20,30\n").getBytes(StandardCharsets.UTF_8);
                Web.await("the new station", Monitored.PATIENCE, () -> {
                    watch.look();
                    return setup.pipeline().network().get().station("XX.B");
                });
                server.faults = request -> 403;
                Web.await("the fault", Monitored.PATIENCE, () -> watch.isCurrent() ? null : true);
                assertThat(setup.reloadNetwork().network().stations()).hasSize(2);
            }
        }
    }
}
