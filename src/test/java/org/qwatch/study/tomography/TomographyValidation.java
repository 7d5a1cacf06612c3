package org.qwatch.study.tomography;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qwatch.Qwatch;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Zone;
import org.qwatch.study.inversion.Campaign;

/** The whole study at the size of Rodd's (2016). It prints the figures of docs/validation.md. */
class TomographyValidation {
    private static final Zone BODY = new Zone("body", Campaign.CALDERA, 2, 0.5, 3);
    private static final int WELL_SAMPLED_RAYS = 5;

    /** A row of her table 4.3, in km from her grid's south-west corner. */
    private record Published(double depthKm, int label, double xKm, double yKm, double eastKm, double northKm) {
        String option() {
            Location at = Campaign.FRAME.location(new Point(xKm - 14.99, yKm - 14.99, depthKm));
            return String.format(Locale.ROOT, "--spike=%.5f,%.5f,%.2f", at.latitude(), at.longitude(), depthKm);
        }
    }

    private static final List<Published> SPIKES = List.of(
            new Published(1.75, 1, 12.3, 19.1, 2, 2),
            new Published(1.75, 2, 13.9, 21.6, 1.5, 2),
            new Published(1.75, 3, 17.8, 21.6, 7, 6),
            new Published(1.75, 4, 17.7, 16.4, 3.5, 3.5),
            new Published(1.75, 5, 11.6, 16.0, 3.5, 6),
            new Published(4.25, 1, 12.7, 25.0, 6.5, 8),
            new Published(4.25, 2, 11.0, 20.0, 4, 4.5),
            new Published(4.25, 3, 10.1, 16.2, 4.5, 7),
            new Published(4.25, 4, 16.6, 15.9, 9, 6),
            new Published(4.25, 5, 21.0, 15.6, 4.5, 7),
            new Published(4.25, 6, 24.6, 19.1, 16, 3),
            new Published(4.25, 7, 19.2, 20.4, 6, 5.5),
            new Published(6.75, 1, 12.6, 19.3, 2.5, 2.5),
            new Published(6.75, 2, 12.3, 22.7, 3, 3.5),
            new Published(6.75, 3, 16.5, 19.9, 3.5, 3),
            new Published(6.75, 4, 20.5, 11.6, 4.5, 5.5),
            new Published(9.25, 1, 16.4, 20.2, 6.5, 4),
            new Published(9.25, 2, 20.2, 11.8, 4, 5.5),
            new Published(9.25, 3, 11.9, 12.1, 6, 5.5),
            new Published(9.25, 4, 11.3, 17.3, 7, 8),
            new Published(11.75, 1, 14.9, 14.2, 6.5, 6),
            new Published(11.75, 2, 16.5, 4.7, 5.5, 8));

    private static Path study(String name, long seed, Zone body, List<String> options) throws IOException {
        Path folder = Path.of("target", "tomography", name);
        Campaign campaign = new Campaign(seed);
        Path config = campaign.record(campaign.sources(309), 3, Campaign.body(body, 0.03))
                .write(folder, 0.5);
        Path out = folder.resolve("study");
        Stream<Object> command = Stream.of("tomography", config, folder, "--out", out);
        System.out.print("\n" + name + "\n"
                + Qwatch.succeed(Stream.concat(command, options.stream()).toArray())
                        .out());
        return out;
    }

    private static Duration processorTime() {
        return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
    }

    @Test
    void theWholeStudyRecoversCheckerboardsAndABody() throws IOException {
        Duration processor = processorTime();
        long startNs = System.nanoTime();
        Path out =
                study("whole", 1, BODY, SPIKES.stream().map(Published::option).toList());
        System.out.printf(
                "%.0f s by the clock, %d s of processor time%n",
                (System.nanoTime() - startNs) / 1e9,
                processorTime().minus(processor).toSeconds());
        List<CSVRecord> spikes = Imaged.table(out.resolve("spikes.csv"));
        for (int i = 0; i < SPIKES.size(); i++) {
            Published hers = SPIKES.get(i);
            CSVRecord ours = spikes.get(i);
            System.out.printf(
                    "spike at %.2f km, point %d: Rodd %.1f x %.1f, ours %s x %s at a tenth and %s x %s at a half, %s rays, recovery %s%n",
                    hers.depthKm(),
                    hers.label(),
                    hers.eastKm(),
                    hers.northKm(),
                    ours.get("tenth_east_km"),
                    ours.get("tenth_north_km"),
                    ours.get("half_east_km"),
                    ours.get("half_north_km"),
                    ours.get("rays"),
                    ours.get("recovery"));
        }
        Imaged model = Imaged.read(out);
        Imaged under = model.underCaldera();
        correlations("any resolved cell", model.where(Imaged.Cell::resolved));
        for (double depthKm : new double[] {1.75, 4.25, 6.75}) {
            correlations(
                    "layer at " + depthKm + " km",
                    wellSampled(under).where(cell -> cell.centre().depthKm() == depthKm));
        }
        assertRecovered(model, BODY);
    }

    @ParameterizedTest
    @ValueSource(longs = {2, 3, 4, 5})
    void soDoOtherCataloguesAndNoise(long seed) throws IOException {
        assertRecovered(Imaged.read(study("seed-" + seed, seed, BODY, List.of("--draws=0", "--jackknife=2"))), BODY);
    }

    @Test
    void aDeeperBodyOffTheAxisIsImagedInItsPlace() throws IOException {
        Zone body = new Zone("deep", Campaign.CALDERA.plus(1.5, -1, 0), 2, 3, 5.5);
        Imaged model =
                Imaged.read(study("deep", 1, body, List.of("--draws=0", "--jackknife=2", "--checker-contrast=0.01")));
        correlations("weak checkerboards", wellSampled(model.underCaldera()));
        assertInPlace(model, body);
    }

    private static Imaged wellSampled(Imaged model) {
        return model.where(cell -> cell.resolved() && cell.get("rays") >= WELL_SAMPLED_RAYS);
    }

    private static void assertRecovered(Imaged model, Zone body) {
        Imaged under = model.underCaldera();
        List<Double> correlations =
                correlations("well sampled of " + under.cells().size(), wellSampled(under));
        assertInPlace(model, body);
        assertThat(correlations).allMatch(correlation -> correlation >= 0.6);
    }

    private static void assertInPlace(Imaged model, Zone body) {
        Point found = model.anomaly("inverse_q");
        System.out.printf(
                "body: %.2f km from its axis, at %.2f km depth, peak 1/Q %.4f%n",
                found.horizontalKm(body.axis()), found.depthKm(), StatUtils.max(model.values("inverse_q")));
        assertThat(found.horizontalKm(body.axis())).isLessThanOrEqualTo(0.5);
        assertThat(found.depthKm()).isBetween(body.topKm(), body.bottomKm());
    }

    private static List<Double> correlations(String what, Imaged cells) {
        List<Double> found = Stream.of("checker_3000m", "checker_6000m")
                .flatMap(board -> Stream.of(cells.correlation(board, "clean"), cells.correlation(board, "noisy")))
                .toList();
        System.out.printf(
                "%s, %d cells: 3 km %.2f, noisy %.2f; 6 km %.2f, noisy %.2f%n",
                what, cells.cells().size(), found.get(0), found.get(1), found.get(2), found.get(3));
        return found;
    }
}
