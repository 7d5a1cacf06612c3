package org.qwatch.study.distant;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.Bench;
import org.qwatch.Qwatch;
import org.qwatch.SharedData;
import org.qwatch.format.text.Column;
import org.qwatch.format.text.Table;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.numerics.Stats;
import org.qwatch.view.page.Browser;

class DistantTest {
    @TempDir
    Path folder;

    private Qwatch study(String set, String... options) {
        Path data = SharedData.path(set);
        return Qwatch.succeed(Stream.concat(
                        Stream.of(
                                "distant",
                                data.resolve("qwatch.yaml"),
                                data.resolve("waveforms"),
                                "--catalog",
                                data,
                                "--out",
                                folder),
                        Stream.of(options))
                .toArray());
    }

    private static List<Table.Row> rows(Path file) throws IOException {
        List<Table.Row> rows = new ArrayList<>();
        Table.read(file, List.of(Column.named(Files.readAllLines(file).get(0).split(",", 2)[0])), rows::add);
        return rows;
    }

    private static double number(Table.Row row, String column) {
        return row.number(Column.named(column));
    }

    private static String text(Table.Row row, String column) {
        return row.text(Column.named(column));
    }

    @Test
    void saltonAgreesWithItsAuthorsAndItsTroughIsLossy() throws Exception {
        study("salton-teleseisms", "--draws=0", "--jackknife=2");
        Map<Instant, String> ids = rows(SharedData.path("salton-teleseisms/events.csv")).stream()
                .collect(Collectors.toMap(row -> row.time(Column.named("origin_time")), row -> text(row, "event_id")));
        List<Table.Row> theirs = rows(SharedData.path("salton-teleseisms/reference-tstar.csv"));
        SimpleRegression line = new SimpleRegression();
        for (Table.Row row : rows(folder.resolve("relative.csv"))) {
            List<Table.Row> event = theirs.stream()
                    .filter(each -> text(each, "event_id").equals(ids.get(row.time(Column.named("origin_time")))))
                    .toList();
            event.stream()
                    .filter(each -> text(each, "station").equals(text(row, "station")))
                    .forEach(each -> line.addData(
                            number(each, "dtstar_s") - ArrayMeasurement.mean(event, other -> number(other, "dtstar_s")),
                            number(row, "relative_tstar_s")));
        }
        List<Table.Row> cells = rows(folder.resolve("model.csv"));
        DoubleBinaryOperator between = (west, east) -> ArrayMeasurement.mean(
                cells,
                cell -> number(cell, "longitude") > west && number(cell, "longitude") < east
                        ? cell.numberOrNaN(Column.named("relative_inverse_q"))
                        : Double.NaN);
        System.out.printf(
                "Salton: %d values, r = %.3f, slope %.2f; 1/Q %+.4f under the trough, %+.4f under the ranges%n",
                line.getN(),
                line.getR(),
                line.getSlope(),
                between.applyAsDouble(-115.8, -115),
                between.applyAsDouble(-117, -116));
        assertThat(line.getN()).isGreaterThanOrEqualTo(180);
        assertThat(line.getR()).isGreaterThan(0.85);
        assertThat(between.applyAsDouble(-115.8, -115)).isPositive();
        assertThat(between.applyAsDouble(-117, -116)).isNegative();
        try (Browser browser = new Browser(folder)) {
            browser.open(folder.resolve("report.html").toUri().toString(), 1280);
            browser.awaitText("#parts", "Relative 1/Qp");
            assertThat(browser.text("#cautions")).contains("relative", "too coarse for the alarm");
            assertThat(browser.errors()).isEmpty();
        }
    }

    @Test
    void fijiAgreesWithMultichannelCorrelationAndItsOddStationIsNamed() throws IOException {
        assertThat(study("fiji-2011", "--min-rays=1000").out()).containsPattern("UW.HOOD is \\d+ times weaker");
        Map<String, Table.Row> ours = rows(folder.resolve("relative.csv")).stream()
                .collect(Collectors.toMap(row -> text(row, "station"), row -> row));
        double[] differencesS = rows(SharedData.path("fiji-2011/reference-delays.csv")).stream()
                .filter(row -> row.has(Column.named("mccc_delay_s")) && ours.containsKey(text(row, "station")))
                .mapToDouble(row -> number(row, "mccc_delay_s")
                        - number(ours.get(text(row, "station")), "delay_s")
                        - number(ours.get(text(row, "station")), "predicted_s"))
                .toArray();
        double levelS = Stats.median(differencesS);
        // Some of the reference's times are tens of seconds from any prediction.
        double[] offS = DoubleStream.of(differencesS)
                .map(each -> Math.abs(each - levelS))
                .filter(each -> each < 5)
                .toArray();
        System.out.printf(
                "Fiji: %d values, a median %.3f s from the reference's %d sound ones%n",
                ours.size(), Stats.median(offS), offS.length);
        assertThat(offS.length).isGreaterThan(120);
        assertThat(Stats.median(offS)).isLessThan(0.1);
    }

