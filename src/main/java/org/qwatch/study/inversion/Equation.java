package org.qwatch.study.inversion;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.inversion.CellInversion;
import org.qwatch.numerics.Stats;

/**
 * One row of the inversion: the mean of like rays, or its change between two periods.
 *
 * @param cube numbers the place of the sources
 * @param travelS includes any time outside the grid
 */
record Equation(
        int cube,
        String station,
        Grid.Crossing crossing,
        double travelS,
        double tstarS,
        double errorS,
        List<CellInversion.Term> terms) {
    Equation scaled(double errorScale) {
        return new Equation(cube, station, crossing, travelS, tstarS, errorS * errorScale, terms);
    }

    /** Returns the t* that a value of 1/Q in each cell gives. */
    double through(IntToDoubleFunction inverseQ) {
        return CellSystem.through(crossing, inverseQ);
    }

    /** Returns the same for a model that is {@code background} outside the grid. */
    double through(double background, IntToDoubleFunction inverseQ) {
        return background * travelS + through(cell -> inverseQ.applyAsDouble(cell) - background);
    }

    /** Returns the row that sums the time in each block of cells. */
    CellInversion.Row row(IntUnaryOperator blockOfCell) {
        CrossingSum blocks = new CrossingSum();
        blocks.add(crossing, 1, blockOfCell);
        return new CellInversion.Row(blocks.crossing(), errorS, CellInversion.NO_GROUP, terms);
    }

    /** Returns the root mean square of residuals, each in units of its equation's error. */
    static double misfit(List<Equation> equations, double[] residualsS) {
        double squares = 0;
        for (int i = 0; i < residualsS.length; i++) {
            squares += Stats.square(residualsS[i] / equations.get(i).errorS());
        }
        return Math.sqrt(squares / residualsS.length);
    }

    /** Returns the error of an equation of mean weight. */
    static double typicalErrorS(List<Equation> equations) {
        double[] ones = new double[equations.size()];
        Arrays.fill(ones, 1);
        return 1 / misfit(equations, ones);
    }

    static double[] values(List<Equation> equations, ToDoubleFunction<Equation> value) {
        return equations.stream().mapToDouble(value).toArray();
    }
}
