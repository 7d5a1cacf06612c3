package org.qwatch.study.distant;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.qwatch.format.text.Column;
import org.qwatch.format.text.InputException;
import org.qwatch.format.text.Table;
import org.qwatch.format.text.TextFile;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.event.Event;
import org.qwatch.model.network.Network;
import org.qwatch.model.network.Station;
import org.qwatch.model.waveform.Time;
import org.qwatch.study.inversion.RelativePath;

/** Reads the t* of a finished study back, for a tomography that takes them together with local paths. */
public final class StoredRelatives {
    private static final Column TIME = Column.named("origin_time");
    private static final Column STATION = Column.named("station");
    private static final Column PHASE = Column.named("phase");
    private static final Column TSTAR = Column.named("relative_tstar_s");
    private static final Column SIGMA = Column.named("sigma_s");
    private static final Column LATITUDE = Column.named("source_latitude");
    private static final Column LONGITUDE = Column.named("source_longitude");
    private static final Column DEPTH = Column.named("source_depth_km");

    /** The table's last digit. */
    private static final double LEAST_ERROR_S = 1e-5;

    private StoredRelatives() {}

    /** Takes a study's directory or its {@code relative.csv}. Throws an {@link InputException} if it has no path of the phase. */
    public static List<RelativePath> read(Path place, Volcano volcano, Network network, Phase phase) {
        Path file = Files.isDirectory(place) ? place.resolve("relative.csv") : place;
        ArrivalPredictor predictor = new ArrivalPredictor(volcano);
        List<RelativePath> paths = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        Table.read(file, List.of(TIME, STATION, PHASE, TSTAR, SIGMA, LATITUDE, LONGITUDE, DEPTH), row -> {
            Station station = network.station(row.text(STATION));
            if (station == null) {
                throw row.error("station " + TextFile.quote(row.text(STATION))
                        + " is in no station file; use the stations that made these results");
            } else if (!row.text(PHASE).matches("(?i)[PS]")) {
                throw row.error("phase is " + TextFile.quote(row.text(PHASE)) + "; write P or S");
            } else if (!row.text(PHASE).equalsIgnoreCase(phase.name())) {
                return;
            }
            long originUs = Time.micros(row.time(TIME));
            Location source = new Location(
                    row.number(LATITUDE, -90, 90), row.number(LONGITUDE, -180, 360), row.number(DEPTH, -10, 800));
            PredictedArrival prediction = predictor.of(source, station.locationAt(originUs), phase);
            if (prediction == null) {
                throw row.error("no direct " + phase + " comes from this source; check its position");
            } else if (!seen.add(originUs + " " + source + station.id())) {
                throw row.error("this event, station and phase come a second time; remove one row");
            }
            paths.add(new RelativePath(
                    Event.idAt(originUs),
                    station.id(),
                    prediction.ray(),
                    prediction.whole(),
                    row.number(TSTAR, -20, 20),
                    Math.max(LEAST_ERROR_S, row.number(SIGMA, 0, 100))));
        });
        if (paths.isEmpty()) {
            throw new InputException(file + " has no " + phase + " values; leave out --distant, or change --phase");
        }
        return paths;
    }
}
