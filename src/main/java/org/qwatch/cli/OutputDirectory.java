package org.qwatch.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.qwatch.format.text.InputException;

/** The directory that {@code --out} names. */
final class OutputDirectory {
    private OutputDirectory() {}

    /** Refuses a directory that is an input, or where a file of one of the names is. */
    static void spare(Path directory, List<String> names, List<Path> inputs) throws IOException {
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
