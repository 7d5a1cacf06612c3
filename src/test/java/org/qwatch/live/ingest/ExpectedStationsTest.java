package org.qwatch.live.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.qwatch.Bench;
import org.qwatch.format.config.SeedLinkSettings;
import org.qwatch.model.network.ChannelEpoch;
import org.qwatch.model.network.Network;
import org.qwatch.model.network.Station;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Watermark;

class ExpectedStationsTest {
    @Test
    void stationsThatAreAskedForAreExpectedUntilTheirEpochsEnd() {
        List<Station> stations = Bench.pipeline().network().get().stations().subList(0, 3);
        Network network = new Network(
                stations,
                List.of(new ChannelEpoch(
                        Bench.id(0, "HHZ"), 0, Time.DAY, stations.get(0).location(), 0, -90, 100, null)));
        SeedLinkSettings server = new SeedLinkSettings(
                "127.0.0.1", 1, List.of("XX.*0.*.*", "XX.S1..HHZ", "YY.NEW..HHZ"), null, 4, Duration.ofSeconds(1));
        ExpectedStations expected = new ExpectedStations(List.of(server), () -> network);
        assertThat(expected.at(new Watermark(0, Time.HOUR, false))).containsExactly("XX.S0", "XX.S1", "YY.NEW");
        assertThat(expected.at(new Watermark(0, 2 * Time.DAY, false))).containsExactly("XX.S1", "YY.NEW");
    }
}
