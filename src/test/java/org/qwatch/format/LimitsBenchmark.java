package org.qwatch.format;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.qwatch.cli.Main;
import org.qwatch.live.Jvm;

/** Times the refusal of inputs of 300 MB, from the start of a JVM with a heap of 256 MB. */
class LimitsBenchmark {
    @ParameterizedTest
    @EnumSource
    void refusal(Oversized input, @TempDir Path folder) throws Exception {
        List<String> arguments = input.write(folder, 300);
        Path log = folder.resolve("log");
        long began = System.nanoTime();
        try (Jvm jvm = new Jvm(log, List.of("-Xmx256m"), Main.class, arguments)) {
            int exit = jvm.process().waitFor();
            System.out.printf("%s: refused in %.1f s%n", input, (System.nanoTime() - began) / 1e9);
            input.assertRefusal(exit, Files.readString(log));
        }
    }
}
