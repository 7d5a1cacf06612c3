package org.qwatch.study.inversion;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Standard errors from inversions that each leave out one part of the data (Rodd 2016, section 4.6.1). All rays from
 * one place go into one part, because they share the errors of its corner frequencies and locations.
 */
final class Jackknife {
    private Jackknife() {}

    static double[] errors(Inversion inversion, RayCoverage coverage, int parts, long seed, ParallelTasks work) {
        List<Integer> order = IntStream.range(0, inversion.raySet().places())
                .boxed()
                .collect(Collectors.toCollection(ArrayList::new));
        Collections.shuffle(order, new Random(seed));
        List<double[]> models = work.each(parts, part -> {
            double[] model = inversion
                    .without(equation -> order.get(equation.cube()) % parts == part)
                    .fit()
                    .inverseQ();
            return IntStream.of(coverage.resolved())
                    .mapToDouble(cell -> model[cell])
                    .toArray();
        });
        return coverage.spread(i -> Math.sqrt((parts - 1)
                * StatUtils.populationVariance(
                        models.stream().mapToDouble(model -> model[i]).toArray())));
    }
}
