package org.qwatch.study.report;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.qwatch.format.table.Schema;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.LocalFrame;
import org.qwatch.model.earth.Location;
import org.qwatch.study.inversion.Background;
import org.qwatch.study.inversion.Image;
import org.qwatch.study.inversion.LCurve;
import org.qwatch.study.inversion.Spike;
import org.qwatch.study.inversion.Tomogram;

/** The tables and the parts of a report that any image of 1/Q has. docs/tomography.md explains the columns. */
public final class ImageReport {
    /** One layer's background, NaN for a change or where nothing is resolved. */
    private record Layer(double topKm, double bottomKm, double backgroundInverseQ, long resolvedCells) {}

    private record PlacedSpike(Location centre, Spike spike) {}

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
    private final Tomogram tomogram;
    private final Grid grid;

    public ImageReport(LocalFrame frame, Tomogram tomogram) {
        this.frame = frame;
        this.tomogram = tomogram;
        grid = tomogram.raySet().grid();
    }

    public void writeTables(Path directory) throws IOException {
        LAYERS.write(directory, layers().stream());
        CheckerboardTable boards = new CheckerboardTable(grid);
        tomogram.checkerboards().forEach(boards::add);
        boards.write(directory);
        SPIKES.write(directory, spikes().stream());
        LCurve.TABLE.write(directory, tomogram.image().curve().knots().stream());
        TERMS.write(directory, tomogram.image().terms().stream());
    }

    /** Adds how the damping and any background were chosen. */
    public void addFit(StudyPage page) {
        Image image = tomogram.image();
        page.damping(image.curve(), image.fit().dampingS());
        if (!image.search().isEmpty()) {
            page.charts(search(image.search()))
                    .table("Layers", "The 1-D model that damping pulls toward.", LAYERS, layers());
        }
    }

    /** Adds the rays, the checkerboards and the spikes. The label names the image. */
    public void addResolution(StudyPage page, String label, Quantity rays) {
        page.coverage(
                rays,
                "Like rays count once. A cell is resolved if it has enough rays, and rays to two stations meet in or beside it.");
        tomogram.checkerboards().forEach(board -> page.checkerboard(label, board, colours()));
        page.table(
                "Spike tests",
                "One cell is raised, and inverted without noise. A width spans every cell of its layer that comes back above a half, or a tenth, of the peak.",
                SPIKES,
                spikes());
    }

    /** Adds the jackknife's errors, and the p-values if there was a Monte Carlo test. */
    public void addUncertainty(StudyPage page, Quantity sigma, Quantity pValue) {
        page.map(
                sigma,
                StudyPage.Colours.FROM_ZERO,
                1e-4,
                "The scatter that the data’s noise causes. It leaves out the blur of the damping, and errors that a station’s paths share.");
        if (tomogram.monteCarlo() != null) {
            page.map(
                    pValue,
                    StudyPage.Colours.SIGNIFICANCE,
                    0.2,
                    "The share of inversions of random t* that depart from the background as far as the data do. Dark cells are hard to explain by chance.");
        }
    }

    public void addTerms(StudyPage page) {
        if (!tomogram.image().terms().isEmpty()) {
            page.heading("Station and event terms")
                    .table(
                            "Terms",
                            "The part of t* that the cells do not hold.",
                            TERMS,
                            tomogram.image().terms());
        }
    }

    /** Returns the colours that suit the image: a change has either sign. */
    public StudyPage.Colours colours() {
        return tomogram.raySet().isDifference() ? StudyPage.Colours.RED_HIGH : StudyPage.Colours.FROM_ZERO;
    }

    private static Chart search(List<Background.Trial> trials) {
        Background.Trial best = Collections.min(trials, Comparator.comparingDouble(Background.Trial::residualS));
        List<Background.Trial> near = trials.stream()
                .filter(trial -> trial.q() > best.q() / 3 && trial.q() < 10 * best.q())
                .toList();
        ToDoubleFunction<Background.Trial> residualMs = trial -> 1e3 * trial.residualS();
        return new Chart(
                "Search for a uniform Q",
                "The layers depart from the best of these.",
                Chart.Axis.logarithmic("Q"),
                Chart.Axis.linear("Weighted RMS residual, ms"),
                List.of(
                        Chart.Series.of("Trials", Chart.Stroke.SOLID, near, Background.Trial::q, residualMs),
                        Chart.Series.of(
                                "Q = %.0f".formatted(best.q()),
                                Chart.Stroke.CHOSEN,
                                List.of(best),
                                Background.Trial::q,
                                residualMs)));
    }

    private List<Layer> layers() {
        return IntStream.range(0, grid.layers()).mapToObj(this::layer).toList();
    }

    private List<PlacedSpike> spikes() {
        return tomogram.spikes().stream()
                .map(spike -> new PlacedSpike(centre(spike.cell()), spike))
                .toList();
    }

    private Layer layer(int layer) {
        long resolved = IntStream.of(tomogram.coverage().resolved())
                .filter(cell -> grid.layer(cell) == layer)
                .count();
        boolean known = resolved > 0 && !tomogram.raySet().isDifference();
        return new Layer(
                grid.layerTopsKm().get(layer),
                grid.layerBottomKm(layer),
                known ? tomogram.image().background().layers().get(layer) : Double.NaN,
                resolved);
    }

    private Location centre(int cell) {
        return frame.location(grid.centre(cell));
    }
}
