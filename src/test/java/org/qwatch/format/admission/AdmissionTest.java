package org.qwatch.format.admission;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qwatch.Bench;
import org.qwatch.format.archive.Entry;
import org.qwatch.format.config.WaveformSettings;
import org.qwatch.format.miniseed.BadRecordException;
import org.qwatch.format.miniseed.HeaderReader;
import org.qwatch.format.miniseed.MiniSeedWriter;
import org.qwatch.format.miniseed.SampleDecoder;
import org.qwatch.model.network.ChannelEpoch;
import org.qwatch.model.network.Network;
import org.qwatch.model.network.Response;
import org.qwatch.model.network.Station;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;

class AdmissionTest {
    private final List<String> said = new ArrayList<>();
    private final Random random = new Random(1);
    private final List<Station> stations = Bench.pipeline().network().get().stations();
    private final Network network = new Network(
            stations,
            List.of(new ChannelEpoch(
                    Bench.id(0, "HHZ"),
                    0,
                    Time.DAY,
                    stations.get(0).location(),
                    0,
                    -90,
                    100,
                    new Response(List.of()))));

    private Admission admission(WaveformSettings settings) {
        return new Admission(() -> network, settings, said::add);
    }

    private Trace trace(ChannelId channel, long timeUs, double rateHz, double scale) {
        return new Trace(
                channel,
                timeUs,
                rateHz,
                random.ints(50, -99, 99)
                        .mapToDouble(count -> (float) (scale * count))
                        .toArray());
    }

    private byte[] record(ChannelId channel, long timeUs, double rateHz, double scale) {
        return MiniSeedWriter.pack(trace(channel, timeUs, rateHz, scale), 512).get(0);
    }

    private static boolean admits(Admission admission, byte[] record) throws BadRecordException {
        return admission.admit(
                        Entry.of(record, new HeaderReader()),
                        channel -> !channel.code().equals("EHZ"))
                != null;
    }

    @Test
    void eachChannelThatIsLeftOutOrOutlivesItsEpochIsNamedOnce() throws BadRecordException {
        Admission admission = admission(WaveformSettings.DEFAULTS);
        for (long timeUs = 0; timeUs < 2 * Time.DAY; timeUs += Time.HOUR) {
            assertThat(admits(admission, record(Bench.id(0, "HHZ"), timeUs, 100, 1)))
                    .isTrue();
            assertThat(admits(admission, record(ChannelId.parse(".S1..HHZ"), timeUs, 100, 1)))
                    .isTrue();
            assertThat(admits(admission, record(Bench.id(1, "LHZ"), timeUs, 1, 1)))
                    .isFalse();
            assertThat(admits(admission, record(Bench.id(2, "EHZ"), timeUs, 100, 1)))
                    .isFalse();
            assertThat(admits(admission, record(Bench.id(99, "HHZ"), timeUs, 100, 1)))
                    .isTrue();
        }

        assertThat(said)
                .satisfiesExactly(
                        matched -> assertThat(matched).contains(".S1..HHZ is taken to be XX.S1..HHZ"),
                        slow -> assertThat(slow).contains("XX.S1..LHZ", "20 Hz"),
                        unselected -> assertThat(unselected).contains("XX.S2..EHZ", "streams"),
                        unknown -> assertThat(unknown).contains("XX.S99..HHZ", "joins no event"),
                        lapsed -> assertThat(lapsed).contains("XX.S0..HHZ", "outside its epochs"));
        assertThat(admission.excluded())
                .contains(new Admission.Tally(Exclusion.NOT_SELECTED, 48, List.of(Bench.id(2, "EHZ"))));
    }

    @ParameterizedTest
    @CsvSource({
        "2, 36, 1, CALIBRATION",
        "2, 38, 128, QUESTIONABLE_TIME",
        "3, 3, 1, CALIBRATION",
        "3, 3, 2, QUESTIONABLE_TIME"
    })
    void aFlaggedRecordIsLeftOutAndCounted(int version, int at, int bit, Exclusion reason) throws BadRecordException {
        Trace trace = trace(Bench.id(0, "HHZ"), 0, 100, 1);
        byte[] record =
                (version == 2 ? MiniSeedWriter.pack(trace, 512) : MiniSeedWriter.packVersion3(trace, 512)).get(0);
        record[at] |= (byte) bit;
        Admission admission = admission(WaveformSettings.DEFAULTS);

        assertThat(admits(admission, record)).isFalse();
        assertThat(admission.excluded()).containsExactly(new Admission.Tally(reason, 1, List.of(trace.channel())));
        assertThat(admits(admission(new WaveformSettings("auto", List.of(), WaveformSettings.Flagged.USE)), record))
                .isEqualTo(reason == Exclusion.QUESTIONABLE_TIME);
    }

    @Test
    void tinyFloatsAreNoCountsUnlessNoResponseWouldBeRemoved() throws BadRecordException {
        byte[] tiny = record(Bench.id(0, "HHZ"), 0, 100, 1e-9);

        assertThat(admits(admission(WaveformSettings.DEFAULTS), tiny)).isFalse();
        assertThat(said).singleElement().asString().contains("XX.S0..HHZ", "waveforms.units");
        assertThat(admits(admission(new WaveformSettings("m/s", List.of(), WaveformSettings.Flagged.SKIP)), tiny))
                .isTrue();
        assertThat(admits(admission(WaveformSettings.DEFAULTS), record(Bench.id(0, "HHZ"), 0, 100, 1.37)))
                .isTrue();
        assertThat(admits(admission(WaveformSettings.DEFAULTS), record(Bench.id(1, "HHZ"), 0, 100, 1e-9)))
                .isTrue();
    }

    @Test
    void aLeapSecondIsAGap() throws BadRecordException {
        byte[] record = record(Bench.id(1, "HHZ"), Time.DAY - Time.SECOND / 5, 100, 1);
        record[36] |= 0x10;
        double[] samples = SampleDecoder.decode(record).samples();

        assertThat(admits(admission(WaveformSettings.DEFAULTS), record)).isTrue();
        assertThat(said).singleElement().asString().contains("XX.S1..HHZ", "leap second");
        assertThat(IntStream.range(0, 50)).allMatch(i -> Double.isNaN(samples[i]) == (i >= 20));
    }
}
