package org.qwatch.stage.detect;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.qwatch.Bench;
import org.qwatch.model.network.ChannelEpoch;
import org.qwatch.model.network.Network;
import org.qwatch.model.network.Station;
import org.qwatch.model.waveform.Time;

class ChannelNotesTest {
    @Test
    void eachChannelThatIsLeftOutOrOutlivesItsEpochIsNamedOnce() {
        List<Station> stations = Bench.pipeline().network().get().stations();
        Network network = new Network(
                stations,
                List.of(new ChannelEpoch(
                        Bench.id(0, "HHZ"), 0, Time.DAY, stations.get(0).location(), 0, -90, 100, null)));
        List<String> said = new ArrayList<>();
        ChannelNotes notes = new ChannelNotes(() -> network, said::add);
        for (long timeUs = 0; timeUs < 2 * Time.DAY; timeUs += Time.HOUR) {
            assertThat(notes.admits(Bench.id(0, "HHZ"), 100, timeUs, true)).isTrue();
            assertThat(notes.admits(Bench.id(1, "HHZ"), 100, timeUs, true)).isTrue();
            assertThat(notes.admits(Bench.id(1, "LHZ"), 1, timeUs, true)).isFalse();
            assertThat(notes.admits(Bench.id(2, "EHZ"), 100, timeUs, false)).isFalse();
            assertThat(notes.admits(Bench.id(99, "HHZ"), 100, timeUs, true)).isTrue();
        }

        assertThat(said)
                .satisfiesExactly(
                        slow -> assertThat(slow).contains("XX.S1..LHZ", "20 Hz"),
                        unselected -> assertThat(unselected).contains("XX.S2..EHZ", "streams"),
                        unknown -> assertThat(unknown).contains("XX.S99..HHZ", "joins no event"),
                        lapsed -> assertThat(lapsed).contains("XX.S0..HHZ", "outside its epochs"));
    }
}
