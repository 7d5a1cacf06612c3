package org.qwatch.format.metadata;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.qwatch.Samples.STATION_XML;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qwatch.Samples;
import org.qwatch.format.text.InputException;
import org.qwatch.format.text.Limit;
import org.qwatch.model.network.Network;
import org.qwatch.model.network.Response;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;

class StationXmlTest {
    private static final ChannelId CHANNEL = ChannelId.parse("XX.A..HHZ");
    private static final long START = Time.micros(Instant.parse("2020-01-01T00:00:00Z"));

    @TempDir
    Path folder;

    @Test
    void polesInHertzGiveTheGeophonesClosedForm() throws IOException {
        Inventory inventory = read(STATION_XML);
        assertThat(inventory.warnings()).isEmpty();
        for (double hz : new double[] {0.3, 1, 4, 30}) {
            assertThat(gain(inventory, hz)).isCloseTo(geophone(hz), withinPercentage(0.1));
        }
        assertThat(response(inventory).at(1).getArgument()).isCloseTo(Math.PI / 2, within(1e-3));
    }

    @ParameterizedTest
    @CsvSource({"M/S,1,0", "nm/s,1e9,0", "M/S**2,1,1", "m/s\u00B2,1,1", "cm/s/s,100,1", "m,1,-1", "NM,1e9,-1"})
    void anyGroundUnitBecomesVelocity(String unit, double scale, int derivatives) throws IOException {
        assertThat(gain(read(STATION_XML.replace("m/s", unit)), 4))
                .isCloseTo(geophone(4) * scale * Math.pow(8 * Math.PI, derivatives), withinPercentage(0.1));
    }

    /** Binomial taps have the response cos^(n-1), whatever they sum to. */
    @ParameterizedTest
    @CsvSource({"NONE,1 2 1,2", "ODD,0.25 0.5,2", "EVEN,1 3,3"})
    void symmetricFiltersAreUnfoldedAndScaledToTheirGain(String symmetry, String taps, int power) throws IOException {
        String filter =
                symmetry + "</Symmetry>" + taps.replaceAll("(\\S+)", "<NumeratorCoefficient>$1</NumeratorCoefficient>");
        assertThat(gain(read(STATION_XML.replace("NONE</Symmetry>", filter)), 20))
                .isCloseTo(geophone(20) * Math.pow(Math.cos(Math.PI * 0.2), power), withinPercentage(0.1));
    }

