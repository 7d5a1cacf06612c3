package org.qwatch.study.inversion;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.qwatch.format.table.Schema;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.LocalFrame;
import org.qwatch.model.earth.Location;

/** The CSV tables of a study. docs/tomography.md explains their columns. */
final class StudyTables {
    /** One layer's background, NaN for a change or where nothing is resolved. */
    record Layer(double topKm, double bottomKm, double backgroundInverseQ, long resolvedCells) {}

    record PlacedSpike(Location centre, Spike spike) {}

    private static final Schema<Layer> LAYERS = Schema.<Layer>named("layers")
            .number("top_km", 3, Layer::topKm)
            .number("bottom_km", 3, Layer::bottomKm)
            .number("background_inverse_q", 5, Layer::backgroundInverseQ)
            .number("resolved_cells", 0, Layer::resolvedCells);

    private static final Schema<PlacedSpike> SPIKES = ModelFiles.placed("spikes", PlacedSpike::centre)
            .number("rays", 0, row -> row.spike().rays())
            .number("half_east_km", 2, row -> row.spike().half().eastKm())
            .number("half_north_km", 2, row -> row.spike().half().northKm())
            .number("tenth_east_km", 2, row -> row.spike().tenth().eastKm())
            .number("tenth_north_km", 2, row -> row.spike().tenth().northKm())
            .number("recovery", 4, row -> row.spike().recovery())
            .number("in_layer", 2, row -> row.spike().inLayer());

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

    void write(Path directory) throws IOException {
        LAYERS.write(directory, layers().stream());
        Checkerboard.scored(Schema.<Checkerboard.Recovery>named("checkerboards"), row -> row)
                .write(directory, recoveries().stream());
        SPIKES.write(directory, spikes().stream());
        LCurve.TABLE.write(directory, study.image().curve().knots().stream());
        TERMS.write(directory, study.image().terms().stream());
    }

    List<Layer> layers() {
        return IntStream.range(0, grid.layers()).mapToObj(this::layer).toList();
    }

    List<Checkerboard.Recovery> recoveries() {
        return study.checkerboards().stream()
                .flatMap(board -> board.recoveries(grid).stream())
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
}
