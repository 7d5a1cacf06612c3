package org.qwatch.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.qwatch.format.text.InputException;
import org.qwatch.replay.ProgressBar;
import org.qwatch.study.report.StudySummary;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Where a batch command's results go: the directory that {@code --out} names, and the terminal. */
final class Output {

    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Option(names = "--out", required = true, paramLabel = "DIR", description = "Where the results go.")
    private Path directory;

    /** Returns the directory, which need not exist yet. */
    Path directory() {
        return directory;
    }

    /** Makes the directory and returns it. Commands call this once their input is known to be usable. */
    Path create() {
        create(directory);
        return directory;
    }

    PrintWriter results() {
        return spec.commandLine().getOut();
    }

    void print(StudySummary summary) {
        summary.print(results(), directory);
    }

    void warn(String warning) {
        spec.commandLine().getErr().println("warning: " + warning);
    }

    ProgressBar progress(String label) {
        return new ProgressBar(spec.commandLine().getErr(), label);
    }

    /** Refuses a directory that is an input, or where a file of one of the names is. */
    void spare(List<String> names, List<Path> inputs) throws IOException {
        for (Path written : Stream.concat(Stream.of(directory), names.stream().map(directory::resolve))
                .toList()) {
            for (Path input : inputs) {
                if (Files.exists(written) && Files.exists(input) && Files.isSameFile(written, input)) {
                    throw new InputException(
                            input + " is an input, and would be written over; give --out another directory");
                }
            }
        }
    }

    static void create(Path directory) {
        try {
            Files.createDirectories(directory);
        } catch (IOException refused) {
            throw new InputException(
                    directory
                            + " cannot be made a directory; give --out a path that is not a file and that you may write to",
                    refused);
        }
        if (!Files.isWritable(directory)) {
            throw new InputException(directory + " is not writable; give --out another directory");
        }
    }
}
