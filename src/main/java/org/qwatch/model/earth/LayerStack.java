package org.qwatch.model.earth;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * First arrivals in flat layers of constant speed, between any two depths: the earliest of the direct ray and the head
 * waves along the top of each faster layer below. A gradient becomes thin layers, whose head waves converge on the
 * diving ray.
 */
final class LayerStack {
    /** The largest relative step in speed between the thin layers of a gradient. */
    private static final double GRADIENT_STEP = 0.008;

    /** A first arrival. {@code refractor} is the layer that carries a head wave, or -1 for the direct ray. */
    private record Arrival(double seconds, double horizontalSlowness, int refractor) {}

    private final double[] topsKm;
    private final double[] slowness;
    private final double leastSlowness;

    private LayerStack(double[] topsKm, double[] slowness) {
        this.topsKm = topsKm;
        this.slowness = slowness;
        leastSlowness = Arrays.stream(slowness).min().orElseThrow();
    }

    static LayerStack of(List<LayeredModel.Row> rows, LayeredModel.Interpolation interpolation, Phase phase) {
        DoubleStream.Builder tops = DoubleStream.builder().add(Double.NEGATIVE_INFINITY);
        DoubleStream.Builder slowness =
                DoubleStream.builder().add(1 / rows.get(0).speedKmS(phase));
        for (int i = 0; i < rows.size(); i++) {
            LayeredModel.Row row = rows.get(i);
            boolean graded = interpolation == LayeredModel.Interpolation.LINEAR && i + 1 < rows.size();
            LayeredModel.Row next = graded ? rows.get(i + 1) : row;
            double upper = row.speedKmS(phase);
            double lower = next.speedKmS(phase);
            int parts = 1 + (int) (Math.abs(Math.log(lower / upper)) / GRADIENT_STEP);
            for (int part = 0; part < parts; part++) {
                tops.add(row.depthKm() + (next.depthKm() - row.depthKm()) * part / parts);
                slowness.add(1 / (upper + (lower - upper) * (part + 0.5) / parts));
            }
        }
        return new LayerStack(tops.build().toArray(), slowness.build().toArray());
    }

    double speedKmS(double depthKm) {
        return 1 / slowness[layer(depthKm)];
    }

    double seconds(double offsetKm, double fromKm, double toKm) {
        return first(offsetKm, Math.min(fromKm, toKm), Math.max(fromKm, toKm)).seconds();
    }

    Ray ray(Point source, Point receiver) {
        double offsetKm = source.horizontalKm(receiver);
        double from = source.depthKm();
        double to = receiver.depthKm();
        Arrival arrival = first(offsetKm, Math.min(from, to), Math.max(from, to));
        double p = arrival.horizontalSlowness();
        // Whatever offset the slanting legs leave is run level: along the refractor, or at the source's depth.
        double levelKm = arrival.refractor() < 0 ? from : topsKm[arrival.refractor()];
        List<Ray.Leg> legs = new ArrayList<>();
        Point down = slant(source, receiver, levelKm, p, legs);
        List<Ray.Leg> back = new ArrayList<>();
        Point up = slant(receiver, source, levelKm, p, back);
        if (down.horizontalKm(up) > 1e-6) {
            legs.add(new Ray.Leg(down, up, down.horizontalKm(up) * p));
        }
        for (int i = back.size() - 1; i >= 0; i--) {
            legs.add(new Ray.Leg(
                    back.get(i).to(), back.get(i).from(), back.get(i).seconds()));
        }
        return new Ray(legs);
    }

