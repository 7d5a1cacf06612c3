package org.qwatch.format.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qwatch.Samples;
import org.qwatch.format.fdsn.FileOrUrl;
import org.qwatch.format.text.InputException;
import org.qwatch.stage.change.MonitorSettings;
import org.qwatch.stage.measure.MeasureSettings;

class ConfigReaderTest {
    @TempDir
    Path folder;

    @Test
    void threeKeysAreEnoughAndPathsAreRelativeToTheFile() throws IOException {
        Config config = read("");
        assertThat(config.monitor()).isEqualTo(MonitorSettings.DEFAULTS);
        assertThat(config.http().host()).isEqualTo("127.0.0.1");
        assertThat(config.stations()).containsExactly(new FileOrUrl.Local(folder.resolve("stations.csv")));
        assertThat(config.dataDir()).isEqualTo(folder.resolve("qwatch-data"));
    }

    @Test
    void noBreakSpacesFromAWebPageCountAsSpaces() throws IOException {
        String typed = "monitor:\n  window: 5d\nseedlink:\n  - {port: 18001, tls: true}\n";
        assertThat(read(typed.replace(' ', '\u00A0'))).isEqualTo(read(typed));
    }

    @Test
    void setOverridesTheFileWhichOverridesWhatItIncludes() throws IOException {
        Files.writeString(folder.resolve("preset.yaml"), "measure: {min-snr: 3, low-hz: 3, corner: iterative}");
        Config config = read(
                """
                include: [preset.yaml]
                measure: {min-snr: 4, low-hz: 4}
                seedlink: [{host: 127.0.0.1, streams: ["XX.*.*.HH?"]}]
                """,
                "measure.min-snr=5",
                "seedlink.0.port=18001",
                "kafka.properties.client.rack=a",
                "monitor.baseline={from: 2020-01-01, to: 2020-01-31T12:00:00Z}");
        assertThat(config.measure().minSnr()).isEqualTo(5);
        assertThat(config.measure().lowHz()).isEqualTo(4);
        assertThat(config.measure().corner()).isEqualTo(MeasureSettings.Corner.ITERATIVE);
        assertThat(config.seedlink().get(0).port()).isEqualTo(18001);
        assertThat(config.kafka().properties()).containsEntry("client.rack", "a");
        assertThat(config.monitor().baseline().span()).isEqualTo(Duration.ofHours(30 * 24 + 12));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "monitor:/  windw: 5d|line 5: unknown key 'monitor.windw'; did you mean 'monitor.window'?",
                "grid: {cell: 1}|did you mean 'grid.cell-km'?",
                "monitor: {window: 10}|line 4: monitor.window '10' is not a span of time",
                "monitor:/  step: 1h/  significance: 0.5|line 6: monitor.significance is 0.5; set it between",
                "grid: {cell-km: 0,5}|decimal comma",
                "zones: [{name: a, latitude: 10, longitude: 20}]|zones.0.radius-km is missing",
                "stations: [b.csv]|line 4: the key 'stations' comes twice",
                "http: [|not valid YAML",
                "include: qwatch.yaml|include each other",
                "grid: {half-width-km: 100, cell-km: 0.05}|grid cells, and the limit is"
            })
    void aMistakeIsNamedWithItsPlaceAndCure(String lines, String message) {
        assertThatThrownBy(() -> new Setup(folder.resolve("qwatch.yaml"), read(lines.replace('/', '\n'))))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("qwatch.yaml", message);
    }

    @Test
    void aNetworkAcrossThe180thMeridianGetsASmallGrid() throws IOException {
        Config config = read("", "volcano.longitude=179.99");
        Files.writeString(
                folder.resolve("stations.csv"),
                Samples.STATIONS.replaceAll(",20\\.0\\d+,", ",-179.98,").replaceAll(",19\\.9\\d+,", ",179.96,"));
        assertThat(new Setup(folder, config).pipeline().volcano().grid().halfWidthKm())
                .isBetween(3.0, 6.0);
    }

    @Test
    void reloadingTakesNewStationsAndSurvivesABrokenFile() throws IOException {
        Setup setup = new Setup(folder, read(""));
        Files.writeString(folder.resolve("stations.csv"), Samples.STATIONS + "XX,G,10,20,0\n");
        setup.reloadNetwork();
        Files.writeString(folder.resolve("stations.csv"), "network,sta");
        assertThatThrownBy(setup::reloadNetwork).isInstanceOf(InputException.class);
        assertThat(setup.pipeline().network().get().station("XX.G")).isNotNull();
    }

    @Test
    void theReferenceListsExactlyTheKeysThatExist() throws IOException {
        List<String> documented = Files.readAllLines(Path.of("docs", "configuration.md")).stream()
                .filter(line -> line.startsWith("| `"))
                .map(line -> line.substring(3, line.indexOf('`', 3)))
                .toList();
        assertThat(documented)
                .containsExactlyInAnyOrderElementsOf(Stream.concat(Stream.of("include"), keys(Config.class, ""))
                        .toList());
    }

    @Test
    void theDefaultsInTheReferenceAreTheRealOnes() throws IOException {
        String[] sets = Files.readAllLines(Path.of("docs", "configuration.md")).stream()
                .filter(line -> line.matches("\\| `[^`]+` \\| `[^`]+` \\|.*") && !line.contains(".N."))
                .map(line -> line.replaceFirst("\\| `([^`]+)` \\| `([^`]+)`.*", "$1=$2"))
                .toArray(String[]::new);
        assertThat(sets).hasSizeGreaterThan(30);
        assertThat(read("", sets)).isEqualTo(read(""));
    }

    private static Stream<String> keys(Type type, String key) {
        if (type instanceof ParameterizedType list
                && list.getActualTypeArguments()[0] instanceof Class<?> item
                && item.isRecord()) {
            return keys(item, key + ".N");
        }
        if (type instanceof Class<?> section && section.isRecord() && section != MonitorSettings.Baseline.class) {
            return Stream.of(section.getRecordComponents())
                    .flatMap(part ->
                            keys(part.getGenericType(), (key.isEmpty() ? "" : key + ".") + Keys.kebab(part.getName())));
        }
        return Stream.of(key);
    }

    private Config read(String moreKeys, String... sets) throws IOException {
        return ConfigReader.read(Samples.configuration(folder, moreKeys), List.of(sets));
    }
}
