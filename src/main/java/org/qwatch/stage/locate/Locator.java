package org.qwatch.stage.locate;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.waveform.Time;
import org.qwatch.numerics.Stats;

/**
 * Geiger's method made resistant to outliers: damped Gauss–Newton steps on a Cauchy loss, so that a wrong pick pulls
 * less the more wrong it is. The source stays below the top of the grid.
 */
final class Locator {
    private static final double STEP_KM = 0.02;
    private static final int MOST_STEPS = 20;

    /** Residuals of this many standard errors have half weight. */
    private static final double CAUCHY_SCALE = 2;

    /** The error of a predicted time: a fixed part and a share of the travel time. */
    private static final double MODEL_ERROR_S = 0.03;

    private static final double MODEL_ERROR_SHARE = 0.015;
    /**
     * What no residual shows, because moving the source absorbs it: the model's slowness may be off by this share as a whole,
     * its Vp/Vs by this share, and the slowness may change sideways by this share over the stations' distance.
     */
    private static final double SLOWNESS_ERROR = 0.05;

    private static final double RATIO_ERROR = 0.03;
    private static final double LATERAL_ERROR = 0.06;

    /** Loose ground under all the stations, which no model holds, delays S by about this much more than P. */
    private static final double SURFACE_DELAY_S = 0.1;

    private static final int DEPTH = 2;

    /** One standard deviation of the epicentre, along its worst direction, and of the depth. */
    record Errors(double horizontalKm, double depthKm, double rmsS) {}

    /** The weighted problem, linear in east, north, depth and origin time. */
    private record Normal(RealMatrix matrix, RealVector gradient) {}

    private final Grid grid;
    private final List<Gather.Reading> readings;
    private final double[] sigmasS;

    Locator(Grid grid, List<Gather.Reading> readings, Hypocentre near) {
        this.grid = grid;
        this.readings = readings;
        sigmasS = new double[readings.size()];
        for (int i = 0; i < sigmasS.length; i++) {
            Gather.Reading reading = readings.get(i);
            double modelS = MODEL_ERROR_S
                    + MODEL_ERROR_SHARE
                            * reading.site().alongRayS(reading.pick().phase(), near.point());
            sigmasS[i] = Math.sqrt(Stats.square(reading.pick().errorS()) + modelS * modelS)
                    * (reading.pick().phase() == Phase.S ? 1.3 : 1);
        }
    }

    Hypocentre locate(Hypocentre start) {
        boolean inAir = start.point().depthKm() < grid.ceilingKm(start.point());
        return descend(inAir ? atDepthOffset(start, 0) : start, false, MOST_STEPS);
    }

    /** Also starts high and low in the grid, because layer boundaries and the stations' plane make false minima in depth. */
    Hypocentre locateFromSeveralDepths(Hypocentre start) {
        Hypocentre best = locate(start);
        for (double share : new double[] {0.1, 0.5}) {
            double depthKm = grid.topKm() + share * (grid.bottomKm() - grid.topKm());
            Hypocentre found = locate(atDepthOffset(best, depthKm - best.point().depthKm()));
            best = loss(found) < loss(best) ? found : best;
        }
        return best;
    }

    Errors errors(Hypocentre found) {
        double scale = Math.max(1, loss(found) / Math.max(1, readings.size() - 4));
        RealMatrix matrix = normal(found).matrix();
        // The top of the grid and the size of the volcano bound the depth even when the picks do not.
        double depthKm = depthErrorKm(found, scale);
        matrix.addToEntry(DEPTH, DEPTH, scale / (depthKm * depthKm));
        RealMatrix inverse = new LUDecomposition(matrix, 0).getSolver().getInverse();
        RealMatrix covariance = inverse.scalarMultiply(scale);
        double depthVariance = depthKm * depthKm;
        for (RealVector gradient : modelErrorGradients(found)) {
            RealVector shift = inverse.operate(gradient);
            covariance = covariance.add(shift.outerProduct(shift));
            depthVariance += Stats.square(shift.getEntry(DEPTH));
        }
        double mean = (covariance.getEntry(0, 0) + covariance.getEntry(1, 1)) / 2;
        double worst = mean + Math.hypot(covariance.getEntry(0, 0) - mean, covariance.getEntry(0, 1));
        double squares = readings.stream()
                .mapToDouble(reading -> Stats.square(found.residualS(reading.site(), reading.pick())))
                .sum();
        return new Errors(Math.sqrt(worst), Math.sqrt(depthVariance), Math.sqrt(squares / readings.size()));
    }

    /** Returns how each error of the velocity model would pull on the source. */
    private List<RealVector> modelErrorGradients(Hypocentre at) {
        Point source = at.point();
        double reachKm = Math.max(
                0.1, Stats.median(readings, reading -> reading.site().point().horizontalKm(source)));
        ToDoubleFunction<Gather.Reading> travelS =
                reading -> reading.site().alongRayS(reading.pick().phase(), source);
        // Beyond the stations' usual distance, a sideways change grows no further.
        ToDoubleFunction<Gather.Reading> perKm = reading -> LATERAL_ERROR
                * travelS.applyAsDouble(reading)
                / Math.max(reachKm, reading.site().point().horizontalKm(source));
        return Stream.<ToDoubleFunction<Gather.Reading>>of(
                        reading -> reading.pick().phase() == Phase.S ? SURFACE_DELAY_S : 0,
                        reading -> SLOWNESS_ERROR * travelS.applyAsDouble(reading),
                        reading -> reading.pick().phase() == Phase.S ? RATIO_ERROR * travelS.applyAsDouble(reading) : 0,
                        reading -> perKm.applyAsDouble(reading)
                                * (reading.site().point().eastKm() - source.eastKm()),
                        reading -> perKm.applyAsDouble(reading)
                                * (reading.site().point().northKm() - source.northKm()))
                .map(delayS -> normal(at, delayS).gradient())
                .toList();
    }

