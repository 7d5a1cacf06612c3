package org.qwatch.study.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qwatch.format.report.BaseMap;
import org.qwatch.format.report.HtmlDocument;
import org.qwatch.format.report.Json;
import org.qwatch.format.table.Cells;
import org.qwatch.format.table.Schema;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Volcano;
import org.qwatch.stage.Pipeline;
import org.qwatch.study.inversion.Checkerboard;
import org.qwatch.study.inversion.LCurve;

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
        RANGE,
        /** Darker toward a p-value of zero. */
        SIGNIFICANCE
    }

    /**
     * A row of depth slices.
     *
     * @param scaledAs names the quantity whose values set the colours
     * @param span the least that the scale covers
     * @param remarks by layer, or with {@code sheets} the titles of maps that are not of depths
     */
    record MapRow(
            String name,
            String scaledAs,
            Colours colours,
            double span,
            List<String> remarks,
            boolean sheets,
            boolean withEvents) {}

    /** One card, or a heading if it has only a title. */
    record Part(String title, String caption, List<MapRow> maps, List<Chart> charts, List<List<String>> table) {}

    record Data(
            String title,
            String footer,
            StudySummary summary,
            BaseMap scene,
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
        return maps(
                quantity.label(),
                caption,
                new MapRow(keep(quantity), quantity.name(), colours, span, List.of(), false, false));
    }

    /** Adds a count or a length of rays in each cell, under the earthquakes of its layer. */
    public StudyPage coverage(Quantity rays, String caption) {
        return maps(
                rays.label(),
                caption,
                new MapRow(keep(rays.withoutZeros()), rays.name(), Colours.FROM_ZERO, 1, List.of(), false, true));
    }

    /** Adds maps that are not of depths: one for each title, held in the grid's layers from the top. */
    public StudyPage sheets(Quantity quantity, List<String> titles, Colours colours, double span, String caption) {
        return maps(
                quantity.label(),
                caption,
                new MapRow(keep(quantity), quantity.name(), colours, span, titles, true, false));
    }

    /** Adds a board, and what came back of it. The label names what it is of. */
    public StudyPage checkerboard(String label, Checkerboard board, Colours colours) {
        String name = "checker_" + quantities.size();
        String title = StudySummary.plain(board.sideKm()) + " km checkerboard, " + label;
        String input = keep(Quantity.inverseQ(name + "_input", title + ", input", board.input()));
        String clean = keep(Quantity.inverseQ(name + "_clean", title + ", without noise", board.clean()));
        String noisy = keep(Quantity.inverseQ(name + "_noisy", title + ", with noise", board.noisy()));
        List<Checkerboard.Recovery> layers = board.recoveries(grid);
        BiFunction<String, List<String>, MapRow> row =
                (shown, remarks) -> new MapRow(shown, input, colours, board.contrast() / 2, remarks, false, false);
        return maps(
                title,
                "The input, then what the same rays, weights and damping return: without noise, and with noise as large as the data’s. r is the correlation with the input.",
                row.apply(input, List.of()),
                row.apply(
                        clean,
                        layers.stream().map(layer -> correlation(layer.clean())).toList()),
                row.apply(
                        noisy,
                        layers.stream().map(layer -> correlation(layer.noisy())).toList()));
    }

    /** Adds the dampings that were tried, if any were, and marks the one in use. */
    public StudyPage damping(LCurve curve, double dampingS) {
        List<LCurve.Knot> knots = curve.knots();
        if (knots.isEmpty()) {
            return this;
        }
        List<LCurve.Knot> used = curve.at(dampingS).stream().toList();
        String name = "Damping %.3g s".formatted(dampingS);
        ToDoubleFunction<LCurve.Knot> fittedMs = knot -> 1e3 * knot.residualS();
        ToDoubleFunction<LCurve.Knot> predictedMs = knot -> 1e3 * knot.predictionS();
        return charts(
                new Chart(
                        "L-curve",
                        "Less damping fits more noise, and more hides structure.",
                        Chart.Axis.logarithmic("Weighted RMS residual, ms"),
                        Chart.Axis.logarithmic("Model norm"),
                        List.of(
                                Chart.Series.of("Inversions", Chart.Stroke.SOLID, knots, fittedMs, LCurve.Knot::norm),
                                Chart.Series.of(name, Chart.Stroke.CHOSEN, used, fittedMs, LCurve.Knot::norm))),
                new Chart(
                        "Cross-validation",
                        "Less damping always fits better, but it need not predict better the rays that are left out.",
                        Chart.Axis.logarithmic("Damping, s"),
                        Chart.Axis.linear("Weighted RMS residual, ms"),
                        List.of(
                                Chart.Series.of(
                                        "Predicted", Chart.Stroke.SOLID, knots, LCurve.Knot::dampingS, predictedMs),
                                Chart.Series.of(name, Chart.Stroke.CHOSEN, used, LCurve.Knot::dampingS, predictedMs),
                                Chart.Series.of(
                                        "Fitted", Chart.Stroke.DASHED, knots, LCurve.Knot::dampingS, fittedMs))));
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
    public void write(Path directory, String subject, StudySummary summary, List<Point> events, String footer)
            throws IOException {
        Volcano volcano = pipeline.volcano();
        int[] cells = IntStream.range(0, grid.cells())
                .filter(cell -> quantities.values().stream().anyMatch(each -> !Double.isNaN(each.values()[cell])))
                .toArray();
        int stride = 1 + events.size() / MOST_EVENTS;
        Data data = new Data(
                volcano.name() + ": " + subject,
                footer,
                summary,
                new BaseMap(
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
                HtmlDocument.html(
                        data.title(),
                        "study/body.html",
                        List.of("study/summary.js", "study/maps.js", "study/main.js"),
                        new Json(volcano.frame()).write(data)));
    }

    private StudyPage maps(String title, String caption, MapRow... rows) {
        parts.add(new Part(title, caption, List.of(rows), List.of(), List.of()));
        return this;
    }

    /** Puts a quantity into the page's data, and returns its name. */
    private String keep(Quantity quantity) {
        quantities.put(quantity.name(), quantity);
        return quantity.name();
    }

    private static String correlation(Checkerboard.Score score) {
        return Double.isNaN(score.correlation()) ? "" : ", r = " + Cells.fixed(score.correlation(), 2);
    }
}
