package org.qwatch.study.inversion;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.qwatch.model.earth.Grid;

/**
 * How the rays cover each cell of the grid.
 *
 * @param resolved the cells that enough rays cross, in or beside which rays to different stations meet. Rays to one
 *     station alone cannot tell where along them the loss lies
 */
public record RayCoverage(int[] rays, double[] lengthsKm, int[] resolved) {
    /** A ray to a station. */
    public record Traced(String station, Grid.Crossing crossing) {}

    public static RayCoverage of(RaySet raySet) {
        return of(
                raySet.grid(),
                raySet.equations().stream()
                        .map(each -> new Traced(each.station(), each.crossing()))
                        .toList(),
                raySet.method().leastRays());
    }

    public static RayCoverage of(Grid grid, List<Traced> traced, int leastRays) {
        int[] rays = new int[grid.cells()];
        double[] lengthsKm = new double[rays.length];
        Map<String, BitSet> reach = new TreeMap<>();
        for (Traced ray : traced) {
            BitSet ofStation = reach.computeIfAbsent(ray.station(), station -> new BitSet());
            Grid.Crossing crossing = ray.crossing();
            for (int i = 0; i < crossing.cells().length; i++) {
                int cell = crossing.cells()[i];
                rays[cell]++;
                lengthsKm[cell] += crossing.lengthsKm()[i];
                ofStation.set(cell);
                IntStream.of(grid.neighbours(cell)).forEach(ofStation::set);
            }
        }
        int[] resolved = IntStream.range(0, rays.length)
                .filter(cell -> rays[cell] >= leastRays)
                .filter(cell ->
                        reach.values().stream().filter(cells -> cells.get(cell)).count() >= 2)
                .toArray();
        return new RayCoverage(rays, lengthsKm, resolved);
    }

    /** Returns a value for each cell of the grid: NaN, except in the resolved ones. */
    public double[] masked(IntToDoubleFunction ofCell) {
        return spread(i -> ofCell.applyAsDouble(resolved[i]));
    }

    /** Does the same for values that are numbered like {@link #resolved}. */
    double[] spread(IntToDoubleFunction ofResolved) {
        double[] values = new double[rays.length];
        Arrays.fill(values, Double.NaN);
        for (int i = 0; i < resolved.length; i++) {
            values[resolved[i]] = ofResolved.applyAsDouble(i);
        }
        return values;
    }
}