    /** Walks up and down until the misfit has risen by one: beside the stations' plane, derivatives say nothing. */
    private double depthErrorKm(Hypocentre found, double scale) {
        double least = loss(found);
        double widest = 0;
        for (int direction = -1; direction <= 1; direction += 2) {
            double roomKm = direction < 0
                    ? found.point().depthKm() - grid.ceilingKm(found.point())
                    : grid.bottomKm() - grid.topKm();
            double errorKm = roomKm;
            for (double km = 0.3; km < roomKm; km *= 2.5) {
                double rise = (loss(descend(atDepthOffset(found, direction * km), true, 2)) - least) / scale;
                if (rise >= 1) {
                    errorKm = km / Math.sqrt(rise);
                    break;
                }
            }
            widest += errorKm / 2;
        }
        return Math.max(widest, 0.01);
    }

    private Hypocentre descend(Hypocentre start, boolean depthFixed, int steps) {
        Hypocentre best = start;
        double least = loss(best);
        double damping = 0.05;
        for (int step = 0; step < steps; step++) {
            Normal normal = normal(best);
            boolean pinned = best.point().depthKm() <= grid.ceilingKm(best.point())
                    && normal.gradient().getEntry(DEPTH) < 0;
            Hypocentre next = best;
            double loss = least;
            for (int attempt = 0; attempt < 6 && loss >= least; attempt++) {
                next = stepped(best, normal, damping, depthFixed || pinned);
                loss = loss(next);
                damping *= loss < least ? 0.3 : 8;
            }
            if (!(loss < least)) {
                break;
            }
            boolean settled = next.point().distanceKm(best.point()) < 0.01;
            best = next;
            least = loss;
            if (settled || best.point().horizontalKm(new Point(0, 0, 0)) > 4 * grid.halfWidthKm()) {
                break;
            }
        }
        return best;
    }

    private Hypocentre stepped(Hypocentre from, Normal normal, double damping, boolean depthFixed) {
        RealMatrix matrix = normal.matrix().copy();
        for (int i = 0; i <= DEPTH; i++) {
            matrix.addToEntry(i, i, i == DEPTH && depthFixed ? 1e12 : damping);
        }
        double[] move = new LUDecomposition(matrix, 0)
                .getSolver()
                .solve(normal.gradient())
                .toArray();
        double downKm = Math.max(
                move[DEPTH],
                grid.ceilingKm(from.point().plus(move[0], move[1], 0))
                        - from.point().depthKm());
        return new Hypocentre(from.point().plus(move[0], move[1], downKm), from.originUs() + Time.micros(move[3]));
    }

    private Hypocentre atDepthOffset(Hypocentre from, double km) {
        Point point = from.point()
                .plus(
                        0,
                        0,
                        Math.max(km, grid.ceilingKm(from.point()) - from.point().depthKm()));
        Hypocentre moved = new Hypocentre(point, from.originUs());
        double[] residuals = new double[readings.size()];
        Arrays.setAll(
                residuals,
                i -> moved.residualS(readings.get(i).site(), readings.get(i).pick()));
        return new Hypocentre(point, from.originUs() + Time.micros(Stats.median(residuals)));
    }

    private Normal normal(Hypocentre at) {
        return normal(at, null);
    }

    /** Given delays, the gradient is theirs and not the residuals'. */
    private Normal normal(Hypocentre at, @Nullable ToDoubleFunction<Gather.Reading> delayS) {
        double[][] matrix = new double[4][4];
        double[] gradient = new double[4];
        Point[] beside = {
            at.point().plus(STEP_KM, 0, 0),
            at.point().plus(0, STEP_KM, 0),
            at.point().plus(0, 0, STEP_KM)
        };
        double[] row = {0, 0, 0, 1};
        for (int i = 0; i < sigmasS.length; i++) {
            Site site = readings.get(i).site();
            Pick pick = readings.get(i).pick();
            double travelS = site.travelS(pick.phase(), at.point());
            double residualS = Time.seconds(pick.timeUs() - at.originUs()) - travelS;
            double weight = 1 / (Stats.square(sigmasS[i]) + Stats.square(residualS / CAUCHY_SCALE));
            double pullS = delayS == null ? residualS : delayS.applyAsDouble(readings.get(i));
            for (int a = 0; a < beside.length; a++) {
                row[a] = (site.travelS(pick.phase(), beside[a]) - travelS) / STEP_KM;
            }
            for (int a = 0; a < 4; a++) {
                gradient[a] += weight * row[a] * pullS;
                for (int b = 0; b < 4; b++) {
                    matrix[a][b] += weight * row[a] * row[b];
                }
            }
        }
        for (int a = 0; a < 4; a++) {
            matrix[a][a] += 1e-6;
        }
        return new Normal(new Array2DRowRealMatrix(matrix, false), new ArrayRealVector(gradient, false));
    }

    /** Equals chi-squared while the residuals are small. */
    private double loss(Hypocentre at) {
        double loss = 0;
        for (int i = 0; i < sigmasS.length; i++) {
            double residual =
                    at.residualS(readings.get(i).site(), readings.get(i).pick()) / sigmasS[i];
            loss += Math.log(1 + Stats.square(residual / CAUCHY_SCALE));
        }
        return CAUCHY_SCALE * CAUCHY_SCALE * loss;
    }
}
