package org.qwatch.view.page;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qwatch.model.status.ZoneStatus.Reason.INCREASE;
import static org.qwatch.model.status.ZoneStatus.Reason.NO_CHANGE;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.live.http.Probe;
import org.qwatch.live.http.StatusServer;
import org.qwatch.model.status.ZoneStatus;
import org.qwatch.view.MonitorView;
import org.qwatch.view.Scenes;
import org.qwatch.view.metrics.Metrics;

class StatusPageTest {
    private static final String MARKUP = "</script><img src=x>";
    private static Browser browser;

    @TempDir
    static Path folder;

    private MonitorView monitorView;
    private Metrics metrics;
    private StatusServer server;

    @BeforeEach
    void start() throws Exception {
        monitorView = MonitorView.live(
                Scenes.pipeline(folder, "volcano.name=" + MARKUP), Duration.ofHours(1), Clock.systemUTC());
        metrics = new Metrics("test");
        server = new StatusServer("127.0.0.1", 0, metrics, () -> new Probe(true, ""), () -> new Probe(true, ""));
        server.show(monitorView, "");
        if (browser == null) {
            browser = new Browser(folder);
        }
    }

    @AfterEach
    void stop() {
        server.close();
        metrics.close();
    }

    @AfterAll
    static void quit() throws IOException {
        if (browser != null) {
            browser.close();
        }
    }

    @Test
    void withNoDataItGivesNoAllClearAndThenUpdatesByItself() throws Exception {
        browser.open(server.url(), 1280);
        assertThat(browser.awaitText("#headline", "Cannot tell in summit")).contains("not an all-clear");
        step(1, NO_CHANGE);
        browser.awaitText("#headline", "No change in summit");
        assertThat(browser.evaluate("document.getElementById('behind').hidden").asBoolean())
                .isFalse();
        assertThat(browser.errors()).isEmpty();
    }

    @Test
    void anAlarmLeadsDownToWaveformsAndSpectra() throws Exception {
        step(1, NO_CHANGE);
        step(2, INCREASE);
        browser.open(server.url() + "#zone=summit", 1280);
        assertThat(browser.awaitText("#headline", "Attenuation has risen in summit"))
                .contains("+0.030 ± 0.003");
        assertThat(browser.text("#zones")).contains("S waves", "Alarm raised at 2024-01-02 00:00Z");
        browser.click("#paths a");
        assertThat(browser.awaitText("#event-paths", "25 ± 3 ms")).contains("clipping level");
        assertThat(browser.points("#waveform")).startsWith(400);
        assertThat(browser.points("#spectra")).startsWith(40, 40, 29);
        assertThat(browser.errors()).isEmpty();
    }

    @Test
    void theSliderShowsWhatWasSaidEarlierAndLeavesTheHeadlineInThePresent() throws Exception {
        step(1, NO_CHANGE);
        step(2, INCREASE);
        browser.open(server.url(), 1280);
        browser.awaitText("#headline", "risen");
        browser.evaluate(
                "(slider => { slider.value = 0; slider.dispatchEvent(new Event('input')); return 0; })(document.querySelector('#past input'))");
        browser.awaitText("#past", "2024-01-01 12:00Z");
        assertThat(browser.text("#zones")).contains("normal").doesNotContain("anomalous");
        assertThat(browser.text("#headline")).contains("risen");
        assertThat(browser.errors()).isEmpty();
    }

    @Test
    void aFamilyShowsItsAlignedWaveformsAndItsChanges() throws Exception {
        step(1, NO_CHANGE);
        browser.open(server.url(), 1280);
        browser.awaitText("#family-choice", "2 from 2024-01-01");
        assertThat(browser.points("#family-waveforms")).containsExactly(6, 6);
        assertThat(browser.points("#family-changes")).containsExactly(1, 1);
        assertThat(browser.errors()).isEmpty();
    }

    @Test
    void aCellThatOnePathCrossesIsMasked() throws Exception {
        step(1, INCREASE);
        browser.open(server.url(), 1280);
        browser.awaitText("#headline", "risen");
        browser.click("#slices button");
        assertThat(browser.points(".slice")).startsWith(1);
    }

    @Test
    void aPageThatLosesItsMonitorKeepsTheAlarmAndDropsTheNumbers() throws Exception {
        step(1, INCREASE);
        browser.open(server.url(), 1280);
        browser.awaitText("#headline", "risen");
        server.close();
        assertThat(browser.awaitText("#headline", "Unresolved alarm")).contains("has not heard from the monitor");
        assertThat(browser.text("#zones")).contains("unknown").doesNotContain("detectable");
        assertThat(browser.errors()).allMatch(error -> error.contains("net::ERR_"));
    }

    @Test
    void aReportStandsAloneFitsAPhoneAndKeepsNamesAsText() throws Exception {
        step(1, INCREASE);
        Path file = folder.resolve("report.html");
        Report.write(file, monitorView);
        server.close();
        browser.open(file.toUri().toString(), 375);
        browser.awaitText("#event-paths", "accepted");
        assertThat(browser.text("h1")).isEqualTo(MARKUP);
        assertThat(browser.text("#paths")).contains(MARKUP + 1);
        assertThat(browser.evaluate("document.images.length").asInt()).isZero();
        assertThat(browser.evaluate("document.documentElement.scrollWidth").asInt())
                .isLessThanOrEqualTo(375);
        assertThat(browser.errors()).isEmpty();
    }

    private void step(int number, ZoneStatus.Reason reason) {
        monitorView.accept(Scenes.event(MARKUP + number, Scenes.START_US + number * Scenes.STEP_US));
        monitorView.accept(Scenes.step(number, reason, MARKUP + number));
    }
}
