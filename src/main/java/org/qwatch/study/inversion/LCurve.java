package org.qwatch.study.inversion;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.qwatch.format.table.Schema;
import org.qwatch.numerics.Stats;

/**
 * The trade between fitting the data and keeping the model plain.
 *
 * @param knots in order of rising damping
 * @param dampingS at the corner, where the curve bends most toward the origin, on logarithmic axes
 * @param distinct false when the curve has no such bend, and the damping is that of the knot that predicts best
 */
public record LCurve(List<Knot> knots, double dampingS, boolean distinct) {

    public static final Schema<Knot> TABLE = Schema.<Knot>named("lcurve")
            .significant("damping_s", Knot::dampingS)
            .significant("residual_s", Knot::residualS)
            .significant("model_norm", Knot::norm)
            .significant("prediction_error_s", Knot::predictionS);

    private static final int KNOTS = 19;
    private static final int MIDDLE_KNOT = 6;
    private static final int PROBES = 3;
    private static final double KNOTS_PER_DECADE = 6;

    /** A bend counts only where the model predicts nearly as well as the best. Elsewhere it is an accident. */
    private static final double MOST_PREDICTION_LOSS = 1.1;

    /**
     * One inversion.
     *
     * @param residualS the weighted RMS residual
     * @param norm the length of the smoothing and damping rows
     * @param predictionS the error in predicting a ray that was left out, by generalised cross-validation
     */
    public record Knot(double dampingS, double residualS, double norm, double predictionS) {}

    /** Returns the knot at a damping, on straight lines between logarithms. It is empty beyond the dampings tried. */
    public Optional<Knot> at(double givenS) {
        for (int i = 1; i < knots.size(); i++) {
            Knot a = knots.get(i - 1);
            Knot b = knots.get(i);
            if (a.dampingS() <= givenS && givenS <= b.dampingS()) {
                double share = Math.log(givenS / a.dampingS()) / Math.log(b.dampingS() / a.dampingS());
                ToDoubleFunction<ToDoubleFunction<Knot>> between =
                        value -> Math.pow(value.applyAsDouble(a), 1 - share) * Math.pow(value.applyAsDouble(b), share);
                return Optional.of(new Knot(
                        givenS,
                        between.applyAsDouble(Knot::residualS),
                        between.applyAsDouble(Knot::norm),
                        between.applyAsDouble(Knot::predictionS)));
            }
        }
        return Optional.empty();
    }

    static LCurve trace(RaySet raySet, double[] residualsS, long seed, ParallelTasks work) {
        List<Equation> equations = raySet.equations();
        double errorS = Equation.typicalErrorS(equations);
        double middleS = middleS(raySet);
        return of(work.each(KNOTS, knot -> {
            double dampingS = middleS * Math.pow(10, (knot - MIDDLE_KNOT) / KNOTS_PER_DECADE);
            Inversion inversion = new Inversion(raySet, equations, dampingS);
            CellSystem.Model departure = inversion.respond(residualsS);
            double misfit = Equation.misfit(equations, inversion.unexplainedS(residualsS, departure));
            double freedom = Math.max(1, equations.size() - inversion.parameters(PROBES, seed)) / equations.size();
            return new Knot(dampingS, errorS * misfit, departure.norm(), errorS * misfit / freedom);
        }));
    }

    static LCurve of(List<Knot> knots) {
        Knot best = Collections.min(knots, Comparator.comparingDouble(Knot::predictionS));
        int corner = knots.indexOf(best);
        double most = 0;
        for (int i = 1; i < knots.size() - 1; i++) {
            double bend = curvature(knots, i);
            if (bend > most && knots.get(i).predictionS() <= MOST_PREDICTION_LOSS * best.predictionS()) {
                most = bend;
                corner = i;
            }
        }
        return new LCurve(knots, most > 0 ? refined(knots, corner) : best.dampingS(), most > 0);
    }

    /** Returns the damping at the top of a parabola through the bends at a knot and beside it. */
    private static double refined(List<Knot> knots, int corner) {
        double dampingS = knots.get(corner).dampingS();
        if (corner < 2 || corner > knots.size() - 3) {
            return dampingS;
        }
        double before = curvature(knots, corner - 1);
        double after = curvature(knots, corner + 1);
        double fall = 2 * curvature(knots, corner) - before - after;
        double shift = fall > 0 ? Stats.clamp((after - before) / (2 * fall), -0.5, 0.5) : 0;
        return dampingS * Math.pow(knots.get(corner + 1).dampingS() / dampingS, shift);
    }

    /** Returns the damping that balances one ray's weight in a typical cell. */
    private static double middleS(RaySet raySet) {
        double meanSquare = raySet.equations().stream()
                .flatMapToDouble(each -> DoubleStream.of(each.crossing().seconds()))
                .map(Stats::square)
                .average()
                .orElseThrow();
        return Math.sqrt(meanSquare) * (raySet.method().offsetAndAverage() ? 3 : 1);
    }

    /** Returns the signed curvature of the circle through three knots. */
    private static double curvature(List<Knot> knots, int middle) {
        Knot a = knots.get(middle - 1);
        Knot b = knots.get(middle);
        Knot c = knots.get(middle + 1);
        double x1 = Math.log(b.residualS() / a.residualS());
        double y1 = Math.log(b.norm() / a.norm());
        double x2 = Math.log(c.residualS() / b.residualS());
        double y2 = Math.log(c.norm() / b.norm());
        return 2 * (x1 * y2 - y1 * x2) / (Math.hypot(x1, y1) * Math.hypot(x2, y2) * Math.hypot(x1 + x2, y1 + y2));
    }
}
