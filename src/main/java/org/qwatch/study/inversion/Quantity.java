package org.qwatch.study.inversion;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.qwatch.model.earth.Grid;

/**
 * One value for each cell of the grid, NaN where there is none. model.csv, model.nc and the report show the same list.
 *
 * @param name of its column and variable
 * @param unit as NetCDF spells it
 */
public record Quantity(String name, String label, String unit, int decimals, double[] values) {
    /** A quantity in the cells that a report lists. */
    record Shown(String name, String label, float[] values) {}

    Shown shown(int[] cells) {
        float[] listed = new float[cells.length];
        for (int i = 0; i < cells.length; i++) {
            listed[i] = (float) values[cells[i]];
        }
        return new Shown(name, label, listed);
    }

    /** Returns what every study shows, with its own quantities ahead of the checkerboards. The label names the image. */
    public static List<Quantity> of(Study study, String label, List<Quantity> own) {
        Image image = study.image();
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
                inverseQ("inverse_q", change ? "1/Q" : label, change ? none : image.inverseQ()),
                inverseQ("inverse_q_change", change ? label : "Change in 1/Q", change ? image.inverseQ() : none),
                inverseQ("sigma", "Jackknife error", image.sigma()),
                new Quantity(
                        "path_km", "Path length, km", "km", 3, study.sampling().lengthsKm())));
        Randomness randomness = study.randomness();
        if (randomness != null) {
            all.add(new Quantity("randomness", "Probability of randomness", "1", 4, randomness.near()));
            all.add(new Quantity("p_value", "p-value", "1", 6, randomness.beyond()));
        }
        all.addAll(own);
        for (Checkerboard board : study.checkerboards()) {
            String lead = Digest.plain(board.sideKm()) + " km checkerboard, ";
            all.add(inverseQ(name(board) + "_input", lead + "input", board.input()));
            all.add(inverseQ(name(board) + "_clean", lead + "without noise", board.clean()));
            all.add(inverseQ(name(board) + "_noisy", lead + "with noise", board.noisy()));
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

    /** Returns a value in the cells where it is known, and NaN in the others. */
    public static double[] where(Grid grid, IntPredicate known, IntToDoubleFunction value) {
        return IntStream.range(0, grid.cells())
                .mapToDouble(cell -> known.test(cell) ? value.applyAsDouble(cell) : Double.NaN)
                .toArray();
    }
}
