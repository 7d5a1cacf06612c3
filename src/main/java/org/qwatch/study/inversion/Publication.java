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
    record MonitorView(String name, double sideKm) {}

    /** What {@code page/study/} draws. */
    record Data(
            String title,
            Digest digest,
            Scene scene,
            List<Point> events,
            int[] cells,
            List<Quantity.Shown> quantities,
            List<MonitorView> boards,
            List<StudyTables.Layer> layers,
            List<Checkerboard.Recovery> recoveries,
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
        tables.write(directory);
        ModelFiles.write(directory, volcano, quantities);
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
                quantities.stream().map(each -> each.shown(crossed)).toList(),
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
                        List.of("study/atlas.js", "study/maps.js", "study/fit.js", "study/main.js"),
                        new Json(volcano.frame()).write(data)));
    }
}
