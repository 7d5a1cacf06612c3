package org.qwatch.study.noise;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.qwatch.format.table.Schema;
import org.qwatch.format.text.Column;
import org.qwatch.format.text.Table;
import org.qwatch.format.text.TextFile;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.LocalFrame;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Ray;
import org.qwatch.model.network.Network;
import org.qwatch.model.network.Station;

/** Two stations, and the straight path between them. */
public record StationPair(String a, String b, Point from, Point to) {
    static final Column A = Column.named("station_a");
    static final Column B = Column.named("station_b");

    /** Closer stations are one site. */
    static final double LEAST_KM = 0.01;

    static StationPair of(Station a, Station b, LocalFrame frame) {
        return new StationPair(a.id(), b.id(), frame.point(a.location()), frame.point(b.location()));
    }

    static StationPair read(Table.Row row, Network network, LocalFrame frame) {
        StationPair pair = of(station(row, A, network), station(row, B, network), frame);
        if (pair.distanceKm() < LEAST_KM) {
            throw row.error(pair.a() + " and " + pair.b() + " are at one place; remove the row");
        }
        return pair;
    }

    /** Begins a table whose rows belong to pairs. */
    static <R> Schema<R> table(String name, Function<R, StationPair> pair) {
        return Schema.<R>named(name)
                .text("station_a", row -> pair.apply(row).a())
                .text("station_b", row -> pair.apply(row).b());
    }

    public double distanceKm() {
        return from.horizontalKm(to);
    }

    /** Returns the cells of a grid's top layer that the path crosses, with its length in each. */
    public Grid.Crossing columns(Grid grid) {
        Grid flat = new Grid(grid.halfWidthKm(), grid.cellKm(), List.of(-1.0), 1);
        return flat.cross(
                new Ray(List.of(new Ray.Leg(from.plus(0, 0, -from.depthKm()), to.plus(0, 0, -to.depthKm()), 1))));
    }

    /** Whether the whole path lies over a grid. */
    public boolean isOver(Grid grid) {
        return DoubleStream.of(columns(grid).lengthsKm()).sum() > 0.999 * distanceKm();
    }

    private static Station station(Table.Row row, Column column, Network network) {
        Station station = network.station(row.text(column).toUpperCase(Locale.ROOT));
        if (station == null) {
            throw row.error(column.name() + " " + TextFile.quote(row.text(column))
                    + " is not in the station files; write NET.STA as they do");
        }
        return station;
    }
}
