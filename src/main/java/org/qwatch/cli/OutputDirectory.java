package org.qwatch.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.qwatch.format.text.InputException;

/** The directory that {@code --out} names. */
final class OutputDirectory {
    private OutputDirectory() {}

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
