package org.qwatch.live.seedlink;

import java.time.Instant;
import java.util.Random;
import org.qwatch.format.miniseed.MiniSeedWriter;
import org.qwatch.format.miniseed.RecordHeader;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;

/** Made-up records for tests of the feed. */
public final class Records {
    public static final Instant START = Instant.parse("2020-01-01T00:00:00Z");
    public static final long START_US = Time.micros(START);

    private Records() {}

    /** Returns one second of a channel at 100 Hz, starting {@code second} after {@link #START}. */
    public static Trace trace(String channel, double second) {
        double[] samples = new Random(channel.hashCode())
                .ints(100, -50, 50)
                .asDoubleStream()
                .toArray();
        return new Trace(ChannelId.parse(channel), START_US + Time.micros(second), 100, samples);
    }

    public static byte[] record(String channel, double second) {
        return MiniSeedWriter.pack(trace(channel, second), 512).get(0);
    }

    public static RecordHeader header(ChannelId channel, long startUs, double rateHz, int samples) {
        return new RecordHeader(
                channel, startUs, rateHz, samples, 2, 512, 11, false, 64, 90, 2, RecordHeader.Flags.NONE);
    }
}
