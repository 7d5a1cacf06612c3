package org.qwatch.cli;

import static org.qwatch.cli.OptionRange.between;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.text.InputException;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Volcano;
import org.qwatch.numerics.Lsqr;
import org.qwatch.study.inversion.InversionSettings;
import org.qwatch.study.inversion.ResolutionSettings;
import picocli.CommandLine.Option;

/** The options that say how a tomography's model is made and tested. */
final class TomographyOptions {
    private static final double TOLERANCE = 1e-6;

    @Option(names = "--damping", paramLabel = "S", description = "In seconds. Default: the corner of the L-curve.")
    private @Nullable Double dampingS;

    @Option(
            names = "--smoothing-km",
            paramLabel = "KM",
            description = "The length of the smoothing. Default: 1.5 cells.")
    private @Nullable Double smoothingKm;

    @Option(names = "--iterations", paramLabel = "N", description = "The solver's limit. Default: ${DEFAULT-VALUE}.")
    private int iterations = 400;

    @Option(
            names = "--condition",
            paramLabel = "N",
            description = "The solver's limit on the condition number. Default: ${DEFAULT-VALUE}.")
    private double condition = 6.71e6;

    @Option(names = "--offset-average", description = "Averages nine shifted inversions on blocks of 3 by 3 cells.")
    private boolean offsetAndAverage;

    @Option(
            names = "--min-rays",
            paramLabel = "N",
            description = "Cells with fewer rays are masked. Default: ${DEFAULT-VALUE}.")
    private int leastRays = 5;

    @Option(
            names = "--checker-km",
            split = ",",
            paramLabel = "KM",
            description = "The squares of the checkerboards. Default: 6 and 12 cells.")
    private List<Double> checkersKm = new ArrayList<>();

    @Option(
            names = "--checker-contrast",
            paramLabel = "X",
            description = "1/Q in the high squares less that in the low. Default: 0.049, or 0.02 for distant.")
    private @Nullable Double checkerContrast;

    @Option(
            names = "--spike",
            paramLabel = "LAT,LON,DEPTH_KM",
            description = "Where to test a spike. Repeatable. Default: up to four well-crossed cells in each layer.")
    private List<String> spikes = new ArrayList<>();

    @Option(names = "--jackknife", paramLabel = "N", description = "Parts of the jackknife. Default: ${DEFAULT-VALUE}.")
    private int parts = 75;

    @Option(
            names = "--draws",
            paramLabel = "N",
            description = "Monte Carlo draws, or 0 for none. Default: 10000, or 500 for distant.")
    private @Nullable Integer draws;

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "Of the noise, the parts and the draws. Default: ${DEFAULT-VALUE}.")
    private long seed = 1;

    InversionSettings method(Grid grid, double likeKm, boolean stationTerms, boolean eventTerms) {
        double cellKm = grid.cellKm();
        return new InversionSettings(
                likeKm,
                dampingS == null ? null : between("--damping", dampingS, 1e-4, 1e4),
                smoothingKm == null ? 1.5 * cellKm : between("--smoothing-km", smoothingKm, 0.001, 20 * cellKm),
                new Lsqr.Limits(
                        (int) between("--iterations", iterations, 1, 100_000),
                        TOLERANCE,
                        between("--condition", condition, 10, 1e16)),
                stationTerms,
                eventTerms,
                offsetAndAverage,
                (int) between("--min-rays", leastRays, 1, 100_000));
    }

    ResolutionSettings tests(Volcano volcano, double usualContrast, int usualDraws) {
        Grid grid = volcano.grid();
        between("the number of --checker-km", checkersKm.size(), 0, 10);
        return new ResolutionSettings(
                checkersKm.isEmpty()
                        ? List.of(6 * grid.cellKm(), 12 * grid.cellKm())
                        : checkersKm.stream()
                                .map(km -> Math.rint(1000
                                                * between("--checker-km", km, grid.cellKm(), 2 * grid.halfWidthKm()))
                                        / 1000)
                                .distinct()
                                .toList(),
                between("--checker-contrast", Objects.requireNonNullElse(checkerContrast, usualContrast), 0.0001, 1),
                spikes.stream().map(text -> spike(text, volcano)).toList(),
                (int) between("--jackknife", parts, 2, 1000),
                (int) between("--draws", Objects.requireNonNullElse(draws, usualDraws), 0, 100_000),
                seed);
    }

    private static Point spike(String text, Volcano volcano) {
        if (!text.matches("( *[-+]?\\d+(\\.\\d+)? *,){2} *[-+]?\\d+(\\.\\d+)? *")) {
            throw new InputException("--spike " + text + " is not three numbers; write it like --spike=-0.82,-91.13,2");
        }
        double[] numbers =
                Stream.of(text.split(",", -1)).mapToDouble(Double::parseDouble).toArray();
        Point point = volcano.frame().point(new Location(numbers[0], numbers[1], numbers[2]));
        if (volcano.grid().cell(point) < 0) {
            throw new InputException(
                    "--spike " + text + " is outside the grid; give latitude, longitude and depth in km");
        }
        return point;
    }
}
