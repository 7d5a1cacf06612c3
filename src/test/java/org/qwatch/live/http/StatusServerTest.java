package org.qwatch.live.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.Tool;
import org.qwatch.Web;
import org.qwatch.format.text.InputException;
import org.qwatch.model.status.ZoneStatus;
import org.qwatch.view.MonitorView;
import org.qwatch.view.Scenes;
import org.qwatch.view.metrics.Metrics;

class StatusServerTest {
    private MonitorView monitorView;
    private Metrics metrics;
    private StatusServer server;

    @BeforeEach
    void start(@TempDir Path folder) throws IOException {
        monitorView = MonitorView.live(Scenes.pipeline(folder), Duration.ofHours(1), Clock.systemUTC());
        metrics = new Metrics("a \"b\"");
        metrics.watch(monitorView);
        server = listen(0);
    }

    @AfterEach
    void stop() {
        server.close();
        metrics.close();
    }

    @Test
    void whatIsNotKnownHasNoSeries() throws Exception {
        metrics.registry().gauge("qwatch.unknown", this, test -> Double.NaN);
        assertThat(get("metrics"))
                .containsPattern("qwatch_zone_state\\{state=\"unknown\".*} 1")
                .containsPattern("qwatch_events_total\\{.*} 0")
                .doesNotContain("NaN", "qwatch_zone_inverse_q_change{", "qwatch_zone_unresolved", "qwatch_zone_events");
    }

    @Test
    void everySeriesHasTheVolcanoAndPassesPromtool() throws Exception {
        fill();
        String scrape = get("metrics");
        assertThat(scrape.lines().filter(line -> !line.startsWith("#")))
                .allMatch(line -> line.contains("volcano=\"a \\\"b\\\"\""));
        assertThat(scrape)
                .containsPattern("qwatch_tstar_seconds\\{phase=\"P\",station=\"XX.A\".*} 0.025")
                .containsPattern("qwatch_measurements_total\\{outcome=\"clipped\".*} 1")
                .containsPattern("qwatch_zone_inverse_q_change\\{.*} 0.03")
                .containsPattern("qwatch_centroid_shift_meters\\{period=\"window\".*} 1100")
                .contains("jvm_memory_used_bytes");
        assertThat(Tool.find("promtool").run(scrape, "check", "metrics")).isEmpty();
    }

    @Test
    void probesTablesAndEventsAreServedReadOnly() throws Exception {
        assertThat(Web.get(server.url()).statusCode()).isEqualTo(404);
        fill();
        server.show(monitorView, "");
        server.serve(List.of("zones"), (name, out) -> out.write(name.getBytes(StandardCharsets.UTF_8)));
        assertThat(get("health")).isEqualTo("alive\n");
        assertThat(Web.get(server.url() + "ready").statusCode()).isEqualTo(503);
        assertThat(get("api/")).contains("/api/zones.csv", "/api/status.json");
        assertThat(get("api/zones.csv")).isEqualTo("zones");
        assertThat(get("api/status.json")).contains("\"state\":\"anomalous\"").doesNotContain("NaN");
        assertThat(get("api/event.json?id=e+1")).contains("\"outcome\":\"clipped\"", "\"depthErrorKm\":null");
        assertThat(Web.get(server.url() + "api/event.json?id=other").statusCode())
                .isEqualTo(404);
        assertThat(Web.send("POST", server.url() + "metrics", "").statusCode()).isEqualTo(405);
    }

    @Test
    void aTableThatFailsHalfwayNeverLooksWhole() {
        server.serve(List.of("zones"), (name, out) -> {
            out.write(new byte[10_000]);
            throw new IOException("the disk failed");
        });
        assertThatThrownBy(() -> get("api/zones.csv")).isInstanceOf(IOException.class);
    }

    @Test
    void aBusyPortIsOneLineWithTheCure() {
        assertThatThrownBy(() -> listen(server.port()))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("port " + server.port(), "http.port");
    }

    private void fill() {
        monitorView.accept(Scenes.event("e 1", Scenes.START_US));
        monitorView.accept(Scenes.step(1, ZoneStatus.Reason.INCREASE, "e 1"));
    }

    private StatusServer listen(int port) {
        return new StatusServer(
                "127.0.0.1", port, metrics, () -> new Probe(true, "alive"), () -> new Probe(false, "starting"));
    }

    private String get(String path) throws Exception {
        var response = Web.get(server.url() + path);
        assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
        return response.body();
    }
}
