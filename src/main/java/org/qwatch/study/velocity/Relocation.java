package org.qwatch.study.velocity;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.VelocityModel;
import org.qwatch.numerics.Rows;
import org.qwatch.numerics.Stats;
import org.qwatch.numerics.Symmetric;

/** Locates one earthquake in a fixed model by Geiger's method, reweighted against bad picks and damped until each step gains. */
final class Relocation {
    private static final int MOST_STEPS = 30;
    private static final int MOST_TRIES = 6;

    /** The span of a derivative, and the step at which the search ends, as shares of a cell. */
    private static final double DERIVATIVE = 0.05;

    private static final double SETTLED = 0.002;

    /** Where else to start, under the first station to be reached, as shares of the grid's height. */
    private static final double[] TRIAL_DEPTHS = {0.05, 0.2, 0.6};

    /** A pick's time less its prediction. */
    record Residual(Arrivals.Arrival arrival, double seconds) {}

    /**
     * An earthquake at a place.
     *
     * @param originS after the catalogue's origin time
     * @param fitted of the picks that placed it
     */
    record Located(
            Arrivals.Earthquake earthquake,
            Point point,
            double originS,
            List<Residual> fitted,
            List<Residual> heldOut) {
        Stream<Residual> residuals() {
            return Stream.concat(fitted.stream(), heldOut.stream());
        }
    }

    private record Reading(Arrivals.Arrival arrival, ToDoubleFunction<Point> travelS, double correctedS) {
        Residual residual(Point point, double originS) {
            return new Residual(arrival, correctedS - originS - travelS.applyAsDouble(point));
        }
    }

    private record Trial(Point point, double originS, double loss) {}

    private final Arrivals.Earthquake earthquake;
    private final Grid grid;
    private final List<Reading> fitted = new ArrayList<>();
    private final List<Reading> heldOut = new ArrayList<>();

    Relocation(Arrivals.Earthquake earthquake, Grid grid, VelocityModel model, double[] delaysS, boolean holdOut) {
        this.earthquake = earthquake;
        this.grid = grid;
        for (Arrivals.Arrival arrival : earthquake.arrivals()) {
            (holdOut && arrival.heldOut() ? heldOut : fitted)
                    .add(new Reading(
                            arrival,
                            model.timesTo(arrival.phase(), arrival.receiver()),
                            arrival.seconds() - delaysS[arrival.term()]));
        }
    }

    /** Returns the derivatives of an arrival time by the source's east, north, depth and origin time. */
    static double[] slopes(ToDoubleFunction<Point> travelS, Point at, Grid grid) {
        double km = DERIVATIVE * grid.cellKm();
        return new double[] {
            (travelS.applyAsDouble(at.plus(km, 0, 0)) - travelS.applyAsDouble(at.plus(-km, 0, 0))) / (2 * km),
            (travelS.applyAsDouble(at.plus(0, km, 0)) - travelS.applyAsDouble(at.plus(0, -km, 0))) / (2 * km),
            (travelS.applyAsDouble(at.plus(0, 0, km)) - travelS.applyAsDouble(at.plus(0, 0, -km))) / (2 * km),
            1
        };
    }

    /** Returns the normal matrix of a source that is known only to lie within a distance. */
    static double[][] prior(double km) {
        double weight = 1 / (km * km);
        return new double[][] {{weight, 0, 0, 0}, {0, weight, 0, 0}, {0, 0, weight, 0}, {0, 0, 0, 0}};
    }

    /** Adds a pick to a normal matrix. */
    static void add(double[][] normal, double[] slopes, double errorS) {
        for (int i = 0; i < 4; i++) {
            Rows.add(normal[i], 4, slopes, slopes[i] / (errorS * errorS));
        }
    }

    /** Returns the residuals at a place and time. */
    Located at(Point point, double originS) {
        return new Located(
                earthquake,
                point,
                originS,
                fitted.stream().map(each -> each.residual(point, originS)).toList(),
                heldOut.stream().map(each -> each.residual(point, originS)).toList());
    }

    /** Returns the best place near a start. With {@code afresh}, other starts are tried too. */
    Located from(Point start, PickErrors errors, boolean afresh) {
        Trial best = descend(start, errors);
        if (afresh) {
            Point first = fitted.get(0).arrival().receiver();
            for (double share : TRIAL_DEPTHS) {
                Trial other =
                        descend(first.plus(grid.cellKm() / 4, 0, share * (grid.bottomKm() - grid.topKm())), errors);
                best = other.loss() < best.loss() ? other : best;
            }
        }
        return at(best.point(), best.originS());
    }

    private Trial descend(Point start, PickErrors errors) {
        Trial best = trial(
                start, Stats.median(fitted, each -> each.residual(start, 0).seconds()), errors);
        double trustKm = grid.halfWidthKm() / 4;
        for (int step = 0; step < MOST_STEPS; step++) {
            Trial last = best;
            double[][] normal = prior(Double.POSITIVE_INFINITY);
            double[] pull = new double[4];
            for (Reading reading : fitted) {
                double residualS =
                        reading.residual(last.point(), last.originS()).seconds();
                double errorS = errors.widenedS(reading.arrival(), residualS);
                double[] slopes = slopes(reading.travelS(), last.point(), grid);
                add(normal, slopes, errorS);
                Rows.add(pull, 4, slopes, residualS / (errorS * errorS));
            }
            for (int tries = 0; tries < MOST_TRIES && best.loss() >= last.loss(); tries++) {
                Trial moved = moved(last, normal, pull, trustKm, errors);
                best = moved.loss() < last.loss() ? moved : last;
                trustKm = moved.loss() < last.loss() ? Math.min(2 * trustKm, grid.halfWidthKm()) : trustKm / 4;
            }
            if (best.point().distanceKm(last.point()) < SETTLED * grid.cellKm()) {
                break;
            }
        }
        return best;
    }

    private Trial moved(Trial from, double[][] normal, double[] pull, double trustKm, PickErrors errors) {
        double[][] damped = prior(trustKm);
        for (int i = 0; i < 4; i++) {
            Rows.add(damped[i], 4, normal[i], 1);
        }
        double[] move = Symmetric.times(Symmetric.inverse(damped), pull);
        // A source that the ground stops moves along it.
        if (move[2] < 0 && from.point().depthKm() <= grid.ceilingKm(from.point()) + 1e-6) {
            damped[2][2] *= 1e9;
            move = Symmetric.times(Symmetric.inverse(damped), pull);
        }
        return trial(from.point().plus(move[0], move[1], move[2]), from.originS() + move[3], errors);
    }

    /** Keeps a place under the ground, and not far beyond where it counts as outside. */
    private Trial trial(Point wanted, double originS, PickErrors errors) {
        double edgeKm = 2 * grid.halfWidthKm();
        Point point = new Point(
                Stats.clamp(wanted.eastKm(), -edgeKm, edgeKm),
                Stats.clamp(wanted.northKm(), -edgeKm, edgeKm),
                Stats.clamp(wanted.depthKm(), grid.ceilingKm(wanted), 2 * grid.bottomKm() - grid.topKm()));
        double loss = 0;
        for (Reading reading : fitted) {
            loss += PickErrors.loss(reading.residual(point, originS).seconds() / errors.errorS(reading.arrival()));
        }
        return new Trial(point, originS, loss);
    }
}
