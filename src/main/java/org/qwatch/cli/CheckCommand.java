package org.qwatch.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.qwatch.format.archive.WaveformSummary;
import org.qwatch.format.config.Setup;
import org.qwatch.format.text.InputException;
import org.qwatch.view.check.ConfigReview;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "check", description = "Says what is wrong with a configuration before it runs.")
final class CheckCommand implements Callable<Integer> {
    @Mixin
    private ConfigOptions options;

    @Parameters(
            index = "1..*",
            paramLabel = "PATH",
            description = "A sample of waveform files or folders, whose channels are compared with the metadata.")
    private List<Path> waveforms = new ArrayList<>();

    @Spec
    private CommandSpec spec;

    @Override
    public Integer call() throws IOException {
        ConfigReview review = new ConfigReview(new Setup(options.file(), options.config()), Instant.now());
        Set<String> warnings = new LinkedHashSet<>();
        for (Path path : waveforms) {
            for (Path file : waveformFiles(path)) {
                try {
                    WaveformSummary.of(file, warnings::add)
                            .forEach(found -> review.channel(
                                    found.channel(), found.firstSampleUs(), found.endUs(), found.rateHz()));
                } catch (InputException e) {
                    warnings.add(String.valueOf(e.getMessage()));
                }
            }
        }
        warnings.addAll(review.warnings());
        PrintWriter out = spec.commandLine().getOut();
        review.facts().forEach(out::println);
        warnings.forEach(warning -> out.println("Warning: " + warning));
        out.println(options.file() + " can be used, with " + warnings.size()
                + (warnings.size() == 1 ? " warning" : " warnings"));
        out.flush();
        return 0;
    }

    private static List<Path> waveformFiles(Path path) throws IOException {
        if (!Files.exists(path)) {
            throw new InputException(path + ": no such file or folder; check the path");
        }
        try (Stream<Path> files = Files.walk(path, FileVisitOption.FOLLOW_LINKS)) {
            List<Path> found = files.filter(file -> Files.isRegularFile(file) && WaveformSummary.isWaveformFile(file))
                    .sorted()
                    .toList();
            if (found.isEmpty()) {
                throw new InputException(path + ": no miniSEED or SAC here; check the path");
            }
            return found;
        }
    }
}
