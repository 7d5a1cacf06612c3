package org.qwatch.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.qwatch.Web;
import org.qwatch.format.table.Tables;

/** A monitor's HTTP side, as a user would query it. Waiting fails at once if the monitor ends with a fault. */
record Monitored(String url, CompletableFuture<Void> ended) {
    static final Duration PATIENCE = Duration.ofMinutes(10);

    Monitored(String url) {
        this(url, new CompletableFuture<>());
    }

    String get(String path) throws IOException, InterruptedException {
        return Web.get(url + path).body();
    }

    int status(String path) throws IOException, InterruptedException {
        return Web.get(url + path).statusCode();
    }

    /** Returns the sum of a metric's series whose line holds every one of the label texts. */
    double sum(String metric, String... labels) throws IOException, InterruptedException {
        return get("metrics")
                .lines()
                .filter(line ->
                        line.startsWith(metric + "{") && Stream.of(labels).allMatch(line::contains))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
                .sum();
    }

    void await(String what, Callable<Boolean> condition) throws Exception {
        Web.await(what, PATIENCE, () -> {
            ended.getNow(null);
            return condition.call() ? true : null;
        });
    }

    void awaitReady() throws Exception {
        await("/ready", () -> status("ready") == 200);
    }

    /** Waits for the last step of a replay's data, and then demands that replay's tables and counts. */
    void assertEndsAs(Path replayed) throws Exception {
        List<String> zones = Files.readAllLines(replayed.resolve("zones.csv"));
        String lastStep = zones.get(zones.size() - 1).split(",", 2)[0];
        await("the step at " + lastStep, () -> get("api/zones.csv").contains(lastStep));
        for (String table : Tables.names()) {
            assertThat(get("api/" + table + ".csv").lines().toList())
                    .as(table)
                    .isEqualTo(Files.readAllLines(replayed.resolve(table + ".csv")));
        }
        assertThat(sum("qwatch_events_total")).isPositive().isEqualTo(rows(replayed, "events"));
        assertThat(sum("qwatch_measurements_total")).isEqualTo(rows(replayed, "tstar"));
    }

    static int rows(Path replayed, String table) throws IOException {
        return Files.readAllLines(replayed.resolve(table + ".csv")).size() - 1;
    }
}
