package org.qwatch.study.inversion;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.inversion.CellInversion;
import org.qwatch.numerics.Lsqr;

/**
 * The 1-D model that damping pulls toward: the uniform Q that a search finds, then each layer's departure from it. A
 * change between periods has a background of zero.
 *
 * @param uniform 1/Q
 * @param layers 1/Q in each layer
 */
public record Background(double uniform, List<Double> layers) {
    private static final double LEAST_Q = 2;
    private static final int STEPS_PER_DECADE = 200;
    private static final int STEPS = 700;
    private static final Lsqr.Limits LIMITS = new Lsqr.Limits(500, 1e-8, 1e8);

    /** The expected departure of a layer, and the least value it may take, as shares of the uniform 1/Q. */
    private static final double LAYER_SPREAD = 0.5;

    private static final double LAYER_FLOOR = 0.1;

    /** A uniform Q, and the weighted RMS residual that it leaves. */
    public record Trial(double q, double residualS) {}

    static Background none(Grid grid) {
        return new Background(0, Collections.nCopies(grid.layers(), 0.0));
    }

    static List<Trial> search(List<Equation> equations, double[] tstarsS) {
        double errorS = Equation.typicalErrorS(equations);
        return IntStream.rangeClosed(0, STEPS)
                .mapToDouble(step -> LEAST_Q * Math.pow(10, step / (double) STEPS_PER_DECADE))
                .mapToObj(q -> new Trial(q, errorS * Equation.misfit(equations, less(equations, tstarsS, 1 / q))))
                .toList();
    }

    static Background fit(Grid grid, List<Equation> equations, double[] tstarsS) {
        Trial best = Collections.min(search(equations, tstarsS), Comparator.comparingDouble(Trial::residualS));
        double uniform = 1 / best.q();
        // At this stage the whole 3-D structure is noise, so the errors are scaled to all that is left.
        double scale = Math.max(best.residualS(), Image.LEAST_NOISE_S) / Equation.typicalErrorS(equations);
        CellSystem system = new CellSystem(
                new Grid(1, 2, grid.layerTopsKm(), grid.bottomKm()),
                equations.stream()
                        .map(each -> each.scaled(scale).row(grid::layer))
                        .toList(),
                new CellInversion.Prior(1, LAYER_SPREAD * uniform, BlockInversion.TERM_S));
        CellSystem.Model departures = system.solve(
                less(equations, tstarsS, uniform),
                CellSystem.Model.zero(grid.layers()),
                layer -> (LAYER_FLOOR - 1) * uniform,
                LIMITS);
        return new Background(
                uniform,
                DoubleStream.of(departures.cells())
                        .mapToObj(departure -> uniform + departure)
                        .toList());
    }

    /** Returns each t* less that of a uniform 1/Q. */
    static double[] less(List<Equation> equations, double[] tstarsS, double inverseQ) {
        double[] residualsS = new double[tstarsS.length];
        Arrays.setAll(residualsS, i -> tstarsS[i] - inverseQ * equations.get(i).travelS());
        return residualsS;
    }

    /** Returns each t* less that of this model. */
    double[] residualsS(Grid grid, List<Equation> equations, double[] tstarsS) {
        double[] residualsS = new double[tstarsS.length];
        Arrays.setAll(
                residualsS, i -> tstarsS[i] - equations.get(i).through(uniform, cell -> layers.get(grid.layer(cell))));
        return residualsS;
    }
}
