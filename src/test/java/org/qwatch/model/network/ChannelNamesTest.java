package org.qwatch.model.network;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qwatch.model.earth.Location;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;

class ChannelNamesTest {
    private static final Location PLACE = new Location(10, 20, 0);
    private static final Network NETWORK = new Network(
                    Stream.of("CL.AGE", "CL.TWIN", "HP.TWIN", "HP.DSF", "HP.BARE")
                            .map(id -> new Station(id, PLACE))
                            .toList(),
                    List.of(
                            epoch("CL.AGE.00.EHZ", 125),
                            epoch("CL.AGE.01.DHZ", 250),
                            epoch("CL.AGE.01.DHN", 250),
                            epoch("CL.AGE.02.DPN", 250),
                            epoch("HP.DSF.00.HHZ", 100)))
            .configured(
                    List.of(new Rename(".KALI..HH?", "HA.KALE.00.HH?"), new Rename("OLD.*.*.*", "HP.*.*.*")),
                    channel -> null);

    private static ChannelEpoch epoch(String name, double rateHz) {
        return new ChannelEpoch(ChannelId.parse(name), 0, Time.END, PLACE, 0, -90, rateHz, null);
    }

    @ParameterizedTest
    @CsvSource({
        "HP.DSF.00.HHZ, 100, HP.DSF.00.HHZ, false",
        ".DSF..HHZ, 100, HP.DSF.00.HHZ, true",
        "GR.dsf..hhz, 100, HP.DSF.00.HHZ, true",
        "CL.DSF..HHZ, 100, CL.DSF..HHZ, false",
        "HP.DSF.10.HHZ, 100, HP.DSF.10.HHZ, false",
        "CL.AGE  00..Z, 125, CL.AGE.00.EHZ, true",
        "CL.AGE..Z, 250, CL.AGE.01.DHZ, true",
        ".BARE..S Z, 50, HP.BARE..SHZ, true",
        ".BARE..N, 100, HP.BARE..EHN, true",
        "HP.BARE..LOG, 100, HP.BARE..LOG, false",
        ".KALI..HHE, 100, HA.KALE.00.HHE, false",
        "OLD.BARE.10.BHZ, 40, HP.BARE.10.BHZ, false"
    })
    void aNameIsMatchedWhereOnlyOneFits(String recorded, double rateHz, String expected, boolean assumed) {
        assertThat(NETWORK.names().match(ChannelId.parse(recorded), Time.DAY, rateHz))
                .isEqualTo(new ChannelNames.Match(ChannelId.parse(expected), assumed, List.of()));
    }

    @Test
    void aNameThatFitsTwoIsNeverGuessed() {
        assertThat(NETWORK.names()
                        .match(ChannelId.parse(".TWIN..HHZ"), Time.DAY, 100)
                        .rivals())
                .containsExactly("CL.TWIN", "HP.TWIN");
        assertThat(NETWORK.names()
                        .match(ChannelId.parse("CL.AGE..N"), Time.DAY, 250)
                        .rivals())
                .containsExactly("CL.AGE.01.DHN", "CL.AGE.02.DPN");
    }

    @Test
    void aPickWithoutAChannelFindsItsStation() {
        assertThat(Stream.of(".DSF..", ".KALI..", ".TWIN..")
                        .map(name ->
                                NETWORK.names().ofPick(ChannelId.parse(name)).stationId()))
                .containsExactly("HP.DSF", "HA.KALE", ".TWIN");
    }
}
