package org.qwatch.stage.change;

import java.util.Map;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Ray;
import org.qwatch.model.earth.Volcano;
import org.qwatch.stage.change.ChangeState.Geometry;
import org.qwatch.stage.change.ChangeState.Reading;
import org.qwatch.stage.change.ChangeState.Site;

/**
 * A reading with its ray.
 *
 * @param number of its site, in {@link Sites}
 * @param seconds as {@link Volcano#secondsByZone} gives them
 * @param nodes as {@link FieldLattice#nodes} gives them
 */
record TracedPath(
        Reading reading, int number, Site site, Point source, Ray ray, double[] seconds, Map<Integer, Double> nodes) {
    /** Returns what a unit step of each column would add to this path's t*. */
    double[] signature(Geometry geometry, Columns columns, int sites) {
        double[] signature =
                signature(geometry, columns, sites, source, reading.sensor().receiver(), number);
        System.arraycopy(seconds, 0, signature, columns.zone(0), columns.zones());
        for (int region = 0; region < columns.regions(); region++) {
            signature[columns.region(region)] =
                    FieldLattice.seconds(geometry.regions().get(region), ray);
        }
        return signature;
    }

    /** Returns the part of a signature that does not depend on the ray. */
    static double[] signature(Geometry geometry, Columns columns, int sites, Point source, Point receiver, int site) {
        double[] signature = new double[columns.site(sites)];
        double km = Math.max(source.distanceKm(receiver), 0.1);
        signature[Columns.COMMON] = 1;
        signature[Columns.ELEVATION] = (geometry.middleKm() - receiver.depthKm()) / geometry.reliefKm();
        signature[Columns.EASTWARD] = (receiver.eastKm() - source.eastKm()) / km;
        signature[Columns.NORTHWARD] = (receiver.northKm() - source.northKm()) / km;
        signature[columns.site(site)] = 1;
        return signature;
    }
}
