package org.qwatch.format.metadata;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.qwatch.format.text.Column;
import org.qwatch.format.text.Limit;
import org.qwatch.format.text.Table;
import org.qwatch.format.text.TextFile;
import org.qwatch.model.earth.Location;
import org.qwatch.model.network.ChannelEpoch;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;

/** Reads station CSV and FDSN station text, which differ only in their separator and headings. Neither has responses. */
final class StationTable {
    private static final Column NETWORK = Column.named("network", "net", "network_code");
    private static final Column STATION = Column.named("station", "sta", "station_code");
    private static final Column LATITUDE = Column.named("latitude", "lat", "latitude_deg");
    private static final Column LONGITUDE = Column.named("longitude", "lon", "long", "longitude_deg");
    private static final Column ELEVATION = Column.named("elevation_m", "elevation", "elev", "elev_m");
    private static final Column LOCATION = Column.named("location", "loc");
    private static final Column CHANNEL = Column.named("channel", "cha");
    private static final Column AZIMUTH = Column.named("azimuth");
    private static final Column DIP = Column.named("dip");
    private static final Column RATE = Column.named("sample_rate");
    private static final Column START = Column.named("start_time");
    private static final Column END = Column.named("end_time");

    private StationTable() {}

    static boolean recognises(Path file) {
        return Table.hasColumns(file, List.of(STATION, LATITUDE))
                || Table.hasColumns(file, List.of(NETWORK, STATION))
                || isNetworkLevel(file);
    }

    static void read(Path file, Listing listing) {
        Limit.TYPED_TABLE_BYTES.checkSize(file, "export only the stations of this volcano");
        if (!isNetworkLevel(file)) {
            Table.read(file, List.of(NETWORK, STATION, LATITUDE, LONGITUDE, ELEVATION), row -> add(row, listing));
        }
    }

    private static boolean isNetworkLevel(Path file) {
        return Table.hasColumns(file, List.of(NETWORK, Column.named("total_stations")));
    }

    private static void add(Table.Row row, Listing listing) {
        String network = code(row, NETWORK);
        String station = code(row, STATION);
        Location location = Location.atElevation(
                row.number(LATITUDE, -90, 90),
                Math.IEEEremainder(row.number(LONGITUDE, -180, 360), 360),
                row.number(ELEVATION, -12_000, 9_000));
        long startUs = row.has(START) ? Time.micros(row.time(START)) : Time.BEGINNING;
        listing.station(network + "." + station, location, startUs);
        if (row.has(CHANNEL)) {
            listing.epoch(new ChannelEpoch(
                    new ChannelId(network, station, row.text(LOCATION).toUpperCase(Locale.ROOT), code(row, CHANNEL)),
                    startUs,
                    row.has(END) ? Time.micros(row.time(END)) : Time.END,
                    location,
                    row.numberOrNaN(AZIMUTH),
                    row.numberOrNaN(DIP),
                    row.numberOrNaN(RATE),
                    null));
        }
    }

    private static String code(Table.Row row, Column column) {
        String code = row.text(column);
        if (!code.matches("[A-Za-z0-9_-]{1,16}")) {
            throw row.error(column.name() + " is " + (code.isEmpty() ? "empty" : TextFile.quote(code))
                    + "; give the code as the waveforms do, in letters and digits");
        }
        return code.toUpperCase(Locale.ROOT);
    }
}
