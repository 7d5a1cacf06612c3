package org.qwatch.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.FdsnServer;
import org.qwatch.Qwatch;
import org.qwatch.SharedData;
import org.qwatch.format.catalog.CatalogFile;
import org.qwatch.format.text.Column;
import org.qwatch.format.text.Table;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.event.Event;
import org.qwatch.model.waveform.Time;
import org.qwatch.numerics.Stats;

/** Real records from where observatories keep them: behind web services, and in older formats. */
class ObservatoryTest {
    @TempDir
    Path folder;

    private void assertSameTables(String one, String other, String... tables) {
        for (String table : tables) {
            assertThat(folder.resolve(one).resolve(table + ".csv"))
                    .hasSameTextualContentAs(folder.resolve(other).resolve(table + ".csv"));
        }
    }

    @Test
    void pitonThroughFailingServicesGivesTheTablesOfItsFiles() throws IOException {
        Path set = SharedData.path("piton-2010");
        Path config = set.resolve("qwatch.yaml");
        Qwatch.succeed("replay", config, set.resolve("waveforms"), "--out", folder.resolve("files"));
        try (FdsnServer server = new FdsnServer(set.resolve("waveforms"))) {
            server.stations = Files.readAllBytes(set.resolve("YA.xml"));
            Map<Integer, Integer> faults = Map.of(1, 503, 5, 429, 9, FdsnServer.CUT_SHORT);
            server.faults = request -> request.spanUs() > 3 * Time.MINUTE
                    ? 413
                    : "UV05".equals(request.parameters().get("station"))
                            ? 403
                            : faults.getOrDefault(server.requests.size(), 0);
            Object[] command = {
                "replay",
                config,
                server.url("dataselect"),
                "--from",
                "2010-10-14T00:10:00Z",
                "--to",
                "2010-10-14T00:20:00Z",
                "--out",
                folder.resolve("services"),
                "--set",
                "stations=['" + server.url("station") + "/query?network=YA']",
                "--set",
                "data-dir=" + folder.resolve("data")
            };

            Qwatch partial = Qwatch.run(command);
            assertThat(partial.exit()).isEqualTo(1);
            assertThat(partial.err())
                    .contains("YA.UV05 from 2010-10-14T00:10:00", "could not be fetched: HTTP 403", "fetch [");
            server.faults = request -> request.service().equals("station") ? 503 : 0;
            Qwatch.succeed(command);
        }
        assertSameTables("services", "files", "picks", "events", "tstar", "coda", "zones", "stations");
    }

    @Test
    void aCatalogueGivesTheSameTstarAsTablesAndAsQuakeMl() throws IOException {
        Path set = SharedData.path("piton-2010");
        Path config = set.resolve("qwatch.yaml");
        Qwatch.succeed("replay", config, set.resolve("waveforms"), "--out", folder.resolve("own"));
        Qwatch.succeed(
                "replay",
                config,
                set.resolve("waveforms"),
                "--catalog",
                folder.resolve("own"),
                "--out",
                folder.resolve("tables"));

        Qwatch.succeed(
                "replay",
                config,
                set.resolve("waveforms"),
                "--catalog",
                folder.resolve("own/events.xml"),
                "--out",
                folder.resolve("xml"));

        assertThat(tstarsMs("tables", "P")).hasSize(36).containsExactly(tstarsMs("xml", "P"), within(0.05));
    }

    @Test
    void corinthRunsAsItIs() {
        Path set = SharedData.path("corinth-2010");
        Qwatch.succeed(
                "replay",
                set.resolve("qwatch.yaml"),
                set.resolve("waveforms"),
                "--catalog",
                set.resolve("catalog.xml"),
                "--out",
                folder.resolve("out"));
        double[] p = tstarsMs("out", "P");
        System.out.printf(
                "corinth-2010 with its responses and catalogue: %d P, median t* %.1f ms; %d S%n",
                p.length, Stats.median(p), tstarsMs("out", "S").length);

        assertThat(p).hasSizeGreaterThanOrEqualTo(15);
        assertThat(Stats.median(p)).isBetween(15.0, 25.0);
        assertThat(tstarsMs("out", "S")).hasSizeGreaterThanOrEqualTo(10);
    }

    private double[] tstarsMs(String run, String phase) {
        DoubleStream.Builder values = DoubleStream.builder();
        Column tstar = Column.named("tstar_s");
        Table.read(folder.resolve(run).resolve("tstar.csv"), List.of(tstar), row -> {
            if (row.text(Column.named("outcome")).equals("accepted")
                    && row.text(Column.named("phase")).equals(phase)) {
                values.add(1e3 * row.number(tstar));
            }
        });
        return values.build().toArray();
    }

    @Test
    void legacyEventsAgreeWithObsPy() {
        List<String> checked = new ArrayList<>();
        Table.read(
                SharedData.path("formats/expected-legacy-events.csv"),
                List.of(Column.named("file"), Column.named("origin_time")),
                row -> {
                    Event event =
                            CatalogFile.read(
                                            SharedData.path("formats/" + row.text(Column.named("file"))), warning -> {})
                                    .stream()
                                    .filter(found ->
                                            found.originUs() == Time.micros(row.time(Column.named("origin_time"))))
                                    .findFirst()
                                    .orElseThrow();
                    ToDoubleFunction<String> expected = name -> row.number(Column.named(name));
                    assertThat(event.location())
                            .isEqualTo(new Location(
                                    expected.applyAsDouble("latitude"),
                                    expected.applyAsDouble("longitude"),
                                    expected.applyAsDouble("depth_km")));
                    for (Phase phase : Phase.values()) {
                        List<String> stations = event.picks().stream()
                                .filter(pick -> pick.phase() == phase)
                                .map(pick -> pick.channel().station())
                                .toList();
                        assertThat(stations).hasSize((int) expected.applyAsDouble(phase + "_picks"));
                        assertThat(Set.copyOf(stations)).hasSize((int) expected.applyAsDouble(phase + "_stations"));
                    }
                    assertThat(event.picks())
                            .allMatch(pick -> pick.timeUs() > event.originUs()
                                    && pick.timeUs() < event.originUs() + 2 * Time.MINUTE);
                    checked.add(row.place());
                });
        assertThat(checked).hasSize(4);
    }
}
