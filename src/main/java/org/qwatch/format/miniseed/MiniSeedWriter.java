package org.qwatch.format.miniseed;

import edu.iris.dmc.seedcodec.Steim2;
import edu.iris.dmc.seedcodec.SteimException;
import edu.iris.dmc.seedcodec.SteimFrameBlock;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;

/**
 * Packs a trace into records without loss: Steim-2 for integers whose differences fit it, else 32-bit integers or
 * floats of the width needed. Records are miniSEED 2, unless only version 3 can hold the name or the exact rate.
 */
public final class MiniSeedWriter {
    private static final int STEIM2_LIMIT = 1 << 29;
    private static final int MAX_SAMPLES_V2 = 0xffff;

    private final Trace trace;
    private final int recordBytes;
    private final int encoding;
    private final int factor;
    private final int multiplier;

    private MiniSeedWriter(Trace trace, int recordBytes) {
        this.trace = trace;
        this.recordBytes = recordBytes;
        this.encoding = encoding(trace.samples());
        double rateHz = trace.rateHz();
        int denominator = 1;
        while (denominator < Short.MAX_VALUE
                && rateHz * (denominator + 1) <= Short.MAX_VALUE
                && Math.rint(rateHz * denominator) / denominator != rateHz) {
            denominator++;
        }
        this.factor = (int) Math.max(1, Math.min(Short.MAX_VALUE, Math.rint(rateHz * denominator)));
        this.multiplier = denominator == 1 ? 1 : -denominator;
    }

    /** Returns the trace as records of {@code recordBytes}, a power of two from 256; version 3 ones may be shorter. */
    public static List<byte[]> pack(Trace trace, int recordBytes) {
        MiniSeedWriter writer = of(trace, recordBytes);
        return writer.records(writer.fitsVersion2());
    }

    /** Returns the trace as miniSEED 3 records of at most {@code recordBytes}. */
    public static List<byte[]> packVersion3(Trace trace, int recordBytes) {
        return of(trace, recordBytes).records(false);
    }

    private static MiniSeedWriter of(Trace trace, int recordBytes) {
        if (Integer.bitCount(recordBytes) != 1 || recordBytes < 256 || recordBytes > HeaderReader.MAX_RECORD_BYTES) {
            throw new IllegalArgumentException("a record cannot be " + recordBytes + " bytes long");
        }
        return new MiniSeedWriter(trace, recordBytes);
    }

    private List<byte[]> records(boolean version2) {
        List<byte[]> records = new ArrayList<>();
        byte[] name = version2 ? seedName() : sourceIdentifier();
        int dataOffset = version2 ? (nominalRateIsExact() ? 64 : 128) : HeaderReader.FIXED_V3 + name.length;
        for (int from = 0; from < trace.samples().length; ) {
            long startUs = trace.startUs() + Time.micros(from / trace.rateHz());
            LocalDateTime start = LocalDateTime.ofInstant(Time.instant(startUs), ZoneOffset.UTC);
            byte[] bytes = new byte[recordBytes];
            ByteBuffer record = ByteBuffer.wrap(bytes)
                    .order(version2 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN)
                    .position(dataOffset);
            int count = putSamples(record, from);
            if (version2) {
                putHeaderVersion2(record, name, start, count, dataOffset);
                records.add(bytes);
            } else {
                int length = record.position();
                putHeaderVersion3(record, name, start, count);
                record.putInt(SampleDecoder.CRC_OFFSET, SampleDecoder.crc(bytes, 0, length));
                records.add(Arrays.copyOf(bytes, length));
            }
            from += count;
        }
        return records;
    }

    private int putSamples(ByteBuffer record, int from) {
        double[] samples = trace.samples();
        int left = Math.min(samples.length - from, MAX_SAMPLES_V2);
        if (encoding == SampleDecoder.STEIM2) {
            int[] counts = new int[Math.min(left, 2 * record.remaining())];
            Arrays.setAll(counts, i -> (int) samples[from + i]);
            try {
                SteimFrameBlock frames =
                        Steim2.encode(counts, record.remaining() / SampleDecoder.FRAME_BYTES, counts[0]);
                record.put(frames.getEncodedData());
                return frames.getNumSamples();
            } catch (SteimException | IOException e) {
                throw new IllegalStateException("differences were checked to fit Steim-2", e);
            }
        }
        int count = Math.min(left, record.remaining() / (encoding == SampleDecoder.FLOAT64 ? 8 : 4));
        for (int i = from; i < from + count; i++) {
            switch (encoding) {
                case SampleDecoder.INT32 -> record.putInt((int) samples[i]);
                case SampleDecoder.FLOAT32 -> record.putFloat((float) samples[i]);
                default -> record.putDouble(samples[i]);
            }
        }
        return count;
    }