    @Test
    void izuGivesPAndS() throws IOException {
        study("izu-2012", "--draws=0", "--jackknife=2");
        Map<String, Long> counts = rows(folder.resolve("relative.csv")).stream()
                .collect(Collectors.groupingBy(row -> text(row, "phase"), Collectors.counting()));
        System.out.println("Izu: " + counts);
        assertThat(counts)
                .containsOnlyKeys("P", "S")
                .allSatisfy((phase, count) -> assertThat(count).isGreaterThanOrEqualTo(12));
    }

    @Test
    void aRingOfShotsFindsALossyBodyAloneAndWithLocalPaths() throws IOException {
        ShotRing ring = new ShotRing(folder, 1, 50);
        ring.study("--draws=0", "--jackknife=2");
        assertThat(ShotRing.peak(folder.resolve("out/model.csv"), "relative_inverse_q", 1)
                        .distanceKm(ring.body))
                .isLessThan(ShotRing.BLOCK_KM);
        assertThat(ShotRing.peak(folder.resolve("out/model.csv"), "velocity_percent", -1)
                        .distanceKm(ring.body))
                .isLessThan(ShotRing.BLOCK_KM);

        ring.addLocalPaths(folder.resolve("local"), 50);
        Qwatch joint = Qwatch.succeed(
                "tomography",
                folder.resolve("qwatch.yaml"),
                folder.resolve("local"),
                "--distant",
                folder.resolve("out"),
                "--out",
                folder.resolve("joint"),
                "--draws=0",
                "--jackknife=4");
        assertThat(joint.out()).contains("rays from distant sources").containsPattern("Q = (1[5-9]|2[0-4])\\d\\b");
        assertThat(ShotRing.peak(folder.resolve("joint/model.csv"), "inverse_q", 1)
                        .distanceKm(ring.body))
                .isLessThan(ShotRing.BLOCK_KM);

        Path late = Files.writeString(
                folder.resolve("late.csv"),
                Files.readString(folder.resolve("events.csv"))
                        .replace("2020-", "2021-")
                        .replace("2019-", "2020-"));
        Qwatch refused = Qwatch.run(
                "distant",
                folder.resolve("qwatch.yaml"),
                folder.resolve("shots.mseed"),
                "--catalog",
                late,
                "--out",
                folder.resolve("none"));
        assertThat(refused.exit()).isEqualTo(2);
        assertThat(refused.err()).contains("check the origin times");
    }

    @Test
    void errorsGrowWithNoiseAndTheMisfitKnowsIt() {
        NoiseTrial quiet = NoiseTrial.of(2, 8, 200);
        NoiseTrial noisy = NoiseTrial.of(2, 2, 8);
        assertThat(quiet.matchedS()).isLessThan(0.3).isLessThan(noisy.matchedS());
        assertThat(quiet.ratioS()).isLessThan(0.3).isLessThan(noisy.ratioS());
        assertThat(noisy.withinTwoSigma()).isGreaterThan(0.85);
    }

    @Test
    void aReversedTraceIsTurnedOverAndOneOfNoiseIsLeftOut() {
        Random random = new Random(2);
        Wavelet wavelet = new Wavelet(40, 1, random);
        List<ArrayTrace> traces = IntStream.range(0, 8)
                .mapToObj(i -> new ArrayTrace(
                        "S" + i,
                        DoubleStream.of(wavelet.record(40 + 0.11 * i, 0.3, 8, i == 7 ? 0.1 : 100, random))
                                .map(value -> i == 2 ? -value : value)
                                .toArray(),
                        0,
                        2800,
                        0.5,
                        true))
                .toList();
        List<String> omitted = new ArrayList<>();
        List<ArrayMeasurement.AtStation> stations = ArrayMeasurement.of(
                        traces, (station, cause) -> omitted.add(station))
                .stations();
        assertThat(omitted).containsExactly("S7");
        for (int i = 0; i < stations.size(); i++) {
            assertThat(stations.get(i).aligned().gain() < 0).isEqualTo(i == 2);
            assertThat((stations.get(i).aligned().lag()
                                    - stations.get(0).aligned().lag())
                            / 40)
                    .isCloseTo(0.11 * i, within(0.02));
        }
    }

    @Test
    void aTeleseismComesUpSteeplyFromItsSide() {
        PredictedArrival prediction = new ArrivalPredictor(Bench.pipeline().volcano())
                .of(new Location(-8, 179.99, 0), new Location(52, 179.99, 0), Phase.P);
        // The iasp91 tables have 608 s and 6.88 s a degree at 60°; these latitudes are 59.8° apart about the earth's
        // centre.
        assertThat(prediction.travelS()).isCloseTo(606.6, within(1.0));
        Point entry = prediction.ray().legs().get(0).from();
        assertThat(entry.northKm() / entry.depthKm())
                .isCloseTo(-Math.tan(Math.asin(6.89 / 111.2 * Bench.VP)), within(0.005));
    }
}
