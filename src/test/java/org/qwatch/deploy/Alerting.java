package org.qwatch.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.qwatch.Tool;
import org.qwatch.Web;

/** A real Prometheus and Alertmanager on loopback, from the shipped files with only ports and intervals changed. */
final class Alerting implements AutoCloseable {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final String ANY_PORT = "--web.listen-address=127.0.0.1:0";
    private static final String LISTENING = "msg=\"Listening on\" address=(127\\.0\\.0\\.1:\\d+)";

    /** An alert as a receiver got it. */
    record Delivery(String receiver, JsonNode alert) {}

    private final List<Delivery> deliveries = new CopyOnWriteArrayList<>();
    private final List<Process> processes = new ArrayList<>();
    private HttpServer webhook;
    private String alertmanager;
    private String prometheus;

    void startAlertmanager(Path shipped, Path folder) throws Exception {
        Tool router = Tool.find("prometheus-alertmanager", "alertmanager");
        webhook = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        webhook.createContext("/", exchange -> {
            JsonNode message = JSON.readTree(exchange.getRequestBody());
            message.get("alerts")
                    .forEach(alert ->
                            deliveries.add(new Delivery(message.get("receiver").asText(), alert)));
            exchange.sendResponseHeaders(200, -1);
            exchange.close();
        });
        webhook.start();

        Path routes = Files.writeString(
                folder.resolve("alertmanager.yml"),
                Files.readString(shipped.resolve("alertmanager.yml"))
                        .replace("group_interval: 5m", "group_interval: 1s")
                        .replace(":9465/", ":" + webhook.getAddress().getPort() + "/"));
        Path log = folder.resolve("alertmanager.log");
        processes.add(router.start(
                log,
                ANY_PORT,
                "--cluster.listen-address=",
                "--config.file=" + routes,
                "--storage.path=" + folder.resolve("alerts")));
        alertmanager = Tool.awaitInLog(log, LISTENING);
    }

    /** Sends Alertmanager a zone's alert once, as Prometheus does. */
    void raise(String name, String severity, String page, Duration lasting) throws Exception {
        Map<String, String> labels =
                Map.of("alertname", name, "severity", severity, "volcano", "v", "zone", "z", "page", page);
        String alerts = JSON.writeValueAsString(List.of(
                Map.of("labels", labels, "endsAt", Instant.now().plus(lasting).toString())));
        assertThat(Web.send("POST", "http://" + alertmanager + "/api/v2/alerts", alerts)
                        .statusCode())
                .isEqualTo(200);
    }

    boolean hasFiringAlerts() throws Exception {
        return !JSON.readTree(
                        Web.get("http://" + alertmanager + "/api/v2/alerts").body())
                .isEmpty();
    }

    void start(Path shipped, String monitor, Path folder) throws Exception {
        Tool server = Tool.find("prometheus");
        startAlertmanager(shipped, folder);

        Files.copy(shipped.resolve("qwatch.rules.yml"), folder.resolve("qwatch.rules.yml"));
        Path scrapes = Files.writeString(
                folder.resolve("prometheus.yml"),
                Files.readString(shipped.resolve("prometheus.yml"))
                        .replace("127.0.0.1:9093", alertmanager)
                        .replace("127.0.0.1:9464", monitor)
                        .replace("15s", "2s"));
        Path log = folder.resolve("prometheus.log");
        processes.add(server.start(
                log, ANY_PORT, "--config.file=" + scrapes, "--storage.tsdb.path=" + folder.resolve("series")));
        prometheus = Tool.awaitInLog(log, LISTENING);
    }

    List<Delivery> delivered(String name) {
        return deliveries.stream()
                .filter(delivery ->
                        delivery.alert().at("/labels/alertname").asText().equals(name))
                .toList();
    }

    /** Returns the series that a query gives now. */
    JsonNode query(String promQl) throws Exception {
        var response = Web.get(
                "http://" + prometheus + "/api/v1/query?query=" + URLEncoder.encode(promQl, StandardCharsets.UTF_8));
        assertThat(response.statusCode()).as("%s: %s", promQl, response.body()).isEqualTo(200);
        return JSON.readTree(response.body()).at("/data/result");
    }

    @Override
    public void close() {
        processes.forEach(Tool::stop);
        if (webhook != null) {
            webhook.stop(0);
        }
    }
}
