package org.qwatch.study.tomography;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.table.Cells;
import org.qwatch.model.earth.Grid;

/**
 * One value for each cell of the grid, NaN where there is none. model.csv, model.nc and the report show the same list.
 *
 * @param name of its column and variable
 * @param unit as NetCDF spells it
 */
record Quantity(String name, String label, String unit, int decimals, double[] values) {
    static List<Quantity> of(Selection selection, Study study, @Nullable Image pWaves) {
        Image image = study.image();
        Subject subject = selection.subject();
        Grid grid = study.survey().grid();
        boolean change = study.survey().isDifference();
        double[] none = where(grid, cell -> false, cell -> 0);
        List<Quantity> all = new ArrayList<>(List.of(
                new Quantity(
                        "rays",
                        "Rays",
                        "1",
                        0,
                        IntStream.of(study.sampling().rays()).asDoubleStream().toArray()),
                inverseQ("inverse_q", change ? "1/Q" : subject.quantity(), change ? none : image.inverseQ()),
                inverseQ(
                        "inverse_q_change",
                        change ? subject.quantity() : "Change in 1/Q",
                        change ? image.inverseQ() : none),
                inverseQ("sigma", "Jackknife error", image.sigma()),
                new Quantity(
                        "path_km", "Path length, km", "km", 3, study.sampling().lengthsKm())));
        Randomness randomness = study.randomness();
        if (randomness != null) {
            all.add(new Quantity("randomness", "Probability of randomness", "1", 4, randomness.near()));
            all.add(new Quantity("p_value", "p-value", "1", 6, randomness.beyond()));
        }
        if (pWaves != null) {
            all.add(new Quantity(
                    "qp_over_qs",
                    "Qp/Qs",
                    "1",
                    2,
                    where(
                            grid,
                            cell -> image.isClear(cell) && pWaves.isClear(cell),
                            cell -> image.inverseQ()[cell] / pWaves.inverseQ()[cell])));
        }
        Rock rock = subject.rock();
        if (rock != null) {
            double centreHz = selection.centreHz();
            all.add(new Quantity(
                    "indicative_temperature_c",
                    "Indicative temperature, if all loss is heat in " + Cells.name(rock),
                    "degC",
                    0,
                    where(grid, image::isClear, cell -> rock.celsius(image.inverseQ()[cell], centreHz))));
        }
        for (Checkerboard board : study.checkerboards()) {
            String label = Digest.plain(board.sideKm()) + " km checkerboard, ";
            all.add(inverseQ(name(board) + "_input", label + "input", board.input()));
            all.add(inverseQ(name(board) + "_clean", label + "without noise", board.clean()));
            all.add(inverseQ(name(board) + "_noisy", label + "with noise", board.noisy()));
        }
        return all;
    }

    /** Returns what the names of a checkerboard's quantities begin with. */
    static String name(Checkerboard board) {
        return "checker_" + Math.round(1000 * board.sideKm()) + "m";
    }

    private static Quantity inverseQ(String name, String label, double[] values) {
        return new Quantity(name, label, "1", 5, values);
    }

    private static double[] where(Grid grid, IntPredicate known, IntToDoubleFunction value) {
        return IntStream.range(0, grid.cells())
                .mapToDouble(cell -> known.test(cell) ? value.applyAsDouble(cell) : Double.NaN)
                .toArray();
    }
}
