package org.qwatch.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.qwatch.format.admission.Admission;
import org.qwatch.format.archive.Archive;
import org.qwatch.format.fdsn.FileOrUrl;
import org.qwatch.format.text.InputException;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.event.Event;
import org.qwatch.model.waveform.Time;
import org.qwatch.replay.ArchivePieces;
import org.qwatch.stage.Pipeline;
import org.qwatch.study.distant.ArrayMeasurer;
import org.qwatch.study.distant.DistantReport;
import org.qwatch.study.inversion.InversionSettings;
import org.qwatch.study.inversion.ResolutionSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "distant",
        sortOptions = false,
        description =
                "Measures relative delay and t* of teleseisms, regional earthquakes or shots, and inverts them for 1/Q and velocity.")
final class DistantCommand implements Callable<Integer> {
    /** About the largest contrast in 1/Q that is found in the mantle, and over whole kilometres of crust. */
    private static final double CHECKER_CONTRAST = 0.02;

    private static final int DRAWS = 500;

    @Mixin
    private ConfigOptions config;

    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "PATH",
            description = "miniSEED or SAC files, folders or SDS archives.")
    private List<Path> paths;

    @Option(
            names = "--catalog",
            required = true,
            paramLabel = "CATALOG",
            description = "A file or folder with the sources, and any picks.")
    private Path catalog;

    @Mixin
    private Output output;

    @Mixin
    private TomographyOptions options;

    @Override
    public Integer call() throws IOException, InterruptedException {
        Pipeline pipeline = config.pipeline();
        Volcano volcano = pipeline.volcano();
        InversionSettings method = options.method(volcano.grid(), volcano.grid().cellKm(), true, true);
        ResolutionSettings tests = options.tests(volcano, CHECKER_CONTRAST, DRAWS);
        if (Files.exists(output.directory().resolve("tstar.csv"))) {
            throw new InputException(output.directory()
                    + " holds a replay, whose model.csv and report.html would be lost; give --out another directory");
        }
        List<Event> events =
                CatalogInput.read(new FileOrUrl.Local(catalog), pipeline, Time.BEGINNING, Time.END, output::warn);
        ArrayMeasurer measurer = new ArrayMeasurer(volcano, pipeline.network().get(), events);
        Admission admission =
                new Admission(pipeline.network(), config.config().waveforms(), ArrayMeasurer::reads, output::warn);
        try (Archive archive = Archive.open(paths, output::warn)) {
            new ArchivePieces(archive, admission, channel -> true, output::warn, output.progress("measure"))
                    .forEachRemaining(
                            piece -> measurer.add(piece.channel(), piece.startUs(), piece.endUs(), piece.trace()));
        }
        if (admission.whyNoStation() != null) {
            throw new InputException(paths.get(0) + ": no station could be used; " + admission.whyNoStation());
        }
        measurer.finish(catalog.toString());
        Path out = output.create();
        output.print(new DistantReport(pipeline, measurer).write(out, method, tests, output.progress("invert")::show));
        return 0;
    }
}
