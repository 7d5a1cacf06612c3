package org.qwatch.format.miniseed;

import edu.iris.dmc.seedcodec.Codec;
import edu.iris.dmc.seedcodec.CodecException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.zip.CRC32C;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;

/** Decodes a record's samples, and checks them against the record's own checksum or last sample. */
public final class SampleDecoder {
    static final int TEXT = 0;
    static final int INT16 = 1;
    static final int INT24 = 2;
    static final int INT32 = 3;
    static final int FLOAT32 = 4;
    static final int FLOAT64 = 5;
    static final int STEIM1 = 10;
    static final int STEIM2 = 11;
    static final int GEOSCOPE24 = 12;
    static final int GEOSCOPE16_3 = 13;
    static final int GEOSCOPE16_4 = 14;
    static final int CDSN = 16;
    static final int SRO = 30;
    static final int DWWSSN = 32;
    static final int OPAQUE = 100;
    static final int FRAME_BYTES = 64;
    static final int CRC_OFFSET = 28;

    private static final Codec CODEC = new Codec();

    private SampleDecoder() {}

    /** Decodes the record that fills {@code record}. One that is not a time series gives no samples. */
    public static Trace decode(byte[] record) throws BadRecordException {
        return decode(new HeaderReader().read(record), record, 0);
    }

    /** Decodes the record at {@code at}, whose header has been read. */
    public static Trace decode(RecordHeader header, byte[] bytes, int at) throws BadRecordException {
        if (header.version() == 3) {
            int stated = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(at + CRC_OFFSET);
            if (stated != crc(bytes, at, header.length())) {
                throw bad(header, "its checksum does not match");
            }
        }
        double[] samples = new double[0];
        if (header.hasSamples()) {
            ByteBuffer data = ByteBuffer.wrap(bytes, at + header.dataOffset(), header.length() - header.dataOffset())
                    .slice()
                    .order(header.littleEndian() ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
            samples = samples(header, data);
            // Data time has no leap seconds, so what follows one in its record has no place on it.
            Arrays.fill(samples, header.samplesBeforeLeap(), header.sampleCount(), Double.NaN);
        }
        return new Trace(header.channel(), header.startUs(), header.rateHz(), samples, header.publication());
    }

    static int crc(byte[] bytes, int at, int length) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, at, CRC_OFFSET);
        crc.update(new byte[4]);
        crc.update(bytes, at + CRC_OFFSET + 4, length - CRC_OFFSET - 4);
        return (int) crc.getValue();
    }

    private static double[] samples(RecordHeader header, ByteBuffer data) throws BadRecordException {
        return switch (header.encoding()) {
            case STEIM1, STEIM2 -> steim(header, data);
            case INT16, DWWSSN -> words(header, data, 2, data::getShort);
            case INT24, GEOSCOPE24 -> words(header, data, 3, at -> int24(data, at));
            case INT32 -> words(header, data, 4, data::getInt);
            case FLOAT32 -> words(header, data, 4, data::getFloat);
            case FLOAT64 -> words(header, data, 8, data::getDouble);
            case GEOSCOPE16_3 -> words(header, data, 2, at -> geoscope(data.getChar(at) & 0x7fff));
            case GEOSCOPE16_4 -> words(header, data, 2, at -> geoscope(data.getChar(at)));
            case CDSN, SRO -> gainRanged(header, data);
            default -> throw bad(header, "encoding " + header.encoding() + " is not supported");
        };
    }

    private static double[] words(RecordHeader header, ByteBuffer data, int width, IntToDoubleFunction word)
            throws BadRecordException {
        if ((long) header.sampleCount() * width > data.limit()) {
            throw bad(header, "it declares more samples than it holds");
        }
        double[] samples = new double[header.sampleCount()];
        for (int i = 0; i < samples.length; i++) {
            double value = word.applyAsDouble(i * width);
            samples[i] = Double.isFinite(value) ? value : Double.NaN;
        }
        return samples;
    }

    private static int int24(ByteBuffer data, int at) {
        return data.order() == ByteOrder.BIG_ENDIAN
                ? data.get(at) << 16 | data.getChar(at + 1)
                : data.get(at + 2) << 16 | data.getChar(at);
    }

    private static double geoscope(int word) {
        return ((word & 0x0fff) - 2048) / (double) (1 << (word >> 12));
    }

    /** seedCodec swaps 16-bit words wrongly, so it is always given them big-endian. */
    private static double[] gainRanged(RecordHeader header, ByteBuffer data) throws BadRecordException {
        ByteBuffer bigEndian = ByteBuffer.allocate(data.limit());
        bigEndian.asShortBuffer().put(data.asShortBuffer());
        return decompress(header, bigEndian.array(), false);
    }

    private static double[] steim(RecordHeader header, ByteBuffer data) throws BadRecordException {
        byte[] frames = new byte[data.limit() / FRAME_BYTES * FRAME_BYTES];
        data.get(0, frames);
        double[] samples = decompress(header, frames, header.littleEndian());
        if (samples[0] != data.getInt(4) || samples[samples.length - 1] != data.getInt(8)) {
            throw bad(header, "it fails the Steim integrity check");
        }
        return samples;
    }

    private static double[] decompress(RecordHeader header, byte[] data, boolean swap) throws BadRecordException {
        try {
            return CODEC.decompress(header.encoding(), data, header.sampleCount(), swap)
                    .getAsDouble();
        } catch (CodecException | IndexOutOfBoundsException damaged) {
            throw bad(header, "its compressed samples are damaged");
        }
    }

    private static BadRecordException bad(RecordHeader header, String reason) {
        return new BadRecordException(
                header.channel(), "the record at " + Time.iso(header.startUs()) + " is unusable: " + reason);
    }
}
