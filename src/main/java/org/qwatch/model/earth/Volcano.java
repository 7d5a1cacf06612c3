package org.qwatch.model.earth;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** The medium that every stage works in. */
public record Volcano(
        String name,
        LocalFrame frame,
        VelocityModel velocity,
        Grid grid,
        List<Zone> zones,
        StationCorrections corrections) {
    public Volcano(String name, LocalFrame frame, VelocityModel velocity, Grid grid, List<Zone> zones) {
        this(name, frame, velocity, grid, zones, StationCorrections.NONE);
    }

    /** Returns a ray's seconds in each zone, and last in the rest of the volume. Where zones overlap, the smaller has them. */
    public double[] secondsByZone(Ray ray) {
        List<Zone> smallestFirst =
                zones.stream().sorted(Comparator.comparingDouble(Zone::volume)).toList();
        double[] seconds = new double[zones.size() + 1];
        for (int i = 0; i < zones.size(); i++) {
            Zone zone = zones.get(i);
            seconds[i] = zone.secondsInside(ray, smallestFirst.subList(0, smallestFirst.indexOf(zone)));
        }
        seconds[zones.size()] =
                Math.max(0, ray.seconds() - Arrays.stream(seconds).sum());
        return seconds;
    }
}
