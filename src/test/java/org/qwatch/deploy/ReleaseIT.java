package org.qwatch.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.SharedData;
import org.qwatch.Tool;
import org.qwatch.Web;
import org.qwatch.view.page.Browser;

/** The release archive, unpacked elsewhere in a path with a space. One run of its demo serves every test, in order. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ReleaseIT {
    private static final String VERSION = System.getProperty("qwatch.version");
    private static final Duration PATIENCE = Duration.ofMinutes(10);
    private static final String VOLCANO = "Kick 'em Jenny";
    private static final String ANOMALY = "QwatchAttenuationAnomaly";

    /** Documented, but absent from the demo: it has no backfill, catalogue, clock quality or repeating earthquakes. */
    private static final List<String> NOT_IN_DEMO = List.of(
            "qwatch_backfill_ratio",
            "qwatch_catalog_late_changes_total",
            "qwatch_station_timing_quality_ratio",
            "qwatch_repeat_tstar_change_seconds",
            "qwatch_repeat_tstar_change_sigma_seconds",
            "qwatch_dv_over_v_change",
            "qwatch_dv_over_v_change_sigma");

    @TempDir
    static Path folder;

    private static final Alerting ALERTING = new Alerting();
    private static boolean alerting;
    private static Path home;
    private static Tool qwatch;
    private static Process demo;
    private static String address;

    @BeforeAll
    static void unpackAndStartTheDemo() throws Exception {
        Path place = Files.createDirectory(folder.resolve("an observatory"));
        Tool.find("tar").run("", "-xzf", Path.of("target", "qwatch-" + VERSION + ".tar.gz"), "-C", place);
        home = place.resolve("qwatch-" + VERSION);
        qwatch = new Tool(home.resolve("bin/qwatch"));
        Path log = folder.resolve("demo.log");
        demo = qwatch.start(log, "demo", "--port", 0, "--seconds", 30, "--set", "volcano.name=" + VOLCANO);
        address = Tool.awaitInLog(log, "http://(127\\.0\\.0\\.1:\\d+)/");
    }

    @AfterAll
    static void stop() {
        ALERTING.close();
        if (demo != null) {
            Tool.stop(demo);
        }
    }

    @Test
    @Order(1)
    void theIntrusionReachesThePagerThroughPrometheusAndAlertmanager() throws Exception {
        ALERTING.start(home.resolve("deploy/prometheus"), address, folder);
        alerting = true;
        Alerting.Delivery page = awaitDelivery(ANOMALY);
        assertThat(page.receiver()).isEqualTo("pager");
        assertThat(page.alert().at("/annotations/evidence").asText()).isEqualTo("http://" + address + "/#zone=caldera");
        assertThat(page.alert().at("/annotations/description").asText()).containsPattern("by \\+0\\.0\\d\\d \\(");
        assertThat(awaitDelivery("QwatchWatchdog").receiver()).isEqualTo("dead-mans-switch");
    }

    @Test
    @Order(2)
    void theDemoAlarmsUnderTheCalderaAndItsMetricsAreThoseDocumented() throws Exception {
        List<String> served = Pattern.compile("(?m)^(qwatch|kafka)_\\w+")
                .matcher(alarmedScrape())
                .results()
                .map(MatchResult::group)
                .distinct()
                .toList();
        List<String> documented = Pattern.compile("(?<=`)(qwatch|kafka)_\\w+(?=`)")
                .matcher(Files.readString(home.resolve("docs/metrics.md")))
                .results()
                .map(MatchResult::group)
                .distinct()
                .filter(name -> !NOT_IN_DEMO.contains(name))
                .toList();
        assertThat(served).containsExactlyInAnyOrderElementsOf(documented);
    }

    @Test
    @Order(3)
    void promtoolFindsNoFaultInTheWholeScrape() throws Exception {
        assertThat(Tool.find("promtool").run(alarmedScrape(), "check", "metrics"))
                .isEmpty();
    }

    @Test
    @Order(4)
    void everyDashboardQueryReturnsData() throws Exception {
        Tool.require(alerting, "Prometheus and Alertmanager are not running");

        // The demo has no alarm outside the zones, so the region's panel is asked for the region that it would show.
        List<String> queries = Dashboards.queries(VOLCANO, "caldera").stream()
                .map(query -> query.replaceFirst("(qwatch_scan_unresolved\\{[^}]*}) == 1", "$1 == 0"))
                .filter(query -> !query.contains("qwatch_repeat_tstar_change_seconds")
                        && !query.contains("qwatch_dv_over_v_change"))
                .toList();
        assertThat(queries)
                .hasSizeGreaterThan(50)
                .allSatisfy(query -> Web.await(query, Duration.ofSeconds(20), () -> {
                    JsonNode series = ALERTING.query(query);
                    return series.valueStream()
                                    .anyMatch(
                                            one -> !one.at("/value/1").asText().equals("NaN"))
                            ? series
                            : null;
                }));
    }

    @Test
    @Order(5)
    void thePageShowsTheIntrusionDownToItsSpectraWithNoConsoleErrors() throws Exception {
        alarmedScrape();
        try (Browser browser = new Browser(folder)) {
            browser.open("http://" + address + "/#zone=caldera", 1280);
            browser.awaitText("#headline", "Attenuation has risen in caldera");
            assertThat(browser.text("#notice")).containsIgnoringCase("simulation");
            browser.click("#paths a");
            browser.awaitText("#event-paths", "accepted");
            assertThat(browser.points(".slice").get(0)).isGreaterThan(20);
            assertThat(browser.points("#spectra").subList(0, 3)).allMatch(points -> points > 5);
            assertThat(browser.errors()).isEmpty();
        }
    }

    @Test
    @Order(6)
    void theAlertGoesOnWhenTheMonitorDies() throws Exception {
        Tool.require(alerting, "Prometheus and Alertmanager are not running");
        Tool.stop(demo);
        JsonNode firing = Web.await("three failed scrapes", () -> {
            JsonNode down = ALERTING.query("count_over_time((up == 0)[1m:2s]) > 3");
            return down.isEmpty() ? null : ALERTING.query("ALERTS{alertname='" + ANOMALY + "'}");
        });
        assertThat(firing.findValuesAsText("zone")).containsExactly("caldera");
        assertThat(ALERTING.delivered(ANOMALY))
                .allMatch(page -> page.alert().get("status").asText().equals("firing"));
    }

    @Test
    @Order(7)
    void theArchiveKnowsItsVersionAndCarriesItsNotices() throws Exception {
        assertThat(qwatch.run("", "--version")).isEqualToIgnoringWhitespace("qwatch " + VERSION);
        assertThat(home.resolve("bin/qwatch")).content().doesNotContain("mvn");
        assertThat(home.resolve("lib/licences/THIRD-PARTY.txt")).content().containsPattern("Lesser.*seisFile");
        assertThat(home.resolve("lib/licences/LGPL-3.0.txt")).content().contains("GNU LESSER GENERAL PUBLIC LICENSE");
        assertThat(home.resolve("lib/licences/GPL-3.0.txt")).content().contains("GNU GENERAL PUBLIC LICENSE");
        assertThat(home.resolve("grafana/dashboards/duty.json")).exists();
    }

    @Test
    @Order(8)
    void theArchiveReplaysPiton() throws Exception {
        Path set = SharedData.path("piton-2010");
        Path out = folder.resolve("the results");
        qwatch.run("", "replay", set.resolve("qwatch.yaml"), set.resolve("waveforms"), "--out", out);
        assertThat(Files.readAllLines(out.resolve("tstar.csv")))
                .filteredOn(row -> row.contains(",accepted,"))
                .hasSizeGreaterThanOrEqualTo(20);
        assertThat(out.resolve("report.html")).content().contains("YA.UV05");
    }

    private static Alerting.Delivery awaitDelivery(String alert) throws Exception {
        return Web.await(alert, PATIENCE, () -> {
            assertTheDemoRuns();
            return ALERTING.delivered(alert).stream().findFirst().orElse(null);
        });
    }

    private static String alarmedScrape() throws Exception {
        Pattern alarm = Pattern.compile("qwatch_zone_state\\{state=\"anomalous\".*zone=\"caldera\"} 1");
        return Web.await("the caldera's alarm", PATIENCE, () -> {
            assertTheDemoRuns();
            String scrape = Web.get("http://" + address + "/metrics").body();
            return alarm.matcher(scrape).find() ? scrape : null;
        });
    }

    private static void assertTheDemoRuns() throws IOException {
        assertThat(demo.isAlive())
                .as(Files.readString(folder.resolve("demo.log")))
                .isTrue();
    }
}
