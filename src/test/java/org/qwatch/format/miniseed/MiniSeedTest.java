package org.qwatch.format.miniseed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;

class MiniSeedTest {
    private static final ChannelId CHANNEL = ChannelId.parse("XX.ABC.00.HHZ");
    private static final long START = Time.micros(Instant.parse("2020-12-31T23:59:58.123457Z"));

    private static Trace trace(long seed, double rateHz) {
        Random random = new Random(seed);
        double scale = Math.pow(10, random.nextInt(11));
        int kind = random.nextInt(4);
        double[] samples = random.doubles(1 + random.nextInt(1500))
                .map(x -> (x - 0.5) * scale)
                .map(x -> kind == 0 ? x : kind == 1 ? (float) x : (double) (int) x)
                .toArray();
        return new Trace(CHANNEL, START, rateHz, samples);
    }

    @Property(tries = 200, seed = "1")
    void packingLosesNothing(@ForAll long seed, @ForAll boolean version3) throws BadRecordException {
        double[] rates = {100, 0.1, 62.5, Math.nextDown(100f), 100.0000081, 1 / 3.0, 48_000};
        Trace trace = trace(seed, rates[Math.floorMod(seed, rates.length)]);
        int size = 256 << Math.floorMod(seed, 5);
        int count = 0;
        for (byte[] record : version3 ? MiniSeedWriter.packVersion3(trace, size) : MiniSeedWriter.pack(trace, size)) {
            Trace part = SampleDecoder.decode(record);
            assertThat(record.length).isLessThanOrEqualTo(size);
            assertThat(part.channel()).isEqualTo(CHANNEL);
            assertThat(part.rateHz()).isEqualTo(trace.rateHz());
            assertThat(part.startUs()).isEqualTo(START + Time.micros(count / trace.rateHz()));
            assertThat(part.samples())
                    .isEqualTo(Arrays.copyOfRange(trace.samples(), count, count + part.samples().length));
            count += part.samples().length;
        }
        assertThat(count).isEqualTo(trace.samples().length);
    }

    @Property(tries = 3000, seed = "2")
    void damagedBytesGiveATraceOrAReason(@ForAll long seed, @ForAll boolean version3) {
        Random random = new Random(seed);
        Trace trace = trace(seed, 100);
        byte[] record = (version3 ? MiniSeedWriter.packVersion3(trace, 512) : MiniSeedWriter.pack(trace, 512)).get(0);
        byte[] damaged =
                Arrays.copyOf(record, random.nextInt(5) == 0 ? 1 + random.nextInt(record.length) : record.length);
        for (int i = random.nextInt(4); i >= 0; i--) {
            damaged[random.nextInt(Math.min(damaged.length, random.nextBoolean() ? 80 : 512))] =
                    (byte) random.nextInt();
        }
        try {
            Trace decoded = SampleDecoder.decode(damaged);
            assertThat(decoded.endUs()).isGreaterThanOrEqualTo(decoded.startUs());
            if (version3) {
                assertThat(damaged).as("the checksum lets no damage through").isEqualTo(record);
            }
        } catch (BadRecordException e) {
            assertThat(e.getMessage()).isNotBlank().doesNotContain("\n");
        }
    }

    @Test
    void aChangedDifferenceFailsTheSteimCheckAndNamesTheChannel() {
        byte[] record = MiniSeedWriter.pack(new Trace(CHANNEL, START, 100, new double[300]), 512)
                .get(0);
        record[83] ^= 1;
        assertThatThrownBy(() -> SampleDecoder.decode(record))
                .hasMessageContainingAll("XX.ABC.00.HHZ", "Steim integrity");
    }

    @Test
    void littleEndianShortsKeepTheirSign() throws BadRecordException {
        byte[] record = MiniSeedWriter.pack(new Trace(CHANNEL, START, 100, new double[2]), 512)
                .get(0);
        ByteBuffer.wrap(record)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(52, (byte) 1)
                .put(53, (byte) 0)
                .putShort(64, (short) -300)
                .putShort(66, (short) 513);
        assertThat(SampleDecoder.decode(record).samples()).containsExactly(-300, 513);
    }

    @Test
    void blockette1000NeedNotComeFirst() throws BadRecordException {
        byte[] record = MiniSeedWriter.pack(new Trace(CHANNEL, START, 100, new double[] {4, 5}), 512)
                .get(0);
        byte[] swapped = record.clone();
        ByteBuffer.wrap(swapped)
                .put(48, record, 56, 8)
                .put(56, record, 48, 8)
                .putChar(50, (char) 56)
                .putChar(58, (char) 0);
        assertThat(new HeaderReader().read(swapped)).isEqualTo(new HeaderReader().read(record));
    }

    @Test
    void aRecordOverTheLimitIsRefusedFromItsHeader() {
        byte[] record = MiniSeedWriter.pack(trace(1, 100), 512).get(0);
        record[54] = 21;
        assertThatThrownBy(() -> new HeaderReader().read(record)).hasMessageContaining("1048576 bytes");
    }
}
