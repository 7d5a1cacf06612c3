package org.qwatch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.Qwatch;
import org.qwatch.format.miniseed.MiniSeedWriter;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Trace;

class ReplayCommandTest {
    @TempDir
    Path directory;

    private Path simulate() {
        Qwatch.succeed("simulate", "quiet", "--days", 1, "--out", directory.resolve("a volcano"));
        return directory.resolve("a volcano");
    }

    @Test
    void aSimulationReplaysToItsTruthAndItsOwnQuakeMlMeasuresTheSame() throws IOException {
        Path volcano = simulate();
        Qwatch first = Qwatch.succeed(
                "replay",
                volcano.resolve("qwatch.yaml"),
                volcano.resolve("waveforms"),
                "--out",
                directory.resolve("first"));
        Qwatch.succeed(
                "replay",
                volcano.resolve("qwatch.yaml"),
                volcano.resolve("waveforms"),
                "--catalog",
                directory.resolve("first/events.xml"),
                "--out",
                directory.resolve("second"));
        int events = Files.readAllLines(volcano.resolve("truth-events.csv")).size() - 1;

        assertThat(first.out())
                .contains("Events: " + events + " (" + events + " well located", "Zone caldera: unknown");
        assertThat(first.err()).contains("100%");
        assertThat(tstars(directory.resolve("second")))
                .hasSizeGreaterThan(15 * events)
                .containsExactly(tstars(directory.resolve("first")), within(0.001));
    }

    @Test
    void aCatalogueEventWithoutWaveformsIsCounted() throws IOException {
        Path volcano = simulate();
        Path config = volcano.resolve("qwatch.yaml");
        Qwatch.succeed("replay", config, volcano.resolve("waveforms"), "--out", directory);
        Path older = Files.writeString(
                directory.resolve("older.xml"),
                Files.readString(directory.resolve("events.xml")).replace(">2024-", ">2023-"));

        assertThat(Qwatch.succeed(
                                "replay", config, volcano.resolve("waveforms"), "--catalog", older, "--out", directory)
                        .err())
                .containsPattern("(\\d+) of the catalogue's \\1 events have no waveforms");
    }

    @Test
    void aRecordFrom1970DoesNotStartTheBaseline() throws IOException {
        Path volcano = simulate();
        Path config = volcano.resolve("qwatch.yaml");
        Path waveforms = volcano.resolve("waveforms");
        Qwatch.succeed("replay", config, waveforms, "--out", directory.resolve("clean"));
        Trace stray = new Trace(ChannelId.parse("SN.GS15.00.HHZ"), 0, 100, new double[100]);
        Files.write(
                waveforms.resolve("stray.mseed"),
                MiniSeedWriter.pack(stray, 512).get(0));
        Qwatch.succeed("replay", config, waveforms, "--out", directory.resolve("strayed"));

        for (String table : List.of("zones.csv", "events.csv")) {
            assertThat(directory.resolve("strayed").resolve(table))
                    .hasSameTextualContentAs(directory.resolve("clean").resolve(table));
        }
    }

    @Test
    void mistakesGetOneLine() throws IOException {
        Path volcano = simulate();
        Path config = volcano.resolve("qwatch.yaml");
        Map.of(
                        "nowhere does not exist", Qwatch.run("replay", config, "nowhere", "--out", directory),
                        "cannot be made a directory",
                                Qwatch.run("replay", config, volcano.resolve("waveforms"), "--out", config),
                        "--out", Qwatch.run("replay", config, volcano.resolve("waveforms")),
                        "choose one of quiet", Qwatch.run("simulate", "eruption", "--out", directory),
                        "--days is -1", Qwatch.run("simulate", "quiet", "--days", -1, "--out", directory))
                .forEach((words, result) -> {
                    assertThat(result.exit()).isEqualTo(2);
                    assertThat(result.err()).hasLineCount(1).contains(words);
                });
    }

    private static double[] tstars(Path results) throws IOException {
        return Files.readAllLines(results.resolve("tstar.csv")).stream()
                .filter(line -> line.contains(",accepted,"))
                .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[5]))
                .toArray();
    }
}
