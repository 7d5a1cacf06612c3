package org.qwatch.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.Qwatch;
import org.qwatch.format.config.ConfigReader;
import org.qwatch.format.config.Setup;
import org.qwatch.simulate.Plan;
import org.qwatch.simulate.Scenario;
import org.qwatch.simulate.Simulation;
import org.qwatch.store.Codec;

/** What `run` refuses before it starts anything, and what it notices while it runs. */
class StartTest {
    @TempDir
    Path folder;

    private Path config;

    @BeforeEach
    void configure() throws IOException {
        config = new Simulation(Plan.of(Scenario.CLEAN, 1)).writeSetup(folder);
    }

    private void assertRefused(String cause, String... arguments) {
        Qwatch result = Qwatch.run(Stream.concat(Stream.of("run", config, "--set=http.port=0"), Stream.of(arguments))
                .toArray());
        assertThat(result.exit()).isEqualTo(2);
        assertThat(result.err()).contains(cause).hasLineCount(1);
    }

    @Test
    void aDataDirectoryInUseIsRefused() throws IOException {
        try (DataDirectory held = DataDirectory.open(folder.resolve("qwatch-data"))) {
            assertRefused("in use by another qwatch");
        }
    }

    @Test
    void aDataDirectoryOfANewerFormatIsRefusedUntouched() throws IOException {
        Path data = Files.createDirectory(folder.resolve("qwatch-data"));
        String identity = "format=" + (Codec.FORMAT_VERSION + 1) + "\ninstance=a\n";
        Path file = Files.writeString(data.resolve("qwatch.properties"), identity);
        assertRefused("has format " + (Codec.FORMAT_VERSION + 1));
        assertThat(data.toFile().list()).containsExactly("qwatch.properties");
        assertThat(file).hasContent(identity);
    }

    @Test
    void aBusyPortIsRefused() throws IOException {
        try (ServerSocket busy = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            assertRefused("port " + busy.getLocalPort(), "--set=http.port=" + busy.getLocalPort());
            assertRefused("kafka.port " + busy.getLocalPort(), "--set=kafka.port=" + busy.getLocalPort());
        }
    }

    @Test
    void rolesAndArchivesThatCannotWorkAreRefused() throws IOException {
        assertRefused("needs a broker", "--role", "process");
        assertRefused(
                "gone does not exist", "--backfill", folder.resolve("gone").toString());
        assertRefused(
                "no waveform samples",
                "--backfill",
                Files.createDirectory(folder.resolve("empty")).toString(),
                "--set=kafka.fsync=false");
        assertRefused(
                "QWATCH_TEST_UNSET is not set", "--set=kafka.properties.ssl.key.password=${env:QWATCH_TEST_UNSET}");
    }

    @Test
    void changedMetadataAreTakenUpAndUnreadableOnesAreNot() throws IOException {
        Setup setup = new Setup(config, ConfigReader.read(config, List.of()));
        MetadataWatch watch = new MetadataWatch(setup);
        Path file = folder.resolve("stations.xml");
        String xml = Files.readString(file);

        Files.writeString(file, xml.substring(0, xml.length() / 2));
        watch.look();
        watch.look();
        assertThat(watch.isCurrent()).isFalse();
        assertThat(setup.pipeline().network().get().station("SN.GS04")).isNotNull();

        Files.writeString(file, xml.replace("\"GS04\"", "\"NEW\""));
        watch.look();
        watch.look();
        assertThat(watch.isCurrent()).isTrue();
        assertThat(setup.pipeline().network().get().station("SN.NEW")).isNotNull();
    }
}
