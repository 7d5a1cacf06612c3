package org.qwatch.live;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.luben.zstd.ZstdInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qwatch.Replayed;
import org.qwatch.live.seedlink.Playback;
import org.qwatch.live.seedlink.Repacker;
import org.qwatch.live.seedlink.SeedLinkServer;
import org.qwatch.store.Codec;

/** Opens the data directories that each release wrote; see src/test/resources/released/README.md. */
class ReleasedDataTest {
    private static final List<String> EVENT_TABLES = List.of("picks", "events", "tstar", "coda", "levels", "repeats");
    private static final List<String> STEP_TABLES = List.of("zones", "stations", "opinions", "indicators", "anomalies");

    @TempDir
    Path folder;

    private void unpack(String sample) throws IOException {
        try (ZipInputStream zip = new ZipInputStream(
                new ZstdInputStream(ReleasedDataTest.class.getResourceAsStream("/released/" + sample + ".zip.zst")))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                if (entry.isDirectory()) {
                    Files.createDirectories(folder.resolve(entry.getName()));
                } else {
                    Files.copy(zip, folder.resolve(entry.getName()));
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "0.1.0/format-1, stopped, 2024-01-20T07:45",
        "0.1.0/format-1, killed, 2024-01-20T07:45",
        "0.2.0/format-2, killed, 2024-01-07T07:15"
    })
    void everyRowMetricAndAlarmIsThereAndTheDataThatFollowAreProcessed(String sample, String name, String lastStep)
            throws Exception {
        unpack(sample);
        Path old = folder.resolve(name);
        int port = Jvm.freePort();
        // Its old metrics include those of a backfill.
        List<Path> backfill = name.equals("stopped") ? List.of(folder.resolve("following")) : List.of();
        try (Running run = new Running(
                folder.resolve("site/qwatch.yaml"),
                List.of("data-dir=" + old.resolve("data"), "seedlink.0.port=" + port),
                backfill,
                () -> Long.MAX_VALUE)) {
            run.web.awaitReady();
            assertKeepsRows(run, old);
            assertThat(run.web.sum("qwatch_zone_unresolved", "caldera")).isEqualTo(1);

            Playback following = new Playback(
                    new Repacker(Replayed.traces(folder.resolve("following")).iterator(), 512), 1e9);
            try (SeedLinkServer server = SeedLinkServer.start(port, following)) {
                run.web.await(
                        "the last step", () -> run.web.get("api/zones.csv").contains(lastStep));
                assertKeepsRows(run, old);
                assertThat(originTimes(table(run, "events")))
                        .isEqualTo(originTimes(Files.readAllLines(folder.resolve("undisturbed/events.csv"))));
                assertThat(run.web.sum("qwatch_zone_state", "caldera", "anomalous"))
                        .isEqualTo(1);
                assertThat(names(run.web.get("metrics")))
                        .containsAll(names(Files.readString(old.resolve("metrics.txt"))));
            }
        }
        assertThat(old.resolve("data/qwatch.properties")).content().contains("format=" + Codec.FORMAT_VERSION);
    }

    /** The old rows come first, in their order, and may have gained cells at their ends. */
    private static void assertKeepsRows(Running run, Path old) throws Exception {
        Path families = old.resolve("tables/families.csv");
        if (Files.exists(families)) {
            // A living family's row changes as it grows.
            assertThat(firstCells(table(run, "families"))).containsAll(firstCells(Files.readAllLines(families)));
        }
        for (String table : Stream.concat(EVENT_TABLES.stream(), STEP_TABLES.stream())
                .filter(name -> Files.exists(old.resolve("tables/" + name + ".csv")))
                .toList()) {
            List<String> before = new ArrayList<>(Files.readAllLines(old.resolve("tables/" + table + ".csv")));
            if (STEP_TABLES.contains(table)) {
                String provisional = before.get(before.size() - 1).split(",", 2)[0];
                before.removeIf(row -> row.startsWith(provisional));
            }
            List<String> now = table(run, table);
            assertThat(now).as(table).hasSizeGreaterThanOrEqualTo(before.size()).doesNotHaveDuplicates();
            for (int row = 0; row < before.size(); row++) {
                assertThat(now.get(row) + ",").as(table).startsWith(before.get(row) + ",");
            }
            assertThat(now.stream().map(row -> row.split(",", -1).length).distinct())
                    .as(table)
                    .hasSize(1);
        }
    }

    private static List<String> table(Running run, String name) throws Exception {
        return run.web.get("api/" + name + ".csv").lines().toList();
    }

    private static List<String> firstCells(List<String> rows) {
        return rows.stream().map(row -> row.split(",", 2)[0]).toList();
    }

    /** Returns the origin times to ten seconds, which a better locator leaves as they are. */
    private static List<String> originTimes(List<String> events) {
        return events.stream()
                .skip(1)
                .map(row -> row.split(",", 3)[1].substring(0, 18))
                .toList();
    }

    /** Returns each metric's name with its labels' names. The JVM's own depend on its collector. */
    private static Set<String> names(String scrape) {
        return scrape.lines()
                .filter(line -> line.matches("(qwatch|kafka)_.*"))
                .map(line -> line.substring(0, line.lastIndexOf(' ')).replaceAll("=\"[^\"]*\"", ""))
                .collect(Collectors.toSet());
    }
}
