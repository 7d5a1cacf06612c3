package org.qwatch.study.inversion;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qwatch.format.report.Document;
import org.qwatch.format.report.Json;
import org.qwatch.format.report.Scene;
import org.qwatch.format.table.Cells;
import org.qwatch.format.table.Schema;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Volcano;
import org.qwatch.stage.Pipeline;

/** A study's report.html, put together from maps, charts and tables in the order that they are added. */
public final class StudyPage {
    /** The colours of a map. */
    public enum Colours {
        /** About zero, red above it. */
        RED_HIGH,
        /** About zero, red below it, as for slow rock. */
        RED_LOW,
        /** From zero up. */
        FROM_ZERO,
        /** From the least value to the greatest. */
        RANGE
    }

    /** How a series is drawn. */
    public enum Stroke {
        SOLID,
        DASHED,
        DOTS
    }

    /** One curve. Series of one name share a colour. */
    public record Series(String name, Stroke stroke, double[] xs, double[] ys) {
        public static <T> Series of(
                String name, Stroke stroke, List<T> items, ToDoubleFunction<T> x, ToDoubleFunction<T> y) {
            return new Series(
                    name,
                    stroke,
                    items.stream().mapToDouble(x).toArray(),
                    items.stream().mapToDouble(y).toArray());
        }
    }

    /** A plot. With {@code downward}, y is a depth. */
    public record Chart(String title, String caption, String x, String y, boolean downward, List<Series> series) {}

    /** A row of depth slices. {@code span} is the least that the scale covers, and {@code remarks} go by layer. */
    record MapRow(String name, Colours colours, double span, List<String> remarks) {}

    /** One card, or a heading if it has only a title. */
    record Part(String title, String caption, List<MapRow> maps, List<Chart> charts, List<List<String>> table) {}

    record Data(
            String title,
            String footer,
            Digest digest,
            Scene scene,
            List<Point> events,
            int[] cells,
            List<Quantity.Shown> quantities,
            List<Part> parts) {}

    private static final int MOST_ROWS = 500;
    private static final int MOST_EVENTS = 5000;

    private final Pipeline pipeline;
    private final Grid grid;
    private final Map<String, Quantity> quantities = new LinkedHashMap<>();
    private final List<Part> parts = new ArrayList<>();

    /** The maps are on {@code grid}, which need not be the configuration's. */
    public StudyPage(Pipeline pipeline, Grid grid) {
        this.pipeline = pipeline;
        this.grid = grid;
    }

    public StudyPage heading(String title) {
        parts.add(new Part(title, "", List.of(), List.of(), List.of()));
        return this;
    }

    /** Adds a slice for each layer. The first quantity to be mapped sets the frame and the layers of all. */
    public StudyPage map(Quantity quantity, Colours colours, double span, String caption) {
        parts.add(new Part(
                quantity.label(), caption, List.of(slices(quantity, colours, span, List.of())), List.of(), List.of()));
        return this;
    }

    /** Adds maps that are not of depths: one for each title, held in the grid's layers from the top. */
    public StudyPage sheets(Quantity quantity, List<String> titles, Colours colours, double span, String caption) {
        Quantity marked = new Quantity(
                quantity.name() + "_sheets", quantity.label(), quantity.unit(), quantity.decimals(), quantity.values());
        parts.add(new Part(
                quantity.label(), caption, List.of(slices(marked, colours, span, titles)), List.of(), List.of()));
        return this;
    }

    /** Adds a board about zero, and what came back of it with noise. */
    public StudyPage checkerboard(String label, Checkerboard board, Colours colours) {
        String name = "checker_" + quantities.size();
        String title = Digest.plain(board.sideKm()) + " km checkerboard, " + label;
        List<String> remarks = board.recoveries(grid).stream()
                .map(layer -> Double.isNaN(layer.noisy().correlation())
                        ? ""
                        : ", r = " + Cells.fixed(layer.noisy().correlation(), 2))
                .toList();
        double span = board.contrast() / 2;
        parts.add(new Part(
                title,
                "The input, then what the same rays, weights and damping return with noise as large as the data’s. r is the correlation with the input.",
                List.of(
                        slices(
                                new Quantity(name + "_input", title + ", input", "1", 3, board.input()),
                                colours,
                                span,
                                List.of()),
                        slices(new Quantity(name + "_noisy", title, "1", 3, board.noisy()), colours, span, remarks)),
                List.of(),
                List.of()));
        return this;
    }

    /** Adds charts side by side. */
    public StudyPage charts(Chart... charts) {
        parts.add(new Part("", "", List.of(), List.of(charts), List.of()));
        return this;
    }

    /** Adds the first rows of a table. */
    public <R> StudyPage table(String title, String caption, Schema<R> schema, List<R> rows) {
        Stream<List<String>> cells = rows.stream()
                .limit(MOST_ROWS)
                .map(row -> schema.fields().stream()
                        .map(field -> field.cell().apply(row))
                        .toList());
        String more = rows.size() > MOST_ROWS ? " " + schema.name() + ".csv has all " + rows.size() + " rows." : "";
        parts.add(new Part(
                title,
                caption + more,
                List.of(),
                List.of(),
                Stream.concat(Stream.of(schema.columns()), cells).toList()));
        return this;
    }

    /** Writes the page. The subject follows the volcano's name in the title. */
    public void write(Path directory, String subject, Digest digest, List<Point> events, String footer)
            throws IOException {
        Volcano volcano = pipeline.volcano();
        int[] cells = IntStream.range(0, grid.cells())
                .filter(cell -> quantities.values().stream().anyMatch(each -> !Double.isNaN(each.values()[cell])))
                .toArray();
        int stride = 1 + events.size() / MOST_EVENTS;
        Data data = new Data(
                volcano.name() + ": " + subject,
                footer,
                digest,
                new Scene(
                        grid,
                        grid.side(),
                        volcano.zones(),
                        pipeline.network().get().stations()),
                IntStream.range(0, events.size())
                        .filter(i -> i % stride == 0)
                        .mapToObj(events::get)
                        .toList(),
                cells,
                quantities.values().stream().map(each -> each.shown(cells)).toList(),
                parts);
        Files.writeString(
                directory.resolve("report.html"),
                Document.html(
                        data.title(),
                        "study/parts.html",
                        List.of("study/atlas.js", "study/parts.js"),
                        new Json(volcano.frame()).write(data)));
    }

    private MapRow slices(Quantity quantity, Colours colours, double span, List<String> remarks) {
        quantities.put(quantity.name(), quantity);
        return new MapRow(quantity.name(), colours, span, remarks);
    }
}
