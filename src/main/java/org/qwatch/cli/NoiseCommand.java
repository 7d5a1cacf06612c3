package org.qwatch.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.admission.Admission;
import org.qwatch.format.archive.Archive;
import org.qwatch.format.text.InputException;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.network.Network;
import org.qwatch.model.waveform.Trace;
import org.qwatch.replay.ArchivePieces;
import org.qwatch.replay.Replay;
import org.qwatch.stage.Pipeline;
import org.qwatch.study.noise.Correlation;
import org.qwatch.study.noise.Correlator;
import org.qwatch.study.noise.DispersionRange;
import org.qwatch.study.noise.NoiseStudy;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "noise",
        sortOptions = false,
        description = "Correlates ambient noise, measures Rayleigh group velocity, and inverts it for Vs.")
final class NoiseCommand implements Callable<Integer> {
    @Mixin
    private ConfigOptions config;

    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "PATH",
            description = "Continuous records in files or folders, or a pairs.csv of finished correlations.")
    private List<Path> inputs;

    @Option(names = "--periods", required = true, split = ",", paramLabel = "T", description = "In seconds.")
    private List<Double> periodsS;

    @Mixin
    private Output output;

    @Option(
            names = "--slowest-km-s",
            paramLabel = "U",
            description = "The least group velocity. Default: 0.3 of the model's Vs at the surface.")
    private @Nullable Double slowestKmS;

    @Option(
            names = "--fastest-km-s",
            paramLabel = "U",
            description = "The greatest. Default: 1.3 times its Vs at the depth that the waves reach.")
    private @Nullable Double fastestKmS;

    @Override
    public Integer call() throws IOException {
        Pipeline pipeline = config.pipeline();
        Network network = pipeline.network().get();
        DispersionRange search = search(pipeline.volcano(), network);
        NoiseStudy study = new NoiseStudy(pipeline, search);
        List<Path> records = new ArrayList<>();
        for (Path input : inputs) {
            Path table = Files.isDirectory(input) ? input.resolve("pairs.csv") : input;
            if (Correlation.lists(table)) {
                Correlation.read(table, network, pipeline.volcano().frame(), output::warn, study::measure);
            } else {
                records.add(input);
            }
        }
        if (!records.isEmpty()) {
            correlate(records, pipeline, search).forEach(study::measure);
        } else if (study.pairs() == 0) {
            throw new InputException(
                    inputs.get(0) + ": no rows under the header; list station_a, station_b and file for each pair");
        }
        output.print(study.write(output.create()));
        return 0;
    }

    private List<Correlation> correlate(List<Path> records, Pipeline pipeline, DispersionRange search) {
        Network network = pipeline.network().get();
        Correlator correlator = new Correlator(network, pipeline.volcano().frame(), search);
        Admission admission = new Admission(
                pipeline.network(),
                config.config().waveforms(),
                (channel, rateHz) -> channel.isSeismic(),
                output::warn);
        try (Archive archive = Archive.open(records, output::warn)) {
            output.create();
            ArchivePieces pieces = new ArchivePieces(
                    archive,
                    admission,
                    channel -> channel.component() == 'Z' && !channel.isAccelerometer(),
                    output::warn,
                    output.progress("noise"));
            while (pieces.hasNext()) {
                Replay.Piece piece = pieces.next();
                Trace trace = piece.trace().get();
                if (trace != null) {
                    correlator.add(piece.channel(), trace);
                }
            }
        }
        List<Correlation> correlations = correlator.finish();
        if (correlations.isEmpty()) {
            throw new InputException(
                    records.get(0) + ": no two known stations share a window of " + correlator.windowS()
                            + " s on verticals sampled for these periods; give longer continuous records, or other --periods");
        }
        return correlations;
    }

    private DispersionRange search(Volcano volcano, Network network) {
        periodsS.forEach(periodS -> OptionRange.between("--periods", periodS, 0.02, 300));
        DispersionRange usual = DispersionRange.around(
                volcano, network, periodsS.stream().distinct().sorted().toList());
        double slowest = slowestKmS == null ? usual.slowestKmS() : slowestKmS;
        double fastest = fastestKmS == null ? usual.fastestKmS() : fastestKmS;
        OptionRange.between("--slowest-km-s", slowest, 0.01, 6);
        OptionRange.between("--fastest-km-s", fastest, slowest, 15);
        return new DispersionRange(usual.periodsS(), slowest, fastest);
    }
}
