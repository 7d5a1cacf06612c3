package org.qwatch.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qwatch.Qwatch;
import org.qwatch.Replayed;
import org.qwatch.format.catalog.CatalogFile;
import org.qwatch.format.metadata.Inventory;
import org.qwatch.format.metadata.VelocityTable;
import org.qwatch.format.miniseed.MiniSeedWriter;
import org.qwatch.model.earth.LayeredModel;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.event.Event;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;

/** Small files of the older formats, written here, against closed forms. */
class LegacyFormatsTest {
    /** A 1 Hz geophone damped at 0.7071, of 100 V per m/s, on a logger of 1,000 counts per volt. */
    private static final String RESP = """
            B050F03     Station:     A
            B050F16     Network:     XX
            B052F03     Location:    ??
            B052F04     Channel:     EHZ
            B052F22     Start date:  2020,060,12:00
            B052F23     End date:    No Ending Time
            B053F03     Transfer function type:  B [Analog (Hz)]
            B053F04     Stage sequence number:   1
            B053F05     Response in units lookup:   M/S - Velocity
            B053F06     Response out units lookup:  V - Volts
            B053F07     A0 normalization factor:    1
            B053F08     Normalization frequency:    20
            B053F09     Number of zeroes:           2
            B053F14     Number of poles:            2
            B053F10-13  0  0 0 0 0
            B053F10-13  1  0 0 0 0
            B053F15-18  0 -0.7071  0.7071 0 0
            B053F15-18  1 -0.7071 -0.7071 0 0
            B058F03     Stage sequence number:   1
            B058F04     Gain:                    100
            B058F05     Frequency of gain:       20 HZ
            B060F03     Number of stages:        1
            B060F04     Stage number:            2
            B048F05     Sensitivity:             1.0E+03
            B048F06     Frequency of sensitivity: 0
            """;

    private static final String POLES_ZEROS = """
            ZEROS 3
            POLES 2
            -4.4428 4.4428
            -4.4428 -4.4428
            CONSTANT 1.0e5
            """;

    private static final String STATIONS = "network,station,latitude,longitude,elevation_m\nXX,A,10,20,30\n";

