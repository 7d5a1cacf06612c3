package org.qwatch.earth;

/** A vertical cylinder with its own estimate and alarm. The depth of {@code axis} plays no part. */
public record Zone(String name, Point axis, double radiusKm, double topKm, double bottomKm) {
    public boolean contains(Point point) {
        return point.depthKm() >= topKm && point.depthKm() < bottomKm && axis.horizontalKm(point) <= radiusKm;
    }

    /** Returns the time that a ray spends inside, which is the change in its t* per unit change in the zone's 1/Q. */
    public double secondsInside(Ray ray) {
        double seconds = 0;
        for (Ray.Leg leg : ray.legs()) {
            seconds += leg.seconds() * fractionInside(leg.from(), leg.to());
        }
        return seconds;
    }

    private double fractionInside(Point from, Point to) {
        double enter = 0;
        double leave = 1;
        double down = to.depthKm() - from.depthKm();
        if (down != 0) {
            double atTop = (topKm - from.depthKm()) / down;
            double atBottom = (bottomKm - from.depthKm()) / down;
            enter = Math.max(enter, Math.min(atTop, atBottom));
            leave = Math.min(leave, Math.max(atTop, atBottom));
        } else if (from.depthKm() < topKm || from.depthKm() >= bottomKm) {
            return 0;
        }
        double east = from.eastKm() - axis.eastKm();
        double north = from.northKm() - axis.northKm();
        double stepEast = to.eastKm() - from.eastKm();
        double stepNorth = to.northKm() - from.northKm();
        double a = stepEast * stepEast + stepNorth * stepNorth;
        double b = east * stepEast + north * stepNorth;
        double c = east * east + north * north - radiusKm * radiusKm;
        if (a == 0) {
            return c <= 0 ? Math.max(0, leave - enter) : 0;
        }
        if (b * b <= a * c) {
            return 0;
        }
        double root = Math.sqrt(b * b - a * c);
        return Math.max(0, Math.min(leave, (root - b) / a) - Math.max(enter, (-root - b) / a));
    }
}
