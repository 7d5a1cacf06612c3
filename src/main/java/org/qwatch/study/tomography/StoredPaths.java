package org.qwatch.study.tomography;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.qwatch.format.text.Column;
import org.qwatch.format.text.InputException;
import org.qwatch.format.text.Table;
import org.qwatch.format.text.TextFile;
import org.qwatch.model.earth.LocalFrame;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.network.ChannelEpoch;
import org.qwatch.model.network.Network;
import org.qwatch.model.network.Station;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.study.inversion.MeasuredPath;

/** The accepted t* of good events, from {@code events.csv} and {@code tstar.csv}. */
public final class StoredPaths {
    private static final Column EVENT = Column.named("event_id");
    private static final Column TIME = Column.named("origin_time");
    private static final Column LATITUDE = Column.named("latitude");
    private static final Column LONGITUDE = Column.named("longitude");
    private static final Column DEPTH = Column.named("depth_km");
    private static final Column QUALITY = Column.named("quality");
    private static final Column STATION = Column.named("station");
    private static final Column CHANNEL = Column.named("channel");
    private static final Column PHASE = Column.named("phase");
    private static final Column OUTCOME = Column.named("outcome");
    private static final Column TSTAR = Column.named("tstar_s");
    private static final Column SIGMA = Column.named("tstar_sigma_s");
    private static final Column CALIBRATED = Column.named("calibrated");
    private static final Column LOW = Column.named("band_low_hz");
    private static final Column HIGH = Column.named("band_high_hz");
    private static final Column SNR = Column.named("snr");
    private static final Column MISFIT = Column.named("misfit");

    /** The tables' last digit, which keeps an error that was rounded to zero from becoming an endless weight. */
    private static final double LEAST_ERROR_S = 1e-5;

    /** Where a path's weight comes from. */
    public enum Weights {
        /** The error that the spectral fit gave. */
        SIGMA,
        /** The fit's misfit, raised where the signal is weak, over the width of the band. */
        MISFIT
    }

    record Stored(MeasuredPath path, Phase phase, long originUs, boolean calibrated, double centreHz) {}

    private record Origin(long timeUs, Point source, boolean good) {}

    private record Key(String eventId, String station, Phase phase) {}

    private final Path file;
    private final Network network;
    private final LocalFrame frame;
    private final Weights weights;
    private final Map<String, Origin> origins = new HashMap<>();
    private final Map<Key, Stored> stored = new TreeMap<>(
            Comparator.comparing(Key::eventId).thenComparing(Key::station).thenComparing(Key::phase));

    /** Reads a directory of results, or throws an {@link InputException}. */
    public StoredPaths(Path directory, Network network, LocalFrame frame, Weights weights) {
        this.network = network;
        this.frame = frame;
        this.weights = weights;
        file = directory.resolve("tstar.csv");
        Path events = directory.resolve("events.csv");
        for (Path table : List.of(events, file)) {
            if (!Files.isRegularFile(table)) {
                throw new InputException(table + " is missing; name the directory that 'qwatch replay' wrote, or save a"
                        + " running monitor's /api/events.csv and /api/tstar.csv into one");
            }
        }
        Table.read(events, List.of(EVENT, TIME, LATITUDE, LONGITUDE, DEPTH), this::addEvent);
        List<Column> required = new ArrayList<>(List.of(EVENT, STATION, PHASE, OUTCOME, TSTAR, CALIBRATED));
        required.addAll(weights == Weights.SIGMA ? List.of(SIGMA) : List.of(SNR, MISFIT, LOW, HIGH));
        Table.read(file, required, row -> {
            if (row.text(OUTCOME).equalsIgnoreCase("accepted")) {
                addPath(row);
            }
        });
    }

    Path file() {
        return file;
    }

    /** Returns a period's paths, in an order that does not depend on the tables'. */
    List<Stored> of(Phase phase, TimeSpan period) {
        return stored.values().stream()
                .filter(each -> each.phase() == phase && period.holds(each.originUs()))
                .toList();
    }

    private void addEvent(Table.Row row) {
        boolean good = !row.has(QUALITY) || row.text(QUALITY).equalsIgnoreCase("good");
        Point source = good
                ? frame.point(new Location(
                        row.number(LATITUDE, -90, 90), row.number(LONGITUDE, -180, 360), row.number(DEPTH, -10, 800)))
                : new Point(Double.NaN, Double.NaN, Double.NaN);
        if (origins.put(row.text(EVENT), new Origin(Time.micros(row.time(TIME)), source, good)) != null) {
            throw row.error("event " + TextFile.quote(row.text(EVENT)) + " comes a second time; remove one row");
        }
    }

    private void addPath(Table.Row row) {
        Origin origin = origins.get(row.text(EVENT));
        if (origin == null) {
            throw row.error("event " + TextFile.quote(row.text(EVENT))
                    + " is not in events.csv; take both tables from one run, and save events.csv last");
        }
        if (!origin.good()) {
            return;
        }
        Station station = network.station(row.text(STATION));
        if (station == null) {
            throw row.error("station " + TextFile.quote(row.text(STATION))
                    + " is in no station file; use the configuration that made these results");
        }
        ChannelEpoch epoch = row.has(CHANNEL) ? network.epoch(channel(row), origin.timeUs()) : null;
        boolean calibrated = isFirst(row, CALIBRATED, List.of("true", "yes", "1"), List.of("false", "no", "0"));
        boolean banded = weights == Weights.MISFIT || (row.has(LOW) && row.has(HIGH));
        double lowHz = banded ? row.number(LOW, 0, 1e4) : Double.NaN;
        double highHz = banded ? row.number(HIGH, lowHz, 1e4) : Double.NaN;
        double errorS = weights == Weights.SIGMA
                ? row.number(SIGMA, 0, 10)
                : row.number(MISFIT, 0, 100)
                        * (1 + 1 / row.number(SNR, 0.1, 1e30))
                        / (Math.PI * Math.max(1, highHz - lowHz));
        MeasuredPath path = new MeasuredPath(
                row.text(EVENT),
                station.id(),
                row.text(CHANNEL) + " " + calibrated + (epoch == null ? "" : " " + epoch.startUs()),
                origin.source(),
                frame.point(epoch == null ? station.locationAt(origin.timeUs()) : epoch.location()),
                row.number(TSTAR, -1, 2),
                Math.max(LEAST_ERROR_S, errorS));
        Phase phase = isFirst(row, PHASE, List.of("P"), List.of("S")) ? Phase.P : Phase.S;
        Stored whole = new Stored(path, phase, origin.timeUs(), calibrated, (lowHz + highHz) / 2);
        if (stored.put(new Key(path.eventId(), station.id(), phase), whole) != null) {
            throw row.error("this event, station and phase come a second time; remove one row");
        }
    }

    private static ChannelId channel(Table.Row row) {
        try {
            return ChannelId.parse(row.text(CHANNEL));
        } catch (IllegalArgumentException e) {
            throw row.error(
                    "channel " + TextFile.quote(row.text(CHANNEL)) + " is no name; write it as NET.STA.LOC.CHA");
        }
    }

    private static boolean isFirst(Table.Row row, Column column, List<String> first, List<String> second) {
        String text = row.text(column);
        boolean isFirst = first.stream().anyMatch(text::equalsIgnoreCase);
        if (!isFirst && second.stream().noneMatch(text::equalsIgnoreCase)) {
            throw row.error(
                    column.name() + " is " + TextFile.quote(text) + "; write " + first.get(0) + " or " + second.get(0));
        }
        return isFirst;
    }
}