    @TempDir
    Path folder;

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private Path pack(String name, byte[] content) throws IOException {
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(folder.resolve(name)))) {
            out.write(content);
        }
        return folder.resolve(name);
    }

    @ParameterizedTest
    @ValueSource(strings = {"RESP.gz", "SAC_PZs_XX_A_EHZ___2020.060.12.00.00.0000_99999.9999.24.60.60.99999"})
    void aResponseTakesItsPositionFromAnotherFileInTheFolder(String name) throws IOException {
        Path file = pack(name, (name.startsWith("RESP") ? RESP : POLES_ZEROS).getBytes(StandardCharsets.UTF_8));
        assertThatThrownBy(() -> Inventory.read(List.of(file))).hasMessageContaining("no coordinates");
        write("stations.csv", STATIONS);
        write("notes.txt", "Serviced in May");
        Inventory inventory = Inventory.read(List.of(folder));

        assertThat(inventory.network().epochs()).singleElement().satisfies(epoch -> {
            assertThat(epoch.channel()).hasToString("XX.A..EHZ");
            assertThat(Time.instant(epoch.startUs())).isEqualTo("2020-02-29T12:00:00Z");
            assertThat(epoch.location()).isEqualTo(Location.atElevation(10, 20, 30));
            assertThat(epoch.response().at(1).abs()).isCloseTo(1e5 / Math.sqrt(2), withinPercentage(0.1));
        });
        assertThat(inventory.warnings()).singleElement().asString().contains("notes.txt", "skipped");
    }

    @Test
    void aLostLineIsRefusedWithItsPlace() throws IOException {
        Path resp = write("resp", RESP.replace("B053F15-18  1", "#"));
        Path sac = write("SAC_PZs_XX_A_EHZ", POLES_ZEROS.replace("-4.4428 4.4428\n", ""));

        assertThatThrownBy(() -> Inventory.show(resp)).hasMessageContaining("line 14: 1 rows follow");
        assertThatThrownBy(() -> Inventory.show(sac)).hasMessageContaining("line 2: 1 lines follow");
    }

    @Test
    void layeredModelsKeepTheirOwnInterpolation() throws IOException {
        Path nonLinLoc = write("nlloc.in", "VGOUT x\nLAYER -1.0 3.0 0.5 1.5 0.25 2.7 0\nLAYER 3.0 6.0 0 3.5 0 2.7 0\n");
        Path velest = write("velest.mod", """
                 A title
                 2        vel,depth,vdamp,phase
                 3.00       -1.00    1.000           P-VELOCITY MODEL
                 6.00        3.00    1.000
                 2
                 1.50       -1.00    1.000           S-VELOCITY MODEL
                 2.00        0.50    1.000
                """);
        LayeredModel gradient = VelocityTable.model(nonLinLoc, LayeredModel.Interpolation.LAYERS);
        LayeredModel steps = VelocityTable.model(velest, LayeredModel.Interpolation.LINEAR);

        assertThat(gradient.speedKmS(Phase.P, new Point(0, 0, 1))).isCloseTo(4, within(0.02));
        assertThat(gradient.speedKmS(Phase.S, new Point(0, 0, 3.1))).isEqualTo(3.5);
        assertThat(steps.speedKmS(Phase.P, new Point(0, 0, 1))).isEqualTo(3);
        assertThat(steps.speedKmS(Phase.S, new Point(0, 0, 1))).isEqualTo(2);
    }

    @Test
    void nordicPicksRunPastMidnightAndAnExplosionIsLeftOut() throws IOException {
        String event = " 2020  229 2359 58.5 L  10.000  20.000  3.0" + " ".repeat(36) + "1\n"
                + " A    SZ IP       2359 59.75\n A    SN ES   2    0 0  1.25\n A    SZ  IAML    24 0  2.00\n\n";
        List<String> warnings = new ArrayList<>();
        List<Event> events = CatalogFile.read(write("collect.out", event + event.replace(" L ", " LE")), warnings::add);

        assertThat(events).singleElement().satisfies(found -> {
            assertThat(found.location()).isEqualTo(new Location(10, 20, 3));
            assertThat(found.picks())
                    .extracting(pick -> pick.phase() + " " + Time.instant(pick.timeUs()))
                    .containsExactly("P 2020-02-29T23:59:59.750Z", "S 2020-03-01T00:00:01.250Z");
        });
        assertThat(warnings).singleElement().asString().contains("not an earthquake");
    }

    @Test
    void aFolderOfTablesIsACatalogue() throws IOException {
        write("events.csv", "event_id,origin_time,latitude,longitude,depth_km\n7,2020-01-01T00:00:01.5Z,10,20,3\n");
        pack(
                "picks.csv.gz",
                "time,station,phase,event_id\n2020-01-01T00:00:02Z,XX.A,P,7\n2020-01-01T00:00:09Z,XX.A,P,\n"
                        .getBytes(StandardCharsets.UTF_8));

        assertThat(CatalogFile.read(folder, warning -> {}))
                .flatMap(Event::picks)
                .singleElement()
                .matches(pick -> pick.channel().stationId().equals("XX.A")
                        && pick.eventId().equals("20200101T000001.500"));
    }

    @Test
    void packedWaveformsAreRead() throws Exception {
        double[] samples = {1, 2, 3, 5, 8};
        pack(
                "day.gz",
                MiniSeedWriter.pack(new Trace(ChannelId.parse("XX.A..EHZ"), Time.DAY, 100, samples), 512)
                        .get(0));

        assertThat(Replayed.traces(folder))
                .singleElement()
                .extracting(Trace::samples)
                .isEqualTo(samples);
    }

    @Test
    void aKnownFormatInTheWrongPlaceOrUnreadIsNamed() throws IOException {
        Path gse = write("waves", "BEGIN GSE2.0\nWID2 2020/01/01\n");
        Path resp = write("resp", RESP);

        assertThat(Qwatch.run("inspect", gse).err()).contains("this is GSE2 or IMS, which qwatch does not read");
        assertThatThrownBy(() -> CatalogFile.read(resp, warning -> {}))
                .hasMessageContaining("this is RESP; give a catalogue");
    }
}
