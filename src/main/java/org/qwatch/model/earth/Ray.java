package org.qwatch.model.earth;

import java.util.List;

/** A wave's way from source to receiver, as straight legs in order. */
public record Ray(List<Leg> legs) {
    /** A straight piece, crossed at one speed. */
    public record Leg(Point from, Point to, double seconds) {}

    public double seconds() {
        double seconds = 0;
        for (Leg leg : legs) {
            seconds += leg.seconds();
        }
        return seconds;
    }
}
