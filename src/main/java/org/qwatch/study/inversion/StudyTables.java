package org.qwatch.study.inversion;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.qwatch.format.table.Schema;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.LocalFrame;
import org.qwatch.model.earth.Location;

/** The CSV tables of a study. docs/tomography.md explains their columns. */
final class StudyTables {
    /** One layer's background, NaN for a change or where nothing is resolved. */
    record Layer(double topKm, double bottomKm, double backgroundInverseQ, long resolvedCells) {}

    /** How one checkerboard came back in one layer. */
    record Recovery(double sideKm, double topKm, double bottomKm, Checkerboard.Score clean, Checkerboard.Score noisy) {}

    record PlacedSpike(Location centre, Spike spike) {}

    private record Cell(int index, Location centre) {}

    private static final Schema<Layer> LAYERS = Schema.<Layer>named("layers")
            .number("top_km", 3, Layer::topKm)
            .number("bottom_km", 3, Layer::bottomKm)
            .number("background_inverse_q", 5, Layer::backgroundInverseQ)
            .number("resolved_cells", 0, Layer::resolvedCells);

    private static final Schema<Recovery> CHECKERBOARDS = Schema.<Recovery>named("checkerboards")
            .number("side_km", 3, Recovery::sideKm)
            .number("top_km", 3, Recovery::topKm)
            .number("bottom_km", 3, Recovery::bottomKm)
            .number("cells", 0, row -> row.clean().cells())
            .number("correlation", 3, row -> row.clean().correlation())
            .number("amplitude", 3, row -> row.clean().amplitude())
            .number("noisy_correlation", 3, row -> row.noisy().correlation())
            .number("noisy_amplitude", 3, row -> row.noisy().amplitude());

    private static final Schema<PlacedSpike> SPIKES = placed("spikes", PlacedSpike::centre)
            .number("rays", 0, row -> row.spike().rays())
            .number("half_east_km", 2, row -> row.spike().half().eastKm())
            .number("half_north_km", 2, row -> row.spike().half().northKm())
            .number("tenth_east_km", 2, row -> row.spike().tenth().eastKm())
            .number("tenth_north_km", 2, row -> row.spike().tenth().northKm())
            .number("recovery", 4, row -> row.spike().recovery())
            .number("in_layer", 2, row -> row.spike().inLayer());

    private static final Schema<LCurve.Knot> L_CURVE = Schema.<LCurve.Knot>named("lcurve")
            .significant("damping_s", LCurve.Knot::dampingS)
            .significant("residual_s", LCurve.Knot::residualS)
            .significant("model_norm", LCurve.Knot::norm)
            .significant("prediction_error_s", LCurve.Knot::predictionS);

    private static final Schema<Image.Term> TERMS = Schema.<Image.Term>named("terms")
            .choice("kind", Image.Term::kind)
            .text("name", Image.Term::name)
            .number("tstar_s", 5, Image.Term::tstarS);

    private final LocalFrame frame;
    private final Study study;
    private final Grid grid;

    StudyTables(LocalFrame frame, Study study) {
        this.frame = frame;
        this.study = study;
        grid = study.survey().grid();
    }

    void write(Path directory, List<Quantity> quantities) throws IOException {
        Schema<Cell> model = placed("model", Cell::centre);
        for (Quantity each : quantities) {
            model = model.number(each.name(), each.decimals(), cell -> each.values()[cell.index()]);
        }
        model.write(directory, IntStream.range(0, grid.cells()).mapToObj(cell -> new Cell(cell, centre(cell))));
        LAYERS.write(directory, layers().stream());
        CHECKERBOARDS.write(directory, recoveries().stream());
        SPIKES.write(directory, spikes().stream());
        L_CURVE.write(directory, study.image().curve().knots().stream());
        TERMS.write(directory, study.image().terms().stream());
    }

    List<Layer> layers() {
        return IntStream.range(0, grid.layers()).mapToObj(this::layer).toList();
    }

    List<Recovery> recoveries() {
        return study.checkerboards().stream()
                .flatMap(board -> IntStream.range(0, grid.layers())
                        .mapToObj(layer -> new Recovery(
                                board.sideKm(),
                                grid.layerTopsKm().get(layer),
                                grid.layerBottomKm(layer),
                                board.score(board.clean(), cell -> grid.layer(cell) == layer),
                                board.score(board.noisy(), cell -> grid.layer(cell) == layer))))
                .toList();
    }

    List<PlacedSpike> spikes() {
        return study.spikes().stream()
                .map(spike -> new PlacedSpike(centre(spike.cell()), spike))
                .toList();
    }

    private Layer layer(int layer) {
        long resolved = IntStream.of(study.sampling().resolved())
                .filter(cell -> grid.layer(cell) == layer)
                .count();
        boolean known = resolved > 0 && !study.survey().isDifference();
        return new Layer(
                grid.layerTopsKm().get(layer),
                grid.layerBottomKm(layer),
                known ? study.image().background().layers().get(layer) : Double.NaN,
                resolved);
    }

    private Location centre(int cell) {
        return frame.location(grid.centre(cell));
    }

    private static <R> Schema<R> placed(String name, Function<R, Location> centre) {
        return Schema.<R>named(name)
                .number("latitude", 5, row -> centre.apply(row).latitude())
                .number("longitude", 5, row -> centre.apply(row).longitude())
                .number("depth_km", 3, row -> centre.apply(row).depthKm());
    }
}
