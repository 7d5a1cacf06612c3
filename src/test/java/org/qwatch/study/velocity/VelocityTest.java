package org.qwatch.study.velocity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qwatch.Qwatch;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Volcano;
import org.qwatch.numerics.Stats;
import org.qwatch.view.page.Browser;

class VelocityTest {
    @TempDir
    static Path folder;

    private static Picked picked;
    private static Path study;

    @BeforeAll
    static void invert() throws IOException {
        picked = new Picked(folder.resolve("in"), 3, 5, 80, (phase, at) -> 0.93);
        study = folder.resolve("study");
        Files.writeString(
                picked.folder.resolve("picks.csv"),
                "2019-04-14T00:00:02.000Z,XX.NONE,P,e0\n",
                StandardOpenOption.APPEND);
        Qwatch.succeed(
                "velocity",
                picked.config(),
                picked.folder,
                "--out",
                study,
                "--iterations",
                1,
                "--dispersion",
                picked.dispersion(1, 2));
    }

    @Test
    void theWrittenModelIsReadBackAndHasTheTrueSpeeds() {
        Volcano volcano = Picked.using(picked.config(), study).volcano();
        for (Phase phase : Phase.values()) {
            Point at = new Point(0, 0, 1.5);
            assertThat(volcano.velocity().speedKmS(phase, at))
                    .isCloseTo(0.93 * Picked.start(phase, at), withinPercentage(3));
        }
        assertThat(volcano.corrections().delaysS()).hasSize(10);
    }

    @Test
    void eventsFitToThePicksErrorsAndBadPicksAreListed() throws IOException {
        assertThat(Stats.median(Picked.column(study.resolve("events.csv"), "rms_s", "good")))
                .isLessThan(0.02);
        assertThat(Stats.median(Picked.column(study.resolve("rejected.csv"), "residual_s", "outlier")))
                .isCloseTo(1, within(0.1));
        assertThat(study.resolve("rejected.csv")).content().contains("XX.NONE,P,e0,,unknown_station");
        assertThat(Picked.column(study.resolve("residuals.csv"), "group_rms_percent", "final")[0])
                .isLessThan(3);
    }

    @Test
    void theReportDrawsWithoutErrors() throws Exception {
        try (Browser browser = new Browser(folder)) {
            browser.open(study.resolve("report.html").toUri().toString(), 1280);
            browser.awaitText("#footer", "Made by qwatch");
            assertThat(browser.points("#parts .slice").get(0)).isPositive();
            assertThat(browser.errors()).isEmpty();
        }
    }

    @Test
    void inputsAreNeverWrittenOver() {
        Qwatch run = Qwatch.run("velocity", picked.config(), picked.folder, "--out", picked.folder);
        assertThat(run.exit()).isEqualTo(2);
        assertThat(run.err()).contains("is an input");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"S1,P,0.1|write NET.STA", "XX.S1,Pn,0.1|write P or S", "XX.S1,P,120|delay_s", "XX.S0,P,0|second P"
            })
    void aWrongCorrectionIsNamed(String row, String message) throws IOException {
        Path file = Files.writeString(folder.resolve("wrong.csv"), "station,phase,delay_s\nXX.S0,P,0.1\n" + row + "\n");
        Qwatch run = Qwatch.run(
                "velocity", picked.config(), picked.folder, "--out", study, "--set", "velocity.corrections=" + file);
        assertThat(run.exit()).isEqualTo(2);
        assertThat(run.err()).contains("wrong.csv", message);
    }
}
