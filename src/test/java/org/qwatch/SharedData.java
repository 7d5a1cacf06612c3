package org.qwatch;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** The real records, which lie beside the checkout. Tests that need them are skipped where they are absent. */
public final class SharedData {
    private SharedData() {}

    public static Path path(String relative) {
        Path path = Path.of("..", "shared", "data").resolve(relative);
        assumeTrue(Files.exists(path), "skipped: " + path + " is absent");
        return path;
    }
}