    /** Adds the legs from a point to a depth, heading for another point, and returns where they end. */
    private Point slant(Point start, Point heading, double endKm, double p, List<Ray.Leg> legs) {
        double offsetKm = Math.max(start.horizontalKm(heading), 1e-12);
        double east = (heading.eastKm() - start.eastKm()) / offsetKm;
        double north = (heading.northKm() - start.northKm()) / offsetKm;
        double upperKm = Math.min(start.depthKm(), endKm);
        double lowerKm = Math.max(start.depthKm(), endKm);
        int direction = endKm > start.depthKm() ? 1 : -1;
        int last = layer(endKm);
        Point at = start;
        for (int i = layer(start.depthKm()); i != last + direction; i += direction) {
            double thickness = thickness(i, upperKm, lowerKm);
            if (thickness > 0) {
                double across = thickness * p / verticalSlowness(i, p);
                Point next = at.plus(east * across, north * across, direction * thickness);
                legs.add(new Ray.Leg(at, next, at.distanceKm(next) * slowness[i]));
                at = next;
            }
        }
        return at;
    }

    private Arrival first(double offsetKm, double upperKm, double lowerKm) {
        Arrival best = direct(offsetKm, upperKm, lowerKm);
        int top = layer(upperKm);
        double fastest = slowness[top];
        for (int refractor = top + 1; refractor < slowness.length; refractor++) {
            double p = slowness[refractor];
            if (p < fastest && topsKm[refractor] >= lowerKm) {
                double delay = 0;
                double critical = 0;
                for (int i = top; i < refractor; i++) {
                    double thickness =
                            thickness(i, upperKm, topsKm[refractor]) + thickness(i, lowerKm, topsKm[refractor]);
                    double vertical = verticalSlowness(i, p);
                    delay += thickness * vertical;
                    critical += thickness * p / vertical;
                }
                if (critical <= offsetKm && delay + p * offsetKm < best.seconds()) {
                    best = new Arrival(delay + p * offsetKm, p, refractor);
                }
                // Deeper refractors have longer delays, and none is faster than the fastest layer.
                if (delay + leastSlowness * offsetKm >= best.seconds()) {
                    break;
                }
            }
            fastest = Math.min(fastest, p);
        }
        return best;
    }

    /** Solves for the tangent of the ray's angle in the fastest layer: offset is concave in it, so Newton is safe. */
    private Arrival direct(double offsetKm, double upperKm, double lowerKm) {
        int top = layer(upperKm);
        if (lowerKm - upperKm < 1e-4) {
            return new Arrival(offsetKm * slowness[top], slowness[top], -1);
        }
        int bottom = layer(Math.nextDown(lowerKm));
        double least = slowness[top];
        for (int i = top; i <= bottom; i++) {
            least = Math.min(least, slowness[i]);
        }
        double tangent = 0;
        for (int step = 0; step < 50; step++) {
            double reach = 0;
            double slope = 0;
            for (int i = top; i <= bottom; i++) {
                double ratio = least / slowness[i];
                double square = 1 + tangent * tangent * (1 - ratio * ratio);
                double term = thickness(i, upperKm, lowerKm) * ratio / Math.sqrt(square);
                reach += term * tangent;
                slope += term / square;
            }
            if (offsetKm - reach < 1e-7 || slope == 0) {
                break;
            }
            tangent += (offsetKm - reach) / slope;
        }
        double p = least * tangent / Math.sqrt(1 + tangent * tangent);
        double seconds = p * offsetKm;
        for (int i = top; i <= bottom; i++) {
            seconds += thickness(i, upperKm, lowerKm) * verticalSlowness(i, p);
        }
        return new Arrival(seconds, p, -1);
    }

    private double verticalSlowness(int layer, double p) {
        return Math.sqrt(Math.max(1e-14, (slowness[layer] - p) * (slowness[layer] + p)));
    }

    /** Returns how much of a layer lies between two depths. */
    private double thickness(int layer, double upperKm, double lowerKm) {
        double bottom = layer + 1 < topsKm.length ? Math.min(lowerKm, topsKm[layer + 1]) : lowerKm;
        return Math.max(0, bottom - Math.max(upperKm, topsKm[layer]));
    }

    private int layer(double depthKm) {
        int low = 0;
        int high = topsKm.length - 1;
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (topsKm[middle] <= depthKm) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }
}