    @Test
    void aListedResponseIsInterpolatedAsAPowerLaw() throws IOException {
        String point =
                "<ResponseListElement><Frequency>%s</Frequency><Amplitude>%<s</Amplitude><Phase>90</Phase></ResponseListElement>";
        String listed = STATION_XML
                .replace("PolesZeros>", "ResponseList>")
                .replace("</ResponseList>", point.formatted(1) + point.formatted(50) + "</ResponseList>");
        assertThat(gain(read(listed), 5)).isCloseTo(5e4, withinPercentage(0.1));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "<Stage number=\"1\">.*?</Stage>;;the sensor is missing",
                "<Stage number=\"2\">.*?</Stage>;;the digitiser is missing",
                "<Stage .*</Stage>;;only a sensitivity",
                "<Zero>.*</Pole>;;no poles and zeros",
                "1e5;1e8;0.00100 times its overall sensitivity",
                "<Value>100</Value>;<Value>0</Value>;stage 1 has no gain",
                "<NormalizationFactor>1(<.*?)<Zero>.*</Pole>;<NormalizationFactor>62.84$1<Pole><Real>-1</Real><Imaginary>0</Imaginary></Pole>;mixed up"
            })
    void aResponseThatCannotBeTrustedIsNoneWithAReason(String part, String replacement, String reason)
            throws IOException {
        String xml = STATION_XML.replaceFirst("(?s)" + part, replacement == null ? "" : replacement);
        Inventory inventory = read(xml);
        assertThat(response(inventory)).isNull();
        assertThat(inventory.warnings().toString()).contains("XX.A..HHZ", reason);
    }

    @Test
    void stagesThatDifferALittleFromTheSensitivityAreUsedWithADoubt() throws IOException {
        Inventory inventory = read(STATION_XML.replace("1e5", "1.25e5"));
        assertThat(gain(inventory, 4)).isCloseTo(geophone(4), withinPercentage(0.1));
        assertThat(inventory.warnings().toString()).contains("0.800 times");
    }

    @Test
    void anEpochHoldsItsFirstInstantAndOverlapsAreReported() throws IOException {
        String channel = STATION_XML.substring(STATION_XML.indexOf("<Channel"), STATION_XML.indexOf("</Station>"));
        Inventory inventory = read(STATION_XML.replace(channel, channel + channel.replace("2020-", "2021-")));
        assertThat(inventory.network().epoch(CHANNEL, START - 1)).isNull();
        assertThat(inventory.network().epoch(CHANNEL, START).startUs()).isEqualTo(START);
        assertThat(inventory.network().epoch(CHANNEL, START + 400 * Time.DAY).startUs())
                .isGreaterThan(START);
        assertThat(inventory.warnings().toString()).contains("epochs overlap from 2021-01-01");
    }

    @Test
    void aBuriedSensorLiesBelowItsStationOnlyOnce() throws IOException {
        String buried = STATION_XML.replace("<Depth>0", "<Depth>100");
        for (String xml : List.of(buried, buried.replace("900</Elevation><Depth>", "800</Elevation><Depth>"))) {
            assertThat(read(xml).network().location(CHANNEL, START).elevationM())
                    .isCloseTo(800, within(1e-6));
        }
    }

    @Test
    void anExternalEntityIsNeverRead() throws IOException {
        Path other = Files.writeString(folder.resolve("other.txt"), "10.5");
        String xml =
                "<!DOCTYPE x [<!ENTITY e SYSTEM \"" + other.toUri() + "\">]>" + STATION_XML.replace("10.03", "&e;");
        assertThatThrownBy(() -> read(xml)).isInstanceOf(InputException.class).hasMessageContaining("DOCTYPE");
    }

    @Test
    void aFileThatIsCutShortIsRefused() {
        assertThatThrownBy(() -> read(STATION_XML.substring(0, STATION_XML.indexOf("</Network>"))))
                .hasMessageContainingAll("stations.xml line 22", "not valid StationXML");
    }

    @Test
    void tooManyStationsAreRefused() {
        String rows = IntStream.rangeClosed(0, (int) Limit.STATIONS.most())
                .mapToObj(i -> "XX,S" + i + ",1,2,3\n")
                .collect(Collectors.joining());
        assertThatThrownBy(() -> read(Samples.STATIONS + rows)).hasMessageContaining("the limit is 5000");
    }

    private static double geophone(double hz) {
        return 1e5 * hz * hz / Math.sqrt(1 + Math.pow(hz, 4));
    }

    private static Response response(Inventory inventory) {
        return inventory.network().epoch(CHANNEL, START).response();
    }

    private static double gain(Inventory inventory, double hz) {
        assertThat(response(inventory)).as("%s", inventory.warnings()).isNotNull();
        return response(inventory).at(hz).abs();
    }

    private Inventory read(String xml) throws IOException {
        return Inventory.read(List.of(Files.writeString(folder.resolve("stations.xml"), xml)));
    }

    @Test
    void aDigitalStageWithoutARateTakesTheOneThatItsNeighboursImply(@TempDir Path directory) throws IOException {
        String stated = Samples.STATION_XML.replace(
                "</Symmetry>",
                "</Symmetry><NumeratorCoefficient>0.5</NumeratorCoefficient><NumeratorCoefficient>0.5</NumeratorCoefficient>");
        Path file = Files.writeString(
                directory.resolve("implied.xml"), stated.replaceAll("<Decimation>.*</Decimation>", ""));
        Response response =
                Inventory.read(List.of(file)).network().epochs().get(0).response();

        assertThat(response.at(25).abs()).isCloseTo(1e5 * Math.cos(Math.PI / 4), withinPercentage(0.1));
    }

    @Test
    void aStationStandsWhereItStoodAtTheTime(@TempDir Path directory) throws IOException {
        Path file = Files.writeString(directory.resolve("moved.txt"), """
                #Network|Station|Latitude|Longitude|Elevation|SiteName|StartTime|EndTime
                XX|A|10.02|20|700|x|1970-01-10T00:00:00|
                XX|A|10.01|20|700|x|1970-01-01T00:00:00|1970-01-10T00:00:00
                """);
        Network network = Inventory.read(List.of(file)).network();

        assertThat(Stream.of(8, 9)
                        .map(day -> network.location(ChannelId.parse("XX.A..HHZ"), day * Time.DAY)
                                .latitude()))
                .containsExactly(10.01, 10.02);
    }
}
