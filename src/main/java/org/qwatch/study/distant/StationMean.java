package org.qwatch.study.distant;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.qwatch.format.table.Schema;
import org.qwatch.model.earth.LocalFrame;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.network.Network;
import org.qwatch.numerics.Stats;

/** A row of station-means.csv: one station's values of a phase over the events, with t* weighted by its errors. */
record StationMean(
        String station, Phase phase, Point place, int events, double delayS, double tstarS, double amplitude) {

    static final Schema<StationMean> TABLE = Schema.<StationMean>named("station-means")
            .text("station", StationMean::station)
            .with("phase", row -> row.phase().name())
            .number("east_km", 2, row -> row.place().eastKm())
            .number("north_km", 2, row -> row.place().northKm())
            .number("events", 0, StationMean::events)
            .number("delay_s", 4, StationMean::delayS)
            .number("relative_tstar_s", 5, StationMean::tstarS)
            .significant("relative_amplitude", StationMean::amplitude);

    static List<StationMean> of(Phase phase, List<RelativeValue> values, Network network, LocalFrame frame) {
        List<StationMean> own = new ArrayList<>();
        values.stream()
                .collect(Collectors.groupingBy(RelativeValue::station, TreeMap::new, Collectors.toList()))
                .forEach((id, rows) -> own.add(new StationMean(
                        id,
                        phase,
                        frame.point(requireNonNull(network.station(id)).location()),
                        rows.size(),
                        ArrayMeasurement.mean(rows, RelativeValue::delayS),
                        ArrayMeasurement.mean(rows, row -> row.tstarS() / Stats.square(row.sigmaS()))
                                / ArrayMeasurement.mean(rows, row -> 1 / Stats.square(row.sigmaS())),
                        Stats.median(rows, RelativeValue::amplitude))));
        return own;
    }
}
