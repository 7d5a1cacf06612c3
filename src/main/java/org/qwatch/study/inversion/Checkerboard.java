package org.qwatch.study.inversion;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.Point;

/**
 * Squares of high and low 1/Q that alternate from layer to layer, and what the study's own rays, weights and damping
 * make of them (Rodd 2016, section 4.4.2). Unresolved cells are NaN.
 *
 * @param noisy recovered from t* with Gaussian noise of each ray's scaled error
 */
public record Checkerboard(double sideKm, double contrast, double[] input, double[] clean, double[] noisy) {
    private static final double LOW_INVERSE_Q = 0.001;

    /** Below this correlation, features of a board's size cannot be read everywhere. */
    public static final double LEAST_CORRELATION = 0.6;

    /**
     * How a recovered board compares with the input. Both values are NaN where the cells lie in one colour.
     *
     * @param amplitude the share of the contrast that came back
     */
    public record Score(int cells, double correlation, double amplitude) {}

    /** How one checkerboard came back in one layer. */
    public record Recovery(double sideKm, double topKm, double bottomKm, Score clean, Score noisy) {}

    /** Returns 0 or 1: the colour at a place, on a board whose colours swap from each storey to the next. */
    public static int colour(Point place, double sideKm, int storey) {
        long square = (long) (Math.floor(place.eastKm() / sideKm) + Math.floor(place.northKm() / sideKm));
        return Math.floorMod(square + storey, 2);
    }

    static Checkerboard test(Inversion inversion, RayCoverage coverage, double sideKm, ResolutionSettings tests) {
        RaySet raySet = inversion.raySet();
        Grid grid = raySet.grid();
        double low = raySet.isDifference() ? -tests.checkerContrast() / 2 : LOW_INVERSE_Q;
        IntToDoubleFunction input =
                cell -> low + tests.checkerContrast() * colour(grid.centre(cell), sideKm, grid.layer(cell));
        ToDoubleFunction<Equation> tstarS = each -> each.through(low + tests.checkerContrast() / 2, input);
        SplittableRandom random = new SplittableRandom(tests.seed());
        Function<ToDoubleFunction<Equation>, double[]> recovered = data -> {
            double[] model = inversion
                    .fit(
                            Equation.values(inversion.equations(), data),
                            raySet.method().limits())
                    .inverseQ();
            return coverage.masked(cell -> model[cell]);
        };
        return new Checkerboard(
                sideKm,
                tests.checkerContrast(),
                coverage.masked(input),
                recovered.apply(tstarS),
                recovered.apply(each -> tstarS.applyAsDouble(each) + each.errorS() * random.nextGaussian()));
    }

    /** Returns how the board came back in each layer. */
    public List<Recovery> recoveries(Grid grid) {
        return IntStream.range(0, grid.layers())
                .mapToObj(layer -> new Recovery(
                        sideKm,
                        grid.layerTopsKm().get(layer),
                        grid.layerBottomKm(layer),
                        score(clean, cell -> grid.layer(cell) == layer),
                        score(noisy, cell -> grid.layer(cell) == layer)))
                .toList();
    }

    /** Compares {@link #clean} or {@link #noisy} with the input, in all resolved cells. */
    public Score score(double[] recovered) {
        return score(recovered, cell -> true);
    }

    private Score score(double[] recovered, IntPredicate chosen) {
        SimpleRegression line = new SimpleRegression();
        IntStream.range(0, input.length)
                .filter(cell -> !Double.isNaN(input[cell]) && chosen.test(cell))
                .forEach(cell -> line.addData(input[cell], recovered[cell]));
        return new Score((int) line.getN(), line.getR(), line.getSlope());
    }
}
