package org.qwatch.study.tomography;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qwatch.Qwatch;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Zone;
import org.qwatch.numerics.Stats;
import org.qwatch.simulate.SierraNegra;
import org.qwatch.study.inversion.Campaign;
import org.qwatch.view.page.Browser;

/** The command from tables to report, on the Sierra Negra campaign with cells of 1 km. */
class TomographyTest {
    private static final Zone BODY = new Zone("body", Campaign.CALDERA, 2, 0.5, 3);
    private static final List<String> QUICK =
            List.of("--jackknife=5", "--draws=60", "--iterations=60", "--set=grid.cell-km=1.5");

    @TempDir
    static Path folder;

    private static Path config;
    private static Path study;

    @BeforeAll
    static void image() throws IOException {
        Campaign campaign = new Campaign(1);
        config = campaign.record(campaign.sources(309), 3, Campaign.body(BODY, 0.03))
                .write(folder.resolve("results"), 1);
        study = folder.resolve("study");
        Qwatch.succeed(
                "tomography",
                config,
                config.getParent(),
                "--out",
                study,
                "--jackknife=8",
                "--draws=100",
                "--smoothing-km=1",
                "--checker-km=6",
                "--temperature=peridotite");
    }

    private static Qwatch quick(Path configuration, String out, String... more) {
        return Qwatch.run(Stream.of(
                        List.of("tomography", configuration, configuration.getParent(), "--out", folder.resolve(out)),
                        QUICK,
                        List.of(more))
                .flatMap(List::stream)
                .toArray());
    }

    private static Path edited(String name, UnaryOperator<String> tstars) throws IOException {
        Path copy = Files.createDirectories(folder.resolve(name));
        for (String file : List.of("qwatch.yaml", "stations.csv", "velocity.csv", "events.csv")) {
            Files.copy(config.resolveSibling(file), copy.resolve(file));
        }
        Files.writeString(
                copy.resolve("tstar.csv"), tstars.apply(Files.readString(config.resolveSibling("tstar.csv"))));
        return copy.resolve("qwatch.yaml");
    }

    @Test
    void aBodyIsImagedInItsPlaceAndIsNoAccident() throws IOException {
        Imaged model = Imaged.read(study);
        Point found = model.anomaly("inverse_q");
        assertThat(found.horizontalKm(BODY.axis())).isLessThan(1);
        assertThat(found.depthKm()).isBetween(BODY.topKm(), BODY.bottomKm());
        assertThat(model.where(cell -> cell.centre().distanceKm(found) < 1).values("p_value"))
                .isNotEmpty()
                .containsOnly(0.009901);
        assertThat(model.underCaldera().correlation("checker_6000m", "noisy")).isGreaterThan(0.6);
    }

    @Test
    void everyCellHasARowAndAnUnresolvedOneHasNoValues() throws IOException {
        Imaged model = Imaged.read(study);
        assertThat(model.cells()).hasSize(30 * 30 * 6);
        List<String> columns = model.cells().get(0).row().getParser().getHeaderNames();
        assertThat(columns).startsWith("latitude", "longitude", "depth_km", "rays", "inverse_q", "inverse_q_change");
        Imaged sparse = model.where(cell -> cell.get("rays") < 5);
        assertThat(columns.stream().filter(column -> sparse.values(column).length > 0))
                .containsExactly("latitude", "longitude", "depth_km", "rays", "path_km");
        assertThat(Files.readString(Path.of("docs/tomography.md")))
                .contains(columns.stream()
                        .filter(name -> !name.startsWith("checker"))
                        .map(name -> "`" + name + "`")
                        .toList());
    }

    @Test
    void theNetCdfGridEndsWithTheTablesLastColumn() throws IOException {
        List<Imaged.Cell> cells = Imaged.read(study).cells();
        ByteBuffer file = ByteBuffer.wrap(Files.readAllBytes(study.resolve("model.nc")));
        assertThat(file.getInt()).isEqualTo(0x43444601);
        file.position(file.limit() - Float.BYTES * cells.size());
        for (Imaged.Cell cell : cells) {
            assertThat((double) file.getFloat()).isCloseTo(cell.get("checker_6000m_noisy"), within(1e-5));
        }
    }

    @Test
    void eachNetCdfQuantityNamesItsLatitudeAndLongitude() throws IOException {
        assertThat(Files.readString(study.resolve("model.nc"), StandardCharsets.ISO_8859_1))
                .containsPattern("(?s)checker_6000m_noisy.{0,200}coordinates.{9}latitude longitude");
    }

    @Test
    void theReportDrawsEveryFigureWithoutErrors() throws Exception {
        try (Browser browser = new Browser(folder)) {
            browser.open(study.resolve("report.html").toUri().toString(), 1280);
            browser.awaitText("#digest", "Variance reduction");
            assertThat(browser.text("#cautions")).contains("indicative only");
            assertThat(browser.points("#parts .slice").get(0)).isPositive();
            assertThat(browser.points("#parts .plot")).containsExactly(19, 1);
            browser.click("#quantity button[value=sigma]");
            browser.awaitText("#slices .key", "Jackknife error");
            assertThat(browser.errors()).isEmpty();
        }
    }

