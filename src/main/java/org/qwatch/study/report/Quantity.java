package org.qwatch.study.report;

import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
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

    public static Quantity inverseQ(String name, String label, double[] values) {
        return new Quantity(name, label, "1", 5, values);
    }

    /** Returns the same with 0 as no value, so that a map of a count leaves empty cells blank. */
    Quantity withoutZeros() {
        return new Quantity(
                name,
                label,
                unit,
                decimals,
                DoubleStream.of(values)
                        .map(value -> value == 0 ? Double.NaN : value)
                        .toArray());
    }

    /** Returns a count of rays in each cell. */
    public static Quantity rays(String name, String label, int[] rays) {
        return new Quantity(
                name, label, "1", 0, IntStream.of(rays).asDoubleStream().toArray());
    }

    /** Returns a value in the cells where it is known, and NaN in the others. */
    public static double[] where(Grid grid, IntPredicate known, IntToDoubleFunction value) {
        return IntStream.range(0, grid.cells())
                .mapToDouble(cell -> known.test(cell) ? value.applyAsDouble(cell) : Double.NaN)
                .toArray();
    }

    /** Returns NaN in every cell. */
    public static double[] none(Grid grid) {
        return where(grid, cell -> false, cell -> 0);
    }
}
