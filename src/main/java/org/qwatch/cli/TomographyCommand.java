package org.qwatch.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.text.InputException;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Volcano;
import org.qwatch.stage.Pipeline;
import org.qwatch.study.distant.StoredRelatives;
import org.qwatch.study.inversion.Image;
import org.qwatch.study.inversion.InversionSettings;
import org.qwatch.study.inversion.RaySet;
import org.qwatch.study.inversion.RelativePath;
import org.qwatch.study.inversion.ResolutionSettings;
import org.qwatch.study.inversion.Tomogram;
import org.qwatch.study.tomography.PathSelection;
import org.qwatch.study.tomography.RockLaw;
import org.qwatch.study.tomography.StoredPaths;
import org.qwatch.study.tomography.StudyTarget;
import org.qwatch.study.tomography.TimeSpan;
import org.qwatch.study.tomography.TomographyReport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "tomography",
        sortOptions = false,
        description = "Inverts stored t* for 1/Q in three dimensions, and tests the resolution and the errors.")
final class TomographyCommand implements Callable<Integer> {
    /** Rodd's (2016) squares of 0.001 and 0.05, and her number of draws. */
    private static final double CHECKER_CONTRAST = 0.049;

    private static final int DRAWS = 10_000;

    @Mixin
    private ConfigOptions config;

    @Parameters(index = "1", paramLabel = "RESULTS_DIR", description = "Holds events.csv and tstar.csv.")
    private Path results;

    @Mixin
    private Output output;

    @Option(names = "--phase", paramLabel = "P|S", description = "S gives 1/Qs and Qp/Qs. Default: P.")
    private Phase phase = Phase.P;

    @Option(
            names = "--period",
            paramLabel = "FROM..TO",
            description = "Origin times to use. Either end may be left out.")
    private @Nullable String period;

    @Option(
            names = "--reference",
            paramLabel = "FROM..TO",
            description = "Images the change from this period to --period.")
    private @Nullable String reference;

    @Option(
            names = "--weights",
            paramLabel = "sigma|misfit",
            description = "From each fit's error, or from its misfit and SNR. Default: sigma.")
    private StoredPaths.Weights weights = StoredPaths.Weights.SIGMA;

    @Option(
            names = "--temperature",
            paramLabel = "peridotite|dunite",
            description = "Adds an indicative temperature, by that rock's law.")
    private @Nullable RockLaw rock;

    @Option(
            names = "--distant",
            paramLabel = "DIR",
            description = "Adds the relative t* that 'qwatch distant' wrote there.")
    private @Nullable Path distant;

    @Option(
            names = "--like-km",
            paramLabel = "KM",
            description =
                    "Rays to one station from a cube of this side are averaged. Default: one cell, or two for a change.")
    private @Nullable Double likeKm;

    @Option(names = "--station-terms", description = "Solves for a t* of each station's site.")
    private boolean stationTerms;

    @Option(names = "--event-terms", description = "Solves for a t* of each event's source.")
    private boolean eventTerms;

    @Mixin
    private TomographyOptions options;

    @Override
    public Integer call() throws IOException {
        StudyTarget subject = subject();
        Pipeline pipeline = config.pipeline();
        Volcano volcano = pipeline.volcano();
        double cubeKm = likeKm == null
                ? (reference != null ? 2 : 1) * volcano.grid().cellKm()
                : OptionRange.between("--like-km", likeKm, 0.001, 100);
        InversionSettings method = options.method(volcano.grid(), cubeKm, stationTerms, eventTerms);
        ResolutionSettings tests = options.tests(volcano, CHECKER_CONTRAST, DRAWS);
        StoredPaths stored = new StoredPaths(results, pipeline.network().get(), volcano.frame(), weights);
        Path out = output.directory();
        if (Files.exists(out) && Files.isSameFile(out, results)) {
            throw new InputException(
                    out
                            + " holds the results, whose model.csv and report.html would be lost; give --out another directory");
        }
        List<RelativePath> relative = distant == null
                ? List.of()
                : StoredRelatives.read(distant, volcano, pipeline.network().get(), phase);
        PathSelection selection = new PathSelection(stored, relative, volcano, subject, method);
        RaySet raySet = selection.raySet();
        output.create();
        Image pWaves = selection.companion().map(p -> Image.of(p, tests)).orElse(null);
        Tomogram tomogram = Tomogram.run(raySet, tests, output.progress("tomography")::show);
        output.print(new TomographyReport(pipeline, selection, tomogram).write(out, pWaves));
        return 0;
    }

    private StudyTarget subject() {
        TimeSpan later = period == null ? TimeSpan.ALL : parse("--period", period);
        TimeSpan earlier = reference == null ? null : parse("--reference", reference);
        if (earlier != null && earlier.overlaps(later)) {
            throw new InputException(
                    "--reference overlaps the period that it is compared with; give a --period outside it");
        }
        if (earlier != null && rock != null) {
            throw new InputException(
                    "--temperature needs 1/Q itself, not a change; leave out one of it and --reference");
        }
        if (earlier != null && distant != null) {
            throw new InputException("--distant is too coarse for a change; leave out one of it and --reference");
        }
        return new StudyTarget(phase, later, earlier, rock);
    }

    private static TimeSpan parse(String option, String text) {
        try {
            return TimeSpan.parse(text);
        } catch (IllegalArgumentException e) {
            throw new InputException(option + " " + text + ": " + e.getMessage(), e);
        }
    }
}
