package org.qwatch.format.catalog;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.text.Column;
import org.qwatch.format.text.Limit;
import org.qwatch.format.text.Table;
import org.qwatch.format.text.TextFile;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.event.Event;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;

/** Reads a catalogue in the columns that a replay writes: an {@code events.csv}, and the {@code picks.csv} beside it. */
final class EventTables {
    private static final Column ID = Column.named("event_id");
    private static final Column ORIGIN = Column.named("origin_time");
    private static final Column LATITUDE = Column.named("latitude", "lat");
    private static final Column LONGITUDE = Column.named("longitude", "lon");
    private static final Column DEPTH = Column.named("depth_km");
    private static final Column HORIZONTAL_ERROR = Column.named("horizontal_error_km");
    private static final Column DEPTH_ERROR = Column.named("depth_error_km");
    private static final Column RMS = Column.named("rms_s");
    private static final Column GAP = Column.named("gap_deg");
    private static final Column QUALITY = Column.named("quality");
    private static final Column TIME = Column.named("time");
    private static final Column STATION = Column.named("station");
    private static final Column CHANNEL = Column.named("channel");
    private static final Column PHASE = Column.named("phase");
    private static final Column ERROR = Column.named("error_s");

    private EventTables() {}

    static boolean recognises(Path file) {
        return Table.hasColumns(file, List.of(ORIGIN, LATITUDE));
    }

    /** Returns a folder's table of a name, packed or not, or null. */
    static @Nullable Path find(Path folder, String name) {
        return Stream.of(".csv", ".csv.gz")
                .map(ending -> folder.resolve(name + ending))
                .filter(Files::isRegularFile)
                .findFirst()
                .orElse(null);
    }

    static List<Event> entries(Path file, Consumer<String> warnings) {
        Limit.LEGACY_BYTES.checkSize(file, "split the catalogue by year");
        boolean paired = String.valueOf(file.getFileName()).startsWith("events.");
        Path pickTable = paired ? find(file.resolveSibling(""), "picks") : null;
        Map<String, List<Pick>> picks = pickTable == null ? new HashMap<>() : picks(pickTable, warnings);
        Map<String, Event> events = new LinkedHashMap<>();
        Table.read(file, List.of(ID, ORIGIN, LATITUDE, LONGITUDE, DEPTH), row -> {
            String id = row.text(ID);
            if (id.isEmpty() || events.containsKey(id)) {
                throw row.error("event_id " + TextFile.quote(id) + " is empty or repeated; give each event its own");
            }
            events.put(
                    id,
                    new Event(
                            id,
                            timeUs(row, ORIGIN),
                            new Location(
                                    row.number(LATITUDE, -90, 90),
                                    row.number(LONGITUDE, -180, 360),
                                    row.number(DEPTH, -10, 800)),
                            row.numberOrNaN(HORIZONTAL_ERROR),
                            row.numberOrNaN(DEPTH_ERROR),
                            row.numberOrNaN(RMS),
                            row.numberOrNaN(GAP),
                            // Whether an event is distant depends on the grid that it is now read into.
                            row.text(QUALITY).equalsIgnoreCase("poor") ? Event.Quality.POOR : Event.Quality.GOOD,
                            picks.getOrDefault(id, List.of()).stream()
                                    .sorted(Pick.IN_TIME)
                                    .toList()));
        });
        picks.keySet().removeAll(events.keySet());
        if (!picks.isEmpty()) {
            warnings.accept(pickTable + ": the picks of " + picks.size() + " event(s) that " + file.getFileName()
                    + " lacks are left out, " + TextFile.quote(Collections.min(picks.keySet())) + " for one");
        }
        return List.copyOf(events.values());
    }

    private static Map<String, List<Pick>> picks(Path file, Consumer<String> warnings) {
        Limit.LEGACY_BYTES.checkSize(file, "split the catalogue by year");
        Map<String, List<Pick>> picks = new HashMap<>();
        Set<String> otherPhases = new TreeSet<>();
        Table.read(file, List.of(TIME, STATION, PHASE, ID), row -> {
            Phase phase = Conventions.phase(row.text(PHASE));
            if (phase == null) {
                otherPhases.add(TextFile.quote(row.text(PHASE)));
            } else if (row.has(ID)) {
                picks.computeIfAbsent(row.text(ID), id -> new ArrayList<>())
                        .add(Conventions.pick(channel(row), phase, timeUs(row, TIME), row.numberOrNaN(ERROR)));
            }
        });
        if (!otherPhases.isEmpty()) {
            warnings.accept(file + ": picks that are no direct P or S are left out: "
                    + otherPhases.stream().limit(5).collect(Collectors.joining(", ")));
        }
        return picks;
    }

    /** A spreadsheet may cut a time to its day or minute, which no earthquake can be measured by. */
    private static long timeUs(Table.Row row, Column column) {
        long timeUs = Time.micros(row.time(column));
        if (!row.text(column).matches(".*(\\d:\\d\\d:\\d\\d|[T _]\\d{6}).*")) {
            throw row.error(column.name() + " " + TextFile.quote(row.text(column))
                    + " has no seconds; write it like 2024-02-01T13:45:07.25Z");
        }
        return timeUs;
    }

    private static ChannelId channel(Table.Row row) {
        String station = row.text(STATION).toUpperCase(Locale.ROOT);
        if (!station.matches("([\\w-]*\\.)?[\\w-]+")) {
            throw row.error("station is " + TextFile.quote(station) + "; write NET.STA");
        }
        int dot = station.indexOf('.');
        String[] codes = row.text(CHANNEL).toUpperCase(Locale.ROOT).split("\\.", -1);
        return new ChannelId(
                station.substring(0, Math.max(0, dot)),
                station.substring(dot + 1),
                codes.length == 4 ? codes[2] : "",
                codes.length == 4 ? codes[3] : "");
    }
}
