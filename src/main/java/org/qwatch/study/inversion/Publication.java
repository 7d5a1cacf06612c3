package org.qwatch.study.inversion;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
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

    /** Writes the files. The subject follows the volcano's name in the title. */
    public static void write(
            Path directory, Pipeline pipeline, String subject, Study study, List<Quantity> quantities, Digest digest)
            throws IOException {
        Volcano volcano = pipeline.volcano();
        StudyTables tables = new StudyTables(volcano.frame(), study);
        tables.write(directory, quantities);
        NetCdf.write(directory.resolve("model.nc"), volcano, quantities);
        int[] crossed = IntStream.range(0, volcano.grid().cells())
                .filter(cell -> study.sampling().rays()[cell] > 0)
                .toArray();
        Image image = study.image();
        Data data = new Data(
                volcano.name() + ": " + subject,
                digest,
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
    }

    private static Shown shown(Quantity quantity, int[] cells) {
        float[] values = new float[cells.length];
        for (int i = 0; i < cells.length; i++) {
            values[i] = (float) quantity.values()[cells[i]];
        }
        return new Shown(quantity.name(), quantity.label(), values);
    }
}
