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
import org.qwatch.study.inversion.Digest;
import org.qwatch.study.inversion.Image;
import org.qwatch.study.inversion.Publication;
import org.qwatch.study.inversion.Quantity;
import org.qwatch.study.inversion.Study;

/** Publishes a tomography, with what it adds to any study: Qp/Qs, a temperature, and the cautions that go with them. */
public final class Tomogram {
    private Tomogram() {}

    /**
     * Writes the files, and returns the study in words.
     *
     * @param pWaves the image of 1/Qp that goes with a study of 1/Qs
     */
    public static Digest write(
            Path directory, Pipeline pipeline, Selection selection, Study study, @Nullable Image pWaves)
            throws IOException {
        Subject subject = selection.subject();
        Image image = study.image();
        Grid grid = study.survey().grid();
        List<Quantity> own = new ArrayList<>();
        List<String> cautions = new ArrayList<>();
        if (pWaves != null) {
            own.add(new Quantity(
                    "qp_over_qs",
                    "Qp/Qs",
                    "1",
                    2,
                    Quantity.where(
                            grid,
                            cell -> image.isClear(cell) && pWaves.isClear(cell),
                            cell -> image.inverseQ()[cell] / pWaves.inverseQ()[cell])));
        } else if (subject.phase() == Phase.S && subject.reference() == null) {
            cautions.add("There is no Qp/Qs, because the P paths are too few.");
        }
        if (study.survey().relativeRays() > 0) {
            cautions.add(
                    "Distant paths are relative, and measured at lower frequencies. The model takes Q to be the same at both, and puts into the grid what differs between their paths outside it.");
        }
        Rock rock = subject.rock();
        if (rock != null) {
            double centreHz = selection.centreHz();
            own.add(new Quantity(
                    "indicative_temperature_c",
                    "Indicative temperature, if all loss is heat in " + Cells.name(rock),
                    "degC",
                    0,
                    Quantity.where(grid, image::isClear, cell -> rock.celsius(image.inverseQ()[cell], centreHz))));
            cautions.add("Temperatures are indicative only. They take all loss as heat in " + Cells.name(rock) + " at "
                    + Digest.plain(centreHz)
                    + " Hz, by a laboratory law for mantle rock (Rodd 2016, equation 4.10)."
                    + " Scattering, cracks, fluids and melt also raise 1/Q, so cold fractured rock reads as hot.");
        }
        Digest digest = Digest.of(
                study,
                List.of(
                        new Digest.Line("Study", subject.quantity() + ", " + selection.span()),
                        new Digest.Line("Data", selection.account())),
                cautions);
        Publication.write(
                directory,
                pipeline,
                "attenuation tomography",
                study,
                Quantity.of(study, subject.quantity(), own),
                digest);
        return digest;
    }
}
