package org.qwatch.study.velocity;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.qwatch.model.earth.Phase;
import org.qwatch.numerics.Stats;

/**
 * The standard deviations of a usual P and S pick about a model. Residuals are taken to follow Student's t, whose heavy
 * tails let a bad pick lose its weight instead of pulling on the answer.
 */
record PickErrors(double pS, double sS) {
    private static final double FREEDOM = 4;

    /** Picks this many deviations off are rejected. */
    private static final double OUTLYING = 6;

    /** A Gaussian's deviation over its median absolute value. */
    static final double PER_MEDIAN = 1.4826;

    /** Travel times are computed no better than this. */
    private static final double LEAST_S = 0.002;

    /** One phase is never trusted more than this many times the other. */
    private static final double MOST_RATIO = 3;

    private static final int LEAST_HELD_OUT = 30;

    /**
     * Estimates it from the median residuals, allowing for the four unknowns that each event has fitted. A hypocentre can
     * fit four favoured picks exactly, and so shrink their scatter without end; held-out picks set a floor under that.
     */
    static PickErrors of(List<Relocation.Located> events) {
        int picks = events.stream().mapToInt(event -> event.fitted().size()).sum();
        double inflation = Math.sqrt(picks / Math.max(1, picks - 4.0 * events.size()));
        ToDoubleFunction<Phase> deviationS = phase -> Math.max(
                inflation * deviationS(events.stream().flatMap(event -> event.fitted().stream()), phase, 1),
                deviationS(events.stream().flatMap(event -> event.heldOut().stream()), phase, LEAST_HELD_OUT)
                        / inflation);
        double pS = deviationS.applyAsDouble(Phase.P);
        double sS = deviationS.applyAsDouble(Phase.S);
        double leastS = Math.max(LEAST_S, Math.max(pS, sS) / MOST_RATIO);
        return new PickErrors(Math.max(pS, leastS), Math.max(sS, leastS));
    }

    /** Returns 0 for too few picks. */
    private static double deviationS(Stream<Relocation.Residual> residuals, Phase phase, int least) {
        double[] sizesS = residuals
                .filter(each -> each.arrival().phase() == phase)
                .mapToDouble(each -> Math.abs(each.seconds()) / each.arrival().spread())
                .toArray();
        return sizesS.length < least ? 0 : PER_MEDIAN * Stats.median(sizesS);
    }

    /** Returns what an error is multiplied by in reweighted least squares, for a residual of so many deviations. */
    static double widening(double deviations) {
        return Math.sqrt(1 + deviations * deviations / FREEDOM);
    }

    /** Returns minus the log likelihood of such a residual, in units of no importance. */
    static double loss(double deviations) {
        return Math.log1p(deviations * deviations / FREEDOM);
    }

    double errorS(Arrivals.Arrival arrival) {
        return arrival.spread() * (arrival.phase() == Phase.P ? pS : sS);
    }

    double widenedS(Arrivals.Arrival arrival, double residualS) {
        return errorS(arrival) * widening(residualS / errorS(arrival));
    }

    boolean rejects(Relocation.Residual residual) {
        return Math.abs(residual.seconds()) > OUTLYING * errorS(residual.arrival());
    }
}
