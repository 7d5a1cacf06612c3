package org.qwatch.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.qwatch.SharedData;
import org.qwatch.live.Jvm;
import org.qwatch.numerics.Stats;

/**
 * Times whole runs of {@code ./qwatch replay}, from starting the JVM to its exit. Every run gets the same small heap, so one
 * that finishes shows that memory does not grow with the archive.
 */
class ReplayBenchmark {
    private static final Path ROOT = Path.of("target", "benchmark");
    private static final int RUNS = Integer.getInteger("runs", 3);

    @Test
    void usualSize() throws Exception {
        SharedData.path("sthelens-2004");
        time("swarm, 1 day", Archives.swarm(ROOT, 12));
        time("weiyuan-2019", SharedData.path("weiyuan-2019"));
        time("quiet, 10 stations, 1 day", Archives.quiet(ROOT, 10, 24));
        time("simulated, 200 events a day", Archives.simulated(ROOT, 200));
    }

    @Test
    void tenTimesTheSize() throws Exception {
        SharedData.path("sthelens-2004");
        time("swarm, 10 days", Archives.swarm(ROOT, 120));
        time("quiet, 10 stations, 10 days", Archives.quiet(ROOT, 10, 240));
        time("quiet, 100 stations, 1 day", Archives.quiet(ROOT, 100, 24));
        time("simulated, 2,000 events a day", Archives.simulated(ROOT, 2000));
    }

    private static void time(String name, Path archive) throws Exception {
        run(Jvm.LAUNCHER, "--version");
        double[] seconds = new double[RUNS];
        List<String> summary = List.of();
        for (int i = 0; i < RUNS; i++) {
            long started = System.nanoTime();
            summary = run(
                    Jvm.LAUNCHER,
                    "replay",
                    archive + "/qwatch.yaml",
                    archive + "/waveforms",
                    "--out",
                    ROOT.resolve("results").toString());
            seconds[i] = (System.nanoTime() - started) / 1e9;
        }
        double samples = Double.parseDouble(summary.get(0).split(" ", -1)[1]);
        System.out.printf(
                Locale.ROOT,
                "%-32s %6.0f M samples in %5.1f s: %5.1f M/s. %s%n",
                name,
                samples / 1e6,
                Stats.median(seconds),
                samples / 1e6 / Stats.median(seconds),
                summary.get(2));
    }

    private static List<String> run(String... command) throws Exception {
        ProcessBuilder builder = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD);
        builder.environment().put("JAVA_OPTS", "-Xms400m -Xmn200m -Xmx512m");
        Process process = builder.start();
        List<String> lines = process.inputReader(StandardCharsets.UTF_8).lines().toList();
        assertThat(process.waitFor()).as(String.join(" ", command)).isZero();
        return lines;
    }
}
