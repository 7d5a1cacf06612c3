package org.qwatch.study.tomography;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.table.Cells;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.Phase;
import org.qwatch.stage.Pipeline;
import org.qwatch.study.inversion.Checkerboard;
import org.qwatch.study.inversion.Image;
import org.qwatch.study.inversion.MeasuredPath;
import org.qwatch.study.inversion.MonteCarlo;
import org.qwatch.study.inversion.Tomogram;
import org.qwatch.study.report.ImageReport;
import org.qwatch.study.report.ImageSummary;
import org.qwatch.study.report.ModelFiles;
import org.qwatch.study.report.Quantity;
import org.qwatch.study.report.StudyPage;
import org.qwatch.study.report.StudySummary;

/** Writes a tomography, with what it adds to any image: Qp/Qs, a temperature, and the cautions that go with them. */
public final class TomographyReport {

    private final Pipeline pipeline;
    private final PathSelection selection;
    private final StudyTarget subject;
    private final Tomogram tomogram;
    private final Image image;
    private final Grid grid;
    private final StudyPage page;
    private final List<Quantity> quantities = new ArrayList<>();
    private final List<String> cautions = new ArrayList<>();

    public TomographyReport(Pipeline pipeline, PathSelection selection, Tomogram tomogram) {
        this.pipeline = pipeline;
        this.selection = selection;
        this.tomogram = tomogram;
        subject = selection.subject();
        image = tomogram.image();
        grid = tomogram.raySet().grid();
        page = new StudyPage(pipeline, grid);
    }

    /**
     * Writes the files, once, and returns the study in words.
     *
     * @param pWaves the image of 1/Qp that goes with a study of 1/Qs
     */
    public StudySummary write(Path directory, @Nullable Image pWaves) throws IOException {
        ImageReport report = new ImageReport(pipeline.volcano().frame(), tomogram);
        boolean change = tomogram.raySet().isDifference();
        Quantity model =
                Quantity.inverseQ(change ? "inverse_q_change" : "inverse_q", subject.quantity(), image.inverseQ());
        Quantity rays = Quantity.rays("rays", "Rays", tomogram.coverage().rays());
        Quantity sigma = Quantity.inverseQ("sigma", "Jackknife error", image.sigma());
        Quantity lengths = new Quantity(
                "path_km", "Path length, km", "km", 3, tomogram.coverage().lengthsKm());
        MonteCarlo test = tomogram.monteCarlo();
        Quantity near = new Quantity(
                "randomness", "Probability of randomness", "1", 4, test == null ? Quantity.none(grid) : test.near());
        Quantity pValue =
                new Quantity("p_value", "p-value", "1", 6, test == null ? Quantity.none(grid) : test.beyond());
        quantities.addAll(List.of(
                rays,
                change ? Quantity.inverseQ("inverse_q", "1/Q", Quantity.none(grid)) : model,
                change ? model : Quantity.inverseQ("inverse_q_change", "Change in 1/Q", Quantity.none(grid)),
                sigma,
                lengths));
        if (test != null) {
            quantities.addAll(List.of(near, pValue));
        }

        page.heading("The model")
                .map(
                        model,
                        report.colours(),
                        0.005,
                        "Damping spreads anomalies and lowers their peaks. Read a feature only where the tests below return one of its size.");
        addRatio(pWaves);
        if (tomogram.raySet().relativeRays() > 0) {
            cautions.add(
                    "Distant paths are relative, and measured at lower frequencies. The model takes Q to be the same at both, and puts into the grid what differs between their paths outside it.");
        }
        addTemperature();
        tomogram.checkerboards().forEach(this::addColumns);
        report.addFit(page.heading("Background and damping"));
        report.addResolution(page.heading("Resolution"), subject.quantity(), rays);
        page.coverage(lengths, "Summed over the rays through each cell.");
        report.addUncertainty(page.heading("Uncertainty"), sigma, pValue);
        if (test != null) {
            page.map(
                    near,
                    StudyPage.Colours.FROM_ZERO,
                    1e-4,
                    "The share of those inversions that land within one jackknife error of the data’s value (Rodd 2016).");
        }
        report.addTerms(page);

        StudySummary summary = ImageSummary.of(
                tomogram,
                List.of(
                        new StudySummary.Line("Study", subject.quantity() + ", " + selection.span()),
                        new StudySummary.Line("Data", selection.account())),
                cautions);
        report.writeTables(directory);
        ModelFiles.write(directory, pipeline.volcano(), quantities);
        page.write(
                directory,
                "attenuation tomography",
                summary,
                tomogram.raySet().paths().stream()
                        .map(MeasuredPath::source)
                        .distinct()
                        .toList(),
                "Made by qwatch after Rodd (2016). Depths are km below sea level, and errors one standard deviation."
                        + " A higher 1/Q means more attenuation, by absorption or by scattering. model.csv and model.nc hold every value.");
        return summary;
    }

    private void addRatio(@Nullable Image pWaves) {
        if (pWaves != null) {
            Quantity ratio = new Quantity(
                    "qp_over_qs",
                    "Qp/Qs",
                    "1",
                    2,
                    Quantity.where(
                            grid,
                            cell -> image.isClear(cell) && pWaves.isClear(cell),
                            cell -> image.inverseQ()[cell] / pWaves.inverseQ()[cell]));
            quantities.add(ratio);
            page.map(
                    ratio,
                    StudyPage.Colours.FROM_ZERO,
                    1,
                    "Where both 1/Qp and 1/Qs are resolved, and above twice their errors.");
        } else if (subject.phase() == Phase.S && subject.reference() == null) {
            cautions.add("There is no Qp/Qs, because the P paths are too few.");
        }
    }

    private void addTemperature() {
        RockLaw rock = subject.rock();
        if (rock == null) {
            return;
        }
        double centreHz = selection.centreHz();
        Quantity temperature = new Quantity(
                "indicative_temperature_c",
                "Indicative temperature, if all loss is heat in " + Cells.name(rock),
                "degC",
                0,
                Quantity.where(grid, image::isClear, cell -> rock.celsius(image.inverseQ()[cell], centreHz)));
        quantities.add(temperature);
        page.map(
                temperature,
                StudyPage.Colours.RANGE,
                1,
                "In °C, where 1/Q is above twice its error. See the caution at the top.");
        cautions.add("Temperatures are indicative only. They take all loss as heat in " + Cells.name(rock) + " at "
                + StudySummary.plain(centreHz)
                + " Hz, by a laboratory law for mantle rock (Rodd 2016, equation 4.10)."
                + " Scattering, cracks, fluids and melt also raise 1/Q, so cold fractured rock reads as hot.");
    }

    private void addColumns(Checkerboard board) {
        String name = "checker_" + Math.round(1000 * board.sideKm()) + "m";
        String lead = StudySummary.plain(board.sideKm()) + " km checkerboard, ";
        quantities.add(Quantity.inverseQ(name + "_input", lead + "input", board.input()));
        quantities.add(Quantity.inverseQ(name + "_clean", lead + "without noise", board.clean()));
        quantities.add(Quantity.inverseQ(name + "_noisy", lead + "with noise", board.noisy()));
    }
}
