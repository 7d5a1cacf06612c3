package org.qwatch.study.inversion;

import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import org.qwatch.model.earth.Grid;

/** A weighted sum of rays' times and lengths in each cell. */
final class CrossingSum {
    private record Stay(double seconds, double km) {}

    private final Map<Integer, Stay> stays = new TreeMap<>();

    void add(Grid.Crossing crossing, double share, IntUnaryOperator renumbered) {
        for (int i = 0; i < crossing.cells().length; i++) {
            stays.merge(
                    renumbered.applyAsInt(crossing.cells()[i]),
                    new Stay(share * crossing.seconds()[i], share * crossing.lengthsKm()[i]),
                    (a, b) -> new Stay(a.seconds() + b.seconds(), a.km() + b.km()));
        }
    }

    Grid.Crossing crossing() {
        return new Grid.Crossing(
                stays.keySet().stream().mapToInt(Integer::intValue).toArray(),
                stays.values().stream().mapToDouble(Stay::seconds).toArray(),
                stays.values().stream().mapToDouble(Stay::km).toArray());
    }
}
