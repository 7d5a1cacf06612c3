package org.qwatch.model.earth;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** A vertical cylinder with its own estimate and alarm. The depth of {@code axis} plays no part. */
public record Zone(String name, Point axis, double radiusKm, double topKm, double bottomKm) {
    public boolean contains(Point point) {
        return point.depthKm() >= topKm && point.depthKm() < bottomKm && axis.horizontalKm(point) <= radiusKm;
    }

    /** Returns the time that a ray spends inside, which is the change in its t* per unit change in the zone's 1/Q. */
    public double secondsInside(Ray ray) {
        return secondsInside(ray, List.of());
    }

    /** Returns the time that a ray spends inside this zone and in none of some others. */
    double secondsInside(Ray ray, List<Zone> others) {
        double seconds = 0;
        for (Ray.Leg leg : ray.legs()) {
            Stretch own = stretch(leg.from(), leg.to());
            if (own.leave() > own.enter()) {
                seconds += leg.seconds()
                        * own.lengthOutside(others.stream().map(other -> other.stretch(leg.from(), leg.to())));
            }
        }
        return seconds;
    }

    /** Returns the volume in km³. */
    double volume() {
        return Math.PI * radiusKm * radiusKm * (bottomKm - topKm);
    }

    /** A part of a leg, in fractions of its length. It is empty unless it leaves after it enters. */
    private record Stretch(double enter, double leave) {
        static final Stretch NONE = new Stretch(0, 0);

        double lengthOutside(Stream<Stretch> others) {
            double length = 0;
            double at = enter;
            for (Stretch other : others.filter(each -> each.leave() > each.enter())
                    .sorted(Comparator.comparingDouble(Stretch::enter))
                    .toList()) {
                length += Math.max(0, Math.min(other.enter(), leave) - at);
                at = Math.max(at, other.leave());
            }
            return length + Math.max(0, leave - at);
        }
    }

    private Stretch stretch(Point from, Point to) {
        double enter = 0;
        double leave = 1;
        double down = to.depthKm() - from.depthKm();
        if (down != 0) {
            double atTop = (topKm - from.depthKm()) / down;
            double atBottom = (bottomKm - from.depthKm()) / down;
            enter = Math.max(enter, Math.min(atTop, atBottom));
            leave = Math.min(leave, Math.max(atTop, atBottom));
        } else if (from.depthKm() < topKm || from.depthKm() >= bottomKm) {
            return Stretch.NONE;
        }
        double east = from.eastKm() - axis.eastKm();
        double north = from.northKm() - axis.northKm();
        double stepEast = to.eastKm() - from.eastKm();
        double stepNorth = to.northKm() - from.northKm();
        double a = stepEast * stepEast + stepNorth * stepNorth;
        double b = east * stepEast + north * stepNorth;
        double c = east * east + north * north - radiusKm * radiusKm;
        if (a == 0) {
            return c <= 0 ? new Stretch(enter, leave) : Stretch.NONE;
        }
        if (b * b <= a * c) {
            return Stretch.NONE;
        }
        double root = Math.sqrt(b * b - a * c);
        return new Stretch(Math.max(enter, (-root - b) / a), Math.min(leave, (root - b) / a));
    }
}
