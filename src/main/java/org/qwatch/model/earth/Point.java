package org.qwatch.model.earth;

/** A place in the volcano's {@link LocalFrame}. */
public record Point(double eastKm, double northKm, double depthKm) {
    public double horizontalKm(Point other) {
        double east = eastKm - other.eastKm;
        double north = northKm - other.northKm;
        return Math.sqrt(east * east + north * north);
    }

    public double distanceKm(Point other) {
        double east = eastKm - other.eastKm;
        double north = northKm - other.northKm;
        double down = depthKm - other.depthKm;
        return Math.sqrt(east * east + north * north + down * down);
    }

    /** Returns the direction to another point in degrees clockwise from north, from 0 up to 360. */
    public double azimuthDeg(Point other) {
        return (Math.toDegrees(Math.atan2(other.eastKm - eastKm, other.northKm - northKm)) + 360) % 360;
    }

    /** Returns the point a given fraction of the way to another. */
    public Point toward(Point other, double fraction) {
        return plus(
                fraction * (other.eastKm - eastKm),
                fraction * (other.northKm - northKm),
                fraction * (other.depthKm - depthKm));
    }

    public Point plus(double east, double north, double down) {
        return new Point(eastKm + east, northKm + north, depthKm + down);
    }
}
