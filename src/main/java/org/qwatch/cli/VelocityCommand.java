package org.qwatch.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.catalog.CatalogFile;
import org.qwatch.format.config.Config;
import org.qwatch.format.config.WaveformSources;
import org.qwatch.format.fdsn.FileOrUrl;
import org.qwatch.format.fdsn.ServiceUrl;
import org.qwatch.format.text.InputException;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.event.Event;
import org.qwatch.model.network.Network;
import org.qwatch.stage.Pipeline;
import org.qwatch.study.noise.GroupVelocity;
import org.qwatch.study.velocity.Arrivals;
import org.qwatch.study.velocity.SurfaceWaves;
import org.qwatch.study.velocity.VelocityStudy;
import org.qwatch.study.velocity.VelocityTables;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "velocity",
        sortOptions = false,
        description = "Inverts picks for Vp and Vs in three dimensions, station corrections and hypocentres.")
final class VelocityCommand implements Callable<Integer> {
    @Mixin
    private ConfigOptions config;

    @Parameters(
            index = "1",
            paramLabel = "CATALOG",
            description = "A file, folder or FDSN event URL with events and their picks.")
    private FileOrUrl catalog;

    @Mixin
    private Output output;

    @Option(
            names = "--dispersion",
            paramLabel = "FILE",
            description = "A dispersion.csv from 'noise', to invert together with the picks.")
    private @Nullable Path dispersion;

    @Mixin
    private SpanOptions span;

    @Option(
            names = "--damping",
            paramLabel = "SECONDS",
            description = "Larger holds the model nearer 1-D. Default: by cross-validation.")
    private @Nullable Double dampingS;

    @Option(
            names = "--smoothing-km",
            paramLabel = "KM",
            description = "Shorter features are smoothed away. Default: one cell.")
    private @Nullable Double smoothingKm;

    @Option(
            names = "--iterations",
            paramLabel = "N",
            description = "Of tracing, solving and relocating in 3-D. Default: 5.")
    private int iterations = 5;

    @Option(
            names = "--checker-km",
            split = ",",
            paramLabel = "KM",
            description = "The side of the cubes in each test. Default: 3 and 6 cells.")
    private List<Double> checkersKm = new ArrayList<>();

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "Chooses the held-out picks and the tests' noise. Default: 1.")
    private long seed = 1;

    @Override
    public Integer call() throws IOException, InterruptedException {
        WaveformSources times = span.sources(List.of(), catalog instanceof ServiceUrl);
        Pipeline pipeline = config.pipeline();
        Volcano volcano = pipeline.volcano();
        Network network = pipeline.network().get();
        VelocityStudy.Settings settings = settings(volcano.grid().cellKm());
        SurfaceWaves waves = new SurfaceWaves(
                dispersion == null ? List.of() : GroupVelocity.read(dispersion, network, volcano.frame()),
                volcano.grid());
        if (dispersion != null && waves.paths().isEmpty()) {
            throw new InputException(dispersion + ": every path leaves the grid; raise grid.half-width-km");
        }
        List<Event> events = CatalogInput.read(catalog, pipeline, times.fromUs(), times.toUs(), output::warn);
        Arrivals arrivals = new Arrivals(catalog.toString(), underOwnIds(events), network, volcano, seed);
        output.spare(VelocityTables.LIKE_INPUTS, inputs());
        Path out = output.create();
        output.print(new VelocityStudy(volcano, arrivals, waves, settings)
                .write(out, pipeline, output.progress("velocity")::show));
        return 0;
    }

    /** Gives events back the ids of their file, where those tell them apart, so that results can be joined to it. */
    private List<Event> underOwnIds(List<Event> events) {
        if (!(catalog instanceof FileOrUrl.Local local)) {
            return events;
        }
        record Origin(long timeUs, Location place) {}
        Map<Origin, Event> own = new HashMap<>();
        CatalogFile.entries(local.path(), repeated -> {})
                .forEach(each -> own.putIfAbsent(new Origin(each.originUs(), each.location()), each));
        List<Event> listed = events.stream()
                .map(each -> own.getOrDefault(new Origin(each.originUs(), each.location()), each))
                .toList();
        return listed.stream().map(Event::id).distinct().count() == events.size() ? listed : events;
    }

    private List<Path> inputs() {
        Config.Velocity velocity = config.config().velocity();
        List<Path> inputs = new ArrayList<>(List.of(velocity.file()));
        if (velocity.corrections() != null) {
            inputs.add(velocity.corrections());
        }
        inputs.addAll(FileOrUrl.paths(List.of(catalog)));
        return inputs;
    }

    private VelocityStudy.Settings settings(double cellKm) {
        double lengthKm = smoothingKm == null ? cellKm : smoothingKm;
        OptionRange.between("--iterations", iterations, 1, 50);
        OptionRange.between("--smoothing-km", lengthKm, cellKm / 10, 20 * cellKm);
        if (dampingS != null) {
            OptionRange.between("--damping", dampingS, 0.001, 1000);
        }
        checkersKm.forEach(km -> OptionRange.between("--checker-km", km, cellKm, 1000));
        return new VelocityStudy.Settings(
                iterations,
                dampingS,
                lengthKm,
                checkersKm.isEmpty() ? List.of(3 * cellKm, 6 * cellKm) : List.copyOf(checkersKm),
                seed);
    }
}
