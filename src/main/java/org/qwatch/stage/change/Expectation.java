package org.qwatch.stage.change;

import java.util.List;
import java.util.stream.IntStream;
import org.qwatch.numerics.Stats;

/**
 * What the last step made of the volcano. A baseline that is earned late has this change taken out of its events, so that
 * it refers to the baseline period like the others and does not absorb a change under way.
 *
 * @param changes in 1/Q, per zone
 * @param sigmas the errors of those
 * @param odd stations that seem to have changed alone, which earn no new baselines
 */
public record Expectation(double[] changes, double[] sigmas, List<String> odd) {
    static Expectation none(int zones) {
        return new Expectation(new double[zones], new double[zones], List.of());
    }

    /** Returns the change in t* of a ray, given its seconds in each zone. */
    double changeS(double[] seconds) {
        return IntStream.range(0, changes.length)
                .mapToDouble(zone -> changes[zone] * seconds[zone])
                .sum();
    }

    double variance(double[] seconds) {
        return IntStream.range(0, sigmas.length)
                .mapToDouble(zone -> Stats.square(sigmas[zone] * seconds[zone]))
                .sum();
    }
}