    private void putHeaderVersion2(ByteBuffer record, byte[] name, LocalDateTime start, int count, int dataOffset) {
        boolean nominal = nominalRateIsExact();
        int micros = start.get(ChronoField.MICRO_OF_SECOND);
        record.position(0).put("000001D ".getBytes(StandardCharsets.US_ASCII)).put(name);
        putTime(record, start).put((byte) 0).putChar((char) (micros / 100));
        record.putChar((char) count).putShort((short) factor).putShort((short) multiplier);
        record.position(39).put((byte) (nominal ? 2 : 3)).putInt(0);
        record.putChar((char) dataOffset).putChar((char) HeaderReader.FIXED_V2);
        record.putChar((char) 1000).putChar((char) 56).put((byte) encoding).put((byte) 1);
        record.put((byte) Integer.numberOfTrailingZeros(recordBytes)).put((byte) 0);
        record.putChar((char) 1001).putChar((char) (nominal ? 0 : 64));
        record.put((byte) HeaderReader.UNSTATED_QUALITY).put((byte) (micros % 100));
        if (!nominal) {
            record.position(64).putChar((char) 100).putChar((char) 0).putFloat((float) trace.rateHz());
        }
    }

    private void putHeaderVersion3(ByteBuffer record, byte[] name, LocalDateTime start, int count) {
        int length = record.position();
        record.position(0).put(new byte[] {'M', 'S', 3, 0}).putInt(start.get(ChronoField.NANO_OF_SECOND));
        putTime(record, start)
                .put((byte) encoding)
                .putDouble(trace.rateHz())
                .putInt(count)
                .putInt(0);
        record.put((byte) 1).put((byte) name.length).putChar((char) 0);
        record.putInt(length - HeaderReader.FIXED_V3 - name.length).put(name);
    }

    private static ByteBuffer putTime(ByteBuffer record, LocalDateTime time) {
        return record.putChar((char) time.getYear())
                .putChar((char) time.getDayOfYear())
                .put((byte) time.getHour())
                .put((byte) time.getMinute())
                .put((byte) time.getSecond());
    }

    private boolean nominalRateIsExact() {
        return HeaderReader.nominalRate(factor, multiplier) == trace.rateHz();
    }

    private boolean fitsVersion2() {
        ChannelId id = trace.channel();
        return id.network().length() <= 2
                && id.station().length() <= 5
                && id.location().length() <= 2
                && id.code().length() <= 3
                && (nominalRateIsExact() || (float) trace.rateHz() == trace.rateHz());
    }

    private byte[] seedName() {
        ChannelId id = trace.channel();
        return (padded(id.station(), 5) + padded(id.location(), 2) + padded(id.code(), 3) + padded(id.network(), 2))
                .getBytes(StandardCharsets.US_ASCII);
    }

    private static String padded(String text, int width) {
        return text + " ".repeat(width - text.length());
    }

    private byte[] sourceIdentifier() {
        ChannelId id = trace.channel();
        String code = id.code().contains("_")
                ? id.code()
                : String.join(
                                "_",
                                padded(id.code(), Math.max(3, id.code().length()))
                                        .split("", 3))
                        .replace(" ", "");
        return ("FDSN:" + String.join("_", id.network(), id.station(), id.location(), code))
                .getBytes(StandardCharsets.US_ASCII);
    }

    private static int encoding(double[] samples) {
        boolean integers = true;
        boolean small = true;
        boolean floats = true;
        for (int i = 0; i < samples.length; i++) {
            integers &= samples[i] == (int) samples[i];
            floats &= samples[i] == (float) samples[i] || Double.isNaN(samples[i]);
            small &= i == 0 || Math.abs(samples[i] - samples[i - 1]) < STEIM2_LIMIT;
        }
        if (integers) {
            return small ? SampleDecoder.STEIM2 : SampleDecoder.INT32;
        }
        return floats ? SampleDecoder.FLOAT32 : SampleDecoder.FLOAT64;
    }
}
