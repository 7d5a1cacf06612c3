package org.qwatch.simulate;

import java.util.List;
import org.qwatch.model.earth.LayeredModel;
import org.qwatch.model.earth.LocalFrame;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Zone;
import org.qwatch.model.network.Station;

/**
 * Ten sites of the SIGNET array and the 1-D velocity model of Tepp et al. (2014), as given by Rodd (2016, tables 4.1 and
 * 4.2). The table has no elevations, so these come from a smooth shield. The zones are our own.
 */
public final class SierraNegra {
    public static final LocalFrame FRAME = new LocalFrame(-0.815, -91.13);

    public static final List<LayeredModel.Row> VELOCITY = List.of(
            new LayeredModel.Row(0, 4.290, 2.480),
            new LayeredModel.Row(0.5, 4.370, 2.528),
            new LayeredModel.Row(3, 5.240, 3.025),
            new LayeredModel.Row(5.5, 6.083, 3.515),
            new LayeredModel.Row(8, 6.470, 3.740),
            new LayeredModel.Row(10.5, 6.700, 3.865),
            new LayeredModel.Row(13, 6.890, 3.978));

    /** Nearest the caldera first. */
    public static final List<Station> STATIONS = List.of(
            station("GS15", -0.8095, -91.1273),
            station("GS09", -0.7829, -91.1103),
            station("GS10", -0.8371, -91.0915),
            station("GS17", -0.8411, -91.1696),
            station("GS13", -0.7778, -91.0921),
            station("GS16", -0.8420, -91.1843),
            station("GS12", -0.8598, -91.0192),
            station("GS06", -0.6804, -91.2039),
            station("GS14", -0.8083, -90.9703),
            station("GS04", -0.6458, -91.0930));

    /** Where intrusions go. */
    public static final Zone CALDERA = new Zone("caldera", new Point(0, 0, 0), 2, 0, 3);

    /** Its neighbour, which must stay quiet. */
    public static final Zone NORTHEAST = new Zone("northeast", new Point(2.6, 3.1, 0), 2, 0, 3);

    /** The 1/Qp that Rodd found for the volcano as a whole. */
    public static final double BACKGROUND_INVERSE_Q = 1 / 150.0;

    private SierraNegra() {}

    private static Station station(String code, double latitude, double longitude) {
        double km = FRAME.point(new Location(latitude, longitude, 0)).horizontalKm(new Point(0, 0, 0));
        return new Station(
                "SN." + code, Location.atElevation(latitude, longitude, Math.rint(1000 * Math.exp(-km * km / 200))));
    }
}
