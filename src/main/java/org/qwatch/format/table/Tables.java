package org.qwatch.format.table;

import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.measurement.MeasuredEvent;
import org.qwatch.model.measurement.Measurement;
import org.qwatch.model.status.Repeating;
import org.qwatch.model.status.Snapshot;

/**
 * Appends measured events and snapshots to the CSV files of a directory. One thread writes, and any may read. The rows of a
 * provisional snapshot, the living families and the model are served from memory and reach their files on closing.
 */
public final class Tables implements Closeable {
    /** How far the tables had been written, from which they can be opened again. */
    public record Mark(List<Position> tables, List<Snapshot.Cell> cells) {
        public static final Mark EMPTY = new Mark(List.of(), List.of());
    }

    /** One table's final rows, in bytes, and its provisional ones. */
    public record Position(String name, long bytes, String tail) {}

    private final Path directory;
    private final Volcano volcano;
    private final Map<String, TableFile> files = new LinkedHashMap<>();
    private List<Snapshot.Cell> cells;

    /** Opens the tables as they were at a mark, dropping what came after it. {@link Mark#EMPTY} starts them afresh. */
    public Tables(Path directory, Volcano volcano, Mark mark) throws IOException {
        this.directory = directory;
        this.volcano = volcano;
        cells = mark.cells();
        Files.createDirectories(directory);
        for (Schema<?> schema : Schemas.ALL) {
            if (!schema.equals(Schemas.MODEL)) {
                Position position = mark.tables().stream()
                        .filter(table -> table.name().equals(schema.name()))
                        .findFirst()
                        .orElse(new Position(schema.name(), 0, ""));
                files.put(
                        schema.name(),
                        new TableFile(path(schema.name()), schema.header(), position.bytes(), position.tail()));
            }
        }
    }

    /** Returns the tables' names, without {@code .csv}. */
    public static List<String> names() {
        return Schemas.ALL.stream().map(Schema::name).toList();
    }

    /** Returns every table's name and header. A mark is of use only to tables of the layout that made it. */
    public static String layout() {
        return Schemas.ALL.stream()
                .map(schema -> schema.name() + ":" + schema.header())
                .collect(Collectors.joining());
    }

    /** Takes measured events in sequence. */
    public synchronized void accept(MeasuredEvent measuredEvent) throws IOException {
        append(Schemas.PICKS, measuredEvent.picks());
        append(Schemas.LEVELS, measuredEvent.levels());
        Measurement measurement = measuredEvent.measurement();
        if (measurement != null) {
            append(Schemas.EVENTS, List.of(measurement));
            append(
                    Schemas.TSTAR,
                    measurement.paths().stream()
                            .map(path -> new Schemas.PathRow(measurement, path))
                            .toList());
            append(
                    Schemas.CODA,
                    measurement.coda().stream()
                            .map(coda -> new Schemas.CodaRow(measurement.event(), coda))
                            .toList());
        }
    }

    /** Takes snapshots in order. The last one's cells are the model. */
    public synchronized void accept(Snapshot snapshot) throws IOException {
        long timeUs = snapshot.timeUs();
        step(Schemas.ZONES, snapshot, snapshot.zones().stream().map(zone -> new Schemas.AtStep<>(timeUs, zone)));
        step(
                Schemas.ANOMALIES,
                snapshot,
                Stream.ofNullable(snapshot.scan()).map(scan -> new Schemas.AtStep<>(timeUs, scan)));
        step(
                Schemas.STATIONS,
                snapshot,
                snapshot.stations().stream().map(station -> new Schemas.AtStep<>(timeUs, station)));
        step(
                Schemas.INDICATORS,
                snapshot,
                snapshot.indicators().stream().map(indicator -> new Schemas.AtStep<>(timeUs, indicator)));
        step(
                Schemas.OPINIONS,
                snapshot,
                snapshot.zones().stream()
                        .flatMap(zone -> zone.opinions().stream()
                                .map(opinion -> new Schemas.OpinionRow(timeUs, zone.zone(), opinion))));
        Repeating repeating = snapshot.repeating();
        step(Schemas.REPEATS, snapshot, repeating.repeats().stream());
        step(Schemas.FAMILIES, snapshot, repeating.ended().stream());
        TableFile families = file(Schemas.FAMILIES);
        families.setTail(families.tail()
                + repeating.living().stream().map(Schemas.FAMILIES::line).collect(Collectors.joining()));
        cells = snapshot.cells();
    }

    /** Makes all that was accepted durable. */
    public synchronized Mark mark() throws IOException {
        List<Position> positions = new ArrayList<>();
        for (Map.Entry<String, TableFile> table : files.entrySet()) {
            positions.add(new Position(
                    table.getKey(), table.getValue().flush(), table.getValue().tail()));
            table.getValue().force();
        }
        return new Mark(positions, cells);
    }

    /** Copies one of the {@link #names} as it stands. A slow reader does not hold up the writer. */
    public void copyTo(String name, OutputStream out) throws IOException {
        TableFile file = name.equals(Schemas.MODEL.name()) ? null : requireNonNull(files.get(name), name);
        long bytes;
        String tail;
        List<Snapshot.Cell> model;
        synchronized (this) {
            bytes = file == null ? 0 : file.flush();
            tail = file == null ? "" : file.tail();
            model = cells;
        }
        if (file == null) {
            writeModel(model, out);
        } else {
            file.copy(bytes, out);
            out.write(tail.getBytes(StandardCharsets.UTF_8));
        }
    }

    @Override
    public synchronized void close() throws IOException {
        for (TableFile file : files.values()) {
            file.close();
        }
        try (OutputStream out = Files.newOutputStream(path(Schemas.MODEL.name()))) {
            writeModel(cells, out);
        }
    }

    private void writeModel(List<Snapshot.Cell> crossed, OutputStream out) throws IOException {
        OutputStream buffered = new BufferedOutputStream(out, 1 << 16);
        buffered.write(Schemas.MODEL.header().getBytes(StandardCharsets.UTF_8));
        Grid grid = volcano.grid();
        for (int index = 0, next = 0; index < grid.cells(); index++) {
            boolean hit = next < crossed.size() && crossed.get(next).index() == index;
            if (!hit && grid.isAir(index)) {
                continue;
            }
            Snapshot.Cell cell = hit ? crossed.get(next++) : new Snapshot.Cell(index, 0, Double.NaN, Double.NaN);
            buffered.write(Schemas.MODEL
                    .line(new Schemas.CellRow(volcano.frame().location(grid.centre(index)), cell))
                    .getBytes(StandardCharsets.UTF_8));
        }
        buffered.flush();
    }

    private <R> void append(Schema<R> schema, List<R> rows) throws IOException {
        for (R row : rows) {
            file(schema).append(schema.line(row));
        }
    }

    private <R> void step(Schema<R> schema, Snapshot snapshot, Stream<R> rows) throws IOException {
        String lines = rows.map(schema::line).collect(Collectors.joining());
        file(schema).setTail(snapshot.provisional() ? lines : "");
        file(schema).append(snapshot.provisional() ? "" : lines);
    }

    private TableFile file(Schema<?> schema) {
        return requireNonNull(files.get(schema.name()));
    }

    private Path path(String name) {
        return directory.resolve(name + ".csv");
    }
}
