package org.qwatch.model.earth;

import java.util.ArrayList;
import java.util.List;

/**
 * First-arrival times to one receiver, on a box of nodes of which the receiver is one. It holds time over straight
 * distance, which is smooth even beside the receiver. Outside the box, that ratio keeps its value on the nearest face.
 */
final class TimeField {
    private static final int STEPS_ACROSS = 72;
    private static final int STEPS_DOWN = 56;
    private static final double MARGIN = 1.5;

    /** Nodes along one direction, one of them at the receiver. */
    record Axis(double receiverKm, double stepKm, int receiver, int count) {
        static Axis covering(double fromKm, double toKm, double receiverKm, int steps) {
            double first = Math.min(fromKm, receiverKm);
            double stepKm = (Math.max(toKm, receiverKm) - first) / steps;
            return new Axis(receiverKm, stepKm, (int) Math.ceil((receiverKm - first) / stepKm) + 1, steps + 4);
        }

        double offsetKm(int node) {
            return (node - receiver) * stepKm;
        }

        double km(int node) {
            return receiverKm + offsetKm(node);
        }

        double position(double km) {
            return Math.max(0, Math.min(count - 1, receiver + (km - receiverKm) / stepKm));
        }
    }

    private final Point receiver;
    private final Axis east;
    private final Axis north;
    private final Axis down;
    private final float[] meanSlowness;

    TimeField(Lattice speedsKmS, Point receiver, Grid region, int coarseness) {
        this.receiver = receiver;
        double reachKm = MARGIN * region.halfWidthKm();
        double heightKm = MARGIN * Math.max(region.bottomKm() - region.topKm(), 0.8 * region.halfWidthKm());
        east = Axis.covering(-reachKm, reachKm, receiver.eastKm(), STEPS_ACROSS / coarseness);
        north = Axis.covering(-reachKm, reachKm, receiver.northKm(), STEPS_ACROSS / coarseness);
        down = Axis.covering(region.topKm(), region.topKm() + heightKm, receiver.depthKm(), STEPS_DOWN);
        meanSlowness = new FastMarch(speedsKmS, east, north, down).run();
    }

    double seconds(Point source) {
        return slowness(source) * source.distanceKm(receiver);
    }

    /** Returns points along the ray from a source to the receiver, by midpoint steps down the slope of the times. */
    List<Point> descend(Point source) {
        double leastStepKm = Math.min(down.stepKm(), Math.min(east.stepKm(), north.stepKm())) / 2;
        double stepKm = Math.max(leastStepKm, source.distanceKm(receiver) / 200);
        List<Point> points = new ArrayList<>(List.of(source));
        Point at = source;
        // The count ends a descent that a flaw in the times has trapped; the ray then runs straight.
        int mostSteps = (int) (4 * source.distanceKm(receiver) / stepKm);
        while (at.distanceKm(receiver) > 1.5 * stepKm) {
            at = points.size() > mostSteps
                    ? at.toward(receiver, stepKm / at.distanceKm(receiver))
                    : step(at, step(at, at, stepKm / 2), stepKm);
            points.add(at);
        }
        points.add(receiver);
        return points;
    }

    private Point step(Point from, Point slopeAt, double km) {
        double distanceKm = slopeAt.distanceKm(receiver);
        double radial = slowness(slopeAt) / distanceKm;
        double x = radial * (slopeAt.eastKm() - receiver.eastKm()) + distanceKm * slope(slopeAt, east.stepKm(), 0, 0);
        double y =
                radial * (slopeAt.northKm() - receiver.northKm()) + distanceKm * slope(slopeAt, 0, north.stepKm(), 0);
        double z = radial * (slopeAt.depthKm() - receiver.depthKm()) + distanceKm * slope(slopeAt, 0, 0, down.stepKm());
        double length = Math.sqrt(x * x + y * y + z * z);
        return length > 0 ? from.plus(-km * x / length, -km * y / length, -km * z / length) : from;
    }

    /** Returns the derivative of the mean slowness over a span along one axis. */
    private double slope(Point at, double x, double y, double z) {
        return (slowness(at.plus(x / 2, y / 2, z / 2)) - slowness(at.plus(-x / 2, -y / 2, -z / 2))) / (x + y + z);
    }

    private double slowness(Point at) {
        return Lattice.between(
                meanSlowness,
                east.count(),
                north.count(),
                east.position(at.eastKm()),
                north.position(at.northKm()),
                down.position(at.depthKm()));
    }
}