    @Test
    void oneThreadGivesWhatFiveGive() throws Exception {
        for (int threads : new int[] {1, 5}) {
            ForkJoinPool pool = new ForkJoinPool(threads);
            assertThat(pool.submit(() -> quick(config, "threads" + threads).exit())
                            .get())
                    .isZero();
            pool.shutdown();
        }
        assertThat(folder.resolve("threads1/model.nc")).hasSameBinaryContentAs(folder.resolve("threads5/model.nc"));
    }

    @Test
    void sWavesGiveTheRatioOfTheTwoQs() throws IOException {
        assertThat(quick(config, "s", "--phase=S", "--weights=misfit").out()).contains("1/Qs");
        assertThat(Stats.median(Imaged.read(folder.resolve("s")).values("qp_over_qs")))
                .isCloseTo(1.5, withinPercentage(15));
    }

    @Test
    void aChangeIsImagedFromUncalibratedPathsAndTheStaticBodyCancels() throws IOException {
        Campaign campaign = new Campaign(2);
        List<Point> sources = campaign.sources(200);
        Zone intrusion = new Zone("intrusion", Campaign.CALDERA.plus(2, 1, 0), 2, 0.5, 3);
        ToDoubleFunction<Point> before =
                Campaign.body(new Zone("old", Campaign.CALDERA.plus(-3, -2, 0), 2, 0.5, 3), 0.05);
        ToDoubleFunction<Point> added = Campaign.body(intrusion, 0.04);
        Path change = campaign.record(sources, 6, before)
                .record(
                        sources,
                        6,
                        at -> before.applyAsDouble(at) + added.applyAsDouble(at) - SierraNegra.BACKGROUND_INVERSE_Q)
                .write(folder.resolve("two"), 1);
        Path table = change.resolveSibling("tstar.csv");
        Files.writeString(table, Files.readString(table).replace(",true,", ",false,"));
        Instant split = Campaign.START.plus(Duration.ofDays(200));
        Qwatch run = quick(change, "change", "--reference=.." + split, "--period=" + split + "..", "--like-km=1.5");
        assertThat(run.out()).as(run.err()).contains("Change in 1/Qp");
        Imaged model = Imaged.read(folder.resolve("change"));
        assertThat(model.values("inverse_q")).isEmpty();
        assertThat(model.anomaly("inverse_q_change").horizontalKm(intrusion.axis()))
                .isLessThan(1.5);
        assertThat(quick(change, "none").err()).contains("too few rays", "are uncalibrated", "--reference");
    }

    @Test
    void aChangeThatAllPathsShareIsReportedAndNotImaged() throws IOException {
        Campaign campaign = new Campaign(2);
        List<Point> sources = campaign.sources(200);
        ToDoubleFunction<Point> steady = at -> SierraNegra.BACKGROUND_INVERSE_Q;
        Path config =
                campaign.record(sources, 6, steady).record(sources, 6, steady).write(folder.resolve("shift"), 1);
        Path table = config.resolveSibling("tstar.csv");
        List<String> rows = Files.readAllLines(table);
        int column = List.of(rows.get(0).split(",", -1)).indexOf("tstar_s");
        for (int i = 1; i < rows.size(); i++) {
            String[] cells = rows.get(i).split(",", -1);
            if (cells[0].compareTo("e0200") >= 0) {
                cells[column] = String.valueOf(Double.parseDouble(cells[column]) + 0.006);
                rows.set(i, String.join(",", cells));
            }
        }
        Files.write(table, rows);
        Instant split = Campaign.START.plus(Duration.ofDays(200));
        Qwatch run = quick(config, "shifted", "--reference=.." + split, "--period=" + split + "..");
        assertThat(run.out()).as(run.err()).containsPattern("Common change: \\+[56]\\.\\d ms");
    }

    @Test
    void tooFewRaysGetOneLineAndNoFiles() {
        Qwatch run = quick(config, "few", "--period=..2009-08-11");
        assertThat(run.exit()).isEqualTo(2);
        assertThat(run.err()).hasLineCount(1).contains("tstar.csv: too few rays", "Of 30 accepted P paths");
        assertThat(folder.resolve("few")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --period=2010-01-01          | write it like
            --reference=..2010-01-01     | overlaps
            --spike=10,10,1              | outside the grid
            --damping=-1                 | --damping is -1
            --min-rays=9999              | No cell has 9999 rays
            """)
    void aWrongOptionIsNamed(String option, String message) {
        Qwatch run = quick(config, "wrong", option);
        assertThat(run.exit()).isEqualTo(2);
        assertThat(run.err()).hasLineCount(1).contains(message);
    }

    @Test
    void tablesThatDoNotBelongTogetherAreRefused() throws IOException {
        assertThat(quick(edited("station", text -> text.replace("SN.GS15", "XX.NEW")), "x")
                        .err())
                .contains("XX.NEW", "no station file");
        assertThat(quick(edited("event", text -> text.replace("e0007", "e9999")), "x")
                        .err())
                .contains("e9999", "not in events.csv");
        assertThat(quick(config, "results").err()).contains("would be lost");
    }
}
