package org.qwatch.study.inversion;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.qwatch.model.earth.Grid;
import org.qwatch.numerics.Lsqr;

/** The whole way from t* to 1/Q at one damping: the background, then the cells. Tests put their own t* through it. */
final class Inversion {
    /**
     * A solution.
     *
     * @param inverseQ in every cell of the grid; the background where no ray passes
     * @param residualsS what the background leaves of each t*
     */
    record Model(Background background, double[] inverseQ, double[] residualsS, CellSystem.Model departure) {}

    private final RaySet raySet;
    private final List<Equation> equations;
    private final double dampingS;
    private final BlockInversion blocks;

    Inversion(RaySet raySet, List<Equation> equations, double dampingS) {
        this.raySet = raySet;
        this.equations = equations;
        this.dampingS = dampingS;
        blocks = new BlockInversion(raySet.grid(), equations, raySet.method(), dampingS);
    }

    static Background background(RaySet raySet, List<Equation> equations, double[] tstarsS) {
        return raySet.isDifference()
                ? Background.none(raySet.grid())
                : Background.fit(raySet.grid(), equations, tstarsS);
    }

    RaySet raySet() {
        return raySet;
    }

    List<Equation> equations() {
        return equations;
    }

    double dampingS() {
        return dampingS;
    }

    /** Returns the same inversion on fewer equations. */
    Inversion without(Predicate<Equation> leftOut) {
        return new Inversion(raySet, equations.stream().filter(leftOut.negate()).toList(), dampingS);
    }

    /** Inverts the measured values. */
    Model fit() {
        return fit(Equation.values(equations, Equation::tstarS), raySet.method().limits());
    }

    Model fit(double[] tstarsS, Lsqr.Limits limits) {
        Grid grid = raySet.grid();
        Background background = background(raySet, equations, tstarsS);
        double[] residualsS = background.residualsS(grid, equations, tstarsS);
        double least = raySet.isDifference() ? Double.NEGATIVE_INFINITY : 0;
        CellSystem.Model departure =
                blocks.solve(residualsS, layer -> least - background.layers().get(layer), limits);
        double[] inverseQ = new double[grid.cells()];
        Arrays.setAll(
                inverseQ,
                cell -> Math.max(
                        least,
                        background.layers().get(grid.layer(cell)) + departure.cells()[cell]));
        return new Model(background, inverseQ, residualsS, departure);
    }

    /** Returns the departure that some residuals give, with no bound on 1/Q. */
    CellSystem.Model respond(double[] residualsS) {
        return blocks.solve(residualsS, raySet.method().limits());
    }

    /** Estimates how many values the data determine: the trace of the map to fitted data, probed with random signs. */
    double parameters(int probes, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double trace = 0;
        for (int probe = 0; probe < probes; probe++) {
            double[] signsS = Equation.values(equations, each -> random.nextBoolean() ? each.errorS() : -each.errorS());
            double[] leftS = unexplainedS(signsS, respond(signsS));
            for (int i = 0; i < leftS.length; i++) {
                trace += 1 - leftS[i] / signsS[i];
            }
        }
        return trace / probes;
    }

    /** Returns what a solution leaves of the residuals. */
    double[] unexplainedS(double[] residualsS, CellSystem.Model departure) {
        double[] left = new double[residualsS.length];
        Arrays.setAll(
                left,
                i -> departure.residualS(
                        residualsS[i],
                        equations.get(i).crossing(),
                        equations.get(i).terms()));
        return left;
    }
}
