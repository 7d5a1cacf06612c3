package org.qwatch.study.tomography;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.report.Document;
import org.qwatch.format.report.Json;
import org.qwatch.format.report.Scene;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Volcano;
import org.qwatch.stage.Pipeline;

/** Writes everything that a study leaves: its tables, model.nc and report.html. */
public final class Publication {
    /** A quantity in the cells that the report lists. */
    record Shown(String name, String label, float[] values) {}

    record MonitorView(String name, double sideKm) {}

    /** What {@code page/study/} draws. */
    record Data(
            String title,
            Digest digest,
            Scene scene,
            List<Point> events,
            int[] cells,
            List<Shown> quantities,
            List<MonitorView> boards,
            List<StudyTables.Layer> layers,
            List<StudyTables.Recovery> recoveries,
            List<StudyTables.PlacedSpike> spikes,
            List<Background.Trial> search,
            LCurve curve,
            double dampingS,
            List<Image.Term> terms) {}

    private Publication() {}

    /**
     * Writes the files, and returns the study in words.
     *
     * @param pWaves the image of 1/Qp that goes with a study of 1/Qs
     */
    public static Digest write(
            Path directory, Pipeline pipeline, Selection selection, Study study, @Nullable Image pWaves)
            throws IOException {
        Volcano volcano = pipeline.volcano();
        List<Quantity> quantities = Quantity.of(selection, study, pWaves);
        StudyTables tables = new StudyTables(volcano.frame(), study);
        tables.write(directory, quantities);
        NetCdf.write(directory.resolve("model.nc"), volcano, quantities);
        int[] crossed = IntStream.range(0, volcano.grid().cells())
                .filter(cell -> study.sampling().rays()[cell] > 0)
                .toArray();
        Image image = study.image();
        Data data = new Data(
                volcano.name() + ": attenuation tomography",
                Digest.of(selection, study, pWaves != null),
                Scene.of(pipeline),
                study.survey().paths().stream()
                        .map(MeasuredPath::source)
                        .distinct()
                        .toList(),
                crossed,
                quantities.stream().map(each -> shown(each, crossed)).toList(),
                study.checkerboards().stream()
                        .map(board -> new MonitorView(Quantity.name(board), board.sideKm()))
                        .toList(),
                tables.layers(),
                tables.recoveries(),
                tables.spikes(),
                image.search(),
                image.curve(),
                image.fit().dampingS(),
                image.terms());
        Files.writeString(
                directory.resolve("report.html"),
                Document.html(
                        data.title(),
                        "study/body.html",
                        List.of("study/maps.js", "study/fit.js", "study/main.js"),
                        new Json(volcano.frame()).write(data)));
        return data.digest();
    }

    private static Shown shown(Quantity quantity, int[] cells) {
        float[] values = new float[cells.length];
        for (int i = 0; i < cells.length; i++) {
            values[i] = (float) quantity.values()[cells[i]];
        }
        return new Shown(quantity.name(), quantity.label(), values);
    }
}
