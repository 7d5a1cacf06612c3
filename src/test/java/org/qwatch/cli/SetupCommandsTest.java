package org.qwatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qwatch.Qwatch;
import org.qwatch.Samples;
import org.qwatch.SharedData;
import org.qwatch.format.catalog.CatalogFile;
import org.qwatch.format.config.ConfigReader;
import org.qwatch.format.config.Setup;
import org.qwatch.format.metadata.Inventory;
import org.qwatch.format.text.InputException;

class SetupCommandsTest {
    @TempDir
    Path folder;

    @Test
    void whatInitWritesPassesCheckAndIsNeverOverwritten() throws IOException {
        Path stations = Files.writeString(folder.resolve("my stations.csv"), Samples.STATIONS);
        Path config = folder.resolve("etc/qwatch.yaml");
        Qwatch.succeed("init", stations, "--out", config, "--name", "no: #1", "--seedlink", "127.0.0.1:18001");
        assertThat(Qwatch.succeed("check", config).out()).contains("no: #1: 6 stations", "Zone summit", "0 warnings");
        assertThat(Qwatch.run("init", stations, "--out", config).exit()).isEqualTo(2);
    }

    @Test
    void checkNamesUnseenZonesUnknownStreamsAndDoubtfulResponses() throws IOException {
        Files.writeString(folder.resolve("a.xml"), Samples.STATION_XML.replace("1e5", "1e8"));
        Path config = Samples.configuration(folder, """
                grid: {half-width-km: 20}
                zones:
                  - {name: far, latitude: 10.15, longitude: 20, radius-km: 1, top-km: 0, bottom-km: 2}
                  - {name: tiny, latitude: 10, longitude: 20, radius-km: 0.1, top-km: 3, bottom-km: 3.1}
                  - {name: seen, latitude: 10, longitude: 20, radius-km: 1.5, top-km: -2, bottom-km: 1}
                seedlink: [{host: 127.0.0.1, streams: ["XX.A.*.HH?", "XX.GONE.*.HH?"]}]
                """);
        assertThat(Qwatch.succeed("check", config, "--set", "stations.1=a.xml").out())
                .contains("cannot see zone far", "cannot see zone tiny", "Zone seen", "XX.GONE.*.HH? has no metadata")
                .contains(
                        "times its overall sensitivity", "zone tiny is 0.2 km wide, too small for rays", "5 warnings");
    }

    @Test
    void checkNoticesElevationsInKilometres() throws IOException {
        Path config = Samples.configuration(folder, "");
        Files.writeString(folder.resolve("stations.csv"), Samples.STATIONS.replaceAll("(?m),\\d+$", ",1.2"));
        assertThat(Qwatch.succeed("check", config).out()).contains("if the elevations are in km");
    }

    @Test
    void checkNamesRecordedChannelsThatHaveNoMetadata() throws IOException {
        Path set = SharedData.path("sthelens-2004");
        Path fewer = Files.write(
                folder.resolve("fewer.csv"),
                Files.readAllLines(set.resolve("stations.csv")).stream()
                        .filter(row -> !row.contains("JUN"))
                        .toList());
        assertThat(Qwatch.succeed(
                                "check",
                                set.resolve("qwatch.yaml"),
                                set.resolve("waveforms"),
                                "--set",
                                "stations=" + fewer)
                        .out())
                .containsPattern("UW.JUN.\\S+ has no metadata");
    }

    @Test
    void inspectPrintsResponsesAndKeepsNamesFromBecomingFormulas() throws IOException {
        Path file = Files.writeString(folder.resolve("a"), Samples.STATION_XML.replace("\"XX\"", "\"=X\""));
        assertThat(Qwatch.succeed("inspect", file, "--csv", "--frequencies", "10")
                        .out()
                        .lines())
                .containsExactly(
                        "file,channel,start,frequency_hz,counts_per_m_s",
                        file + ",'=X.A..HHZ,2020-01-01T00:00:00.000000Z,10,1.00000e+05");
    }

    @Test
    void everySampleFileIsReadOrRefusedWithItsCause() throws IOException {
        try (Stream<Path> files = Files.walk(SharedData.path("formats"))) {
            assertThat(files.filter(Files::isRegularFile)).isNotEmpty().allSatisfy(file -> {
                Qwatch result = Qwatch.run("inspect", "--csv", file);
                assertThat(result.exit()).as("%s %s", file, result.err()).isIn(0, 2);
                assertThat(result.exit() == 0 ? result.out() : result.err()).contains(file.toString());
            });
        }
    }

    /** Any other exception than the one for bad input would be exit 1 with a stack trace. */
    @ParameterizedTest
    @ValueSource(strings = {"qwatch.yaml", "stations.csv", "velocity.csv", "a.xml", "catalog.xml"})
    void damagedBytesAreReadOrRefusedInOneLine(String name) throws IOException {
        Path config = Samples.configuration(folder, "monitor: {baseline: {from: 2020-01-01, to: 2020-02-01}}\n");
        Files.writeString(folder.resolve("a.xml"), Samples.STATION_XML);
        Files.writeString(folder.resolve("catalog.xml"), Samples.CATALOGUE);
        Path file = folder.resolve(name);
        byte[] sound = Files.readAllBytes(file);
        SplittableRandom random = new SplittableRandom(name.hashCode());
        int refused = 0;
        for (int trial = 0; trial < 400; trial++) {
            byte[] bytes = Arrays.copyOf(sound, trial % 10 == 0 ? 1 + random.nextInt(sound.length) : sound.length);
            for (int hit = random.nextInt(3); hit >= 0; hit--) {
                bytes[random.nextInt(bytes.length)] =
                        random.nextBoolean() ? (byte) random.nextInt(256) : sound[random.nextInt(sound.length)];
            }
            Files.write(file, bytes);
            try {
                switch (name) {
                    case "catalog.xml" -> CatalogFile.read(file, warning -> {});
                    case "a.xml" -> Inventory.read(List.of(file));
                    default -> new Setup(config, ConfigReader.read(config, List.of()));
                }
            } catch (InputException e) {
                assertThat(e.getMessage()).contains(folder.toString());
                refused++;
            }
        }
        assertThat(refused).isPositive();
    }
}
