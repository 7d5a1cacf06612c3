package org.qwatch.format.miniseed;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.time.Year;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;

/**
 * Reads record headers (SEED 2.4, chapter 8; FDSN miniSEED 3) without touching the samples. An instance remembers the
 * last channel's name, so it serves one thread.
 */
public final class HeaderReader {
    /** The longest record that is read. */
    public static final int MAX_RECORD_BYTES = 1 << 20;

    /** The bytes that {@link #startsRecord} needs. */
    public static final int SIGNATURE_BYTES = 40;

    static final int FIXED_V2 = 48;
    static final int FIXED_V3 = 40;
    static final int UNSTATED_QUALITY = 255;

    private static final int MAX_UNDECLARED_BYTES = 8192;
    private static final double MIN_RATE_HZ = 1e-6;
    private static final double MAX_RATE_HZ = 1e6;
    private static final int LEAP_SECOND = 60;
    /** Raw, indeterminate, quality-controlled and merged: from worst to best. */
    private static final String QUALITIES = "RDQM";

    private static final Pattern POSITIVE_LEAP = Pattern.compile("\"LeapSecond\"\\s*:\\s*[1-9]");
    private static final Pattern TIMING_QUALITY =
            Pattern.compile("\"Time\"\\s*:\\s*\\{[^{]*?\"Quality\"\\s*:\\s*(\\d{1,3})");

    private byte[] lastName = new byte[0];
    private ChannelId lastChannel = new ChannelId("", "", "", "");

    /** Whether the bytes at {@code at} look like the start of a record. */
    public static boolean startsRecord(byte[] bytes, int at, int end) {
        if (end - at < SIGNATURE_BYTES) {
            return false;
        }
        if (bytes[at] == 'M') {
            return bytes[at + 1] == 'S' && bytes[at + 2] == 3;
        }
        byte quality = bytes[at + 6];
        if (quality != 'D' && quality != 'R' && quality != 'Q' && quality != 'M') {
            return false;
        }
        for (int i = at; i < at + 6; i++) {
            if (bytes[i] != 0 && bytes[i] != ' ' && (bytes[i] < '0' || bytes[i] > '9')) {
                return false;
            }
        }
        return (bytes[at + 7] == ' ' || bytes[at + 7] == 0) && isClock(bytes, at + 24);
    }

    /** Reads the header of a record that fills {@code bytes}. */
    public RecordHeader read(byte[] bytes) throws BadRecordException {
        return read(bytes, 0, bytes.length);
    }

    /** Reads the header of the record that starts at {@code at} and must finish by {@code end}. */
    public RecordHeader read(byte[] bytes, int at, int end) throws BadRecordException {
        RecordHeader header = peek(bytes, at, end);
        if (header.length() > end - at) {
            throw new BadRecordException(
                    header.channel(), "record cut short at " + (end - at) + " of " + header.length() + " bytes");
        }
        return header;
    }

    /** Reads a header from the first part of its record. */
    public RecordHeader peek(byte[] bytes, int at, int end) throws BadRecordException {
        if (!startsRecord(bytes, at, end)) {
            throw new BadRecordException("not a miniSEED header");
        }
        ByteBuffer record = ByteBuffer.wrap(bytes, at, end - at).slice();
        return bytes[at] == 'M' ? version3(record.order(ByteOrder.LITTLE_ENDIAN)) : version2(record);
    }

    private RecordHeader version2(ByteBuffer record) throws BadRecordException {
        ChannelId channel = channel(record, 8, 12, 2);
        if (record.limit() < FIXED_V2) {
            throw new BadRecordException(channel, "header cut short");
        }
        if (!isDate(record.getChar(20), record.getChar(22))) {
            record.order(ByteOrder.LITTLE_ENDIAN);
        }
        if (!isDate(record.getChar(20), record.getChar(22)) || record.getChar(28) > 10_000) {
            throw new BadRecordException(channel, "impossible date in the header");
        }
        long startUs = time(record, 20, 22, 24) + record.getChar(28) * 100L;
        boolean correctionApplied = (record.get(36) & 0x02) != 0;
        if (!correctionApplied) {
            startUs += record.getInt(40) * 100L;
        }
        double rateHz = nominalRate(record.getShort(32), record.getShort(34));
        int encoding = SampleDecoder.STEIM1;
        boolean littleEndian = record.order() == ByteOrder.LITTLE_ENDIAN;
        int length = 0;
        int timingQuality = -1;
        int floor = FIXED_V2;
        for (int at = record.getChar(46); at != 0; at = record.getChar(at + 2)) {
            if (at < floor || at + 8 > record.limit()) {
                if (length > 0 && at >= floor) {
                    break;
                }
                throw new BadRecordException(channel, "broken chain of blockettes");
            }
            floor = at + 4;
            switch (record.getChar(at)) {
                case 100 -> rateHz = record.getFloat(at + 4) == 0 ? rateHz : record.getFloat(at + 4);
                case 1000 -> {
                    encoding = record.get(at + 4) & 0xff;
                    littleEndian = record.get(at + 5) == 0;
                    int exponent = record.get(at + 6) & 0xff;
                    length = checkedLength(channel, 1L << Math.min(exponent, 40), 64);
                }
                case 1001 -> {
                    int quality = record.get(at + 4) & 0xff;
                    timingQuality = quality <= 100 ? quality : -1;
                    startUs += record.get(at + 5);
                }
                default -> {}
            }
        }
        if (length == 0) {
            length = undeclaredLength(channel, record);
        }
        int count = record.getChar(30);
        int dataOffset = count == 0 ? length : record.getChar(44);
        if (dataOffset < FIXED_V2 || dataOffset > length) {
            throw new BadRecordException(channel, "the samples' offset lies outside the record");
        }
        return new RecordHeader(
                channel,
                startUs,
                checkedRate(channel, rateHz),
                count,
                2,
                length,
                encoding,
                littleEndian,
                dataOffset,
                timingQuality,
                QUALITIES.indexOf(record.get(6)) + 1,
                new RecordHeader.Flags(
                        (record.get(36) & 0x01) != 0,
                        (record.get(38) & 0x80) != 0,
                        (record.get(36) & 0x10) != 0 || record.get(26) == LEAP_SECOND));
    }

    private RecordHeader version3(ByteBuffer record) throws BadRecordException {
        int nameBytes = record.get(33) & 0xff;
        if (FIXED_V3 + nameBytes > record.limit()) {
            throw new BadRecordException("header cut short");
        }
        ChannelId channel = channel(record, FIXED_V3, nameBytes, 3);
        int nanos = record.getInt(4);
        if (!isDate(record.getChar(8), record.getChar(10))
                || !isClock(record.array(), record.arrayOffset() + 12)
                || nanos < 0
                || nanos > 999_999_999) {
            throw new BadRecordException(channel, "impossible date in the header");
        }
        int extraBytes = record.getChar(34);
        int dataOffset = FIXED_V3 + nameBytes + extraBytes;
        int length = checkedLength(channel, dataOffset + Integer.toUnsignedLong(record.getInt(36)), FIXED_V3);
        int count = record.getInt(24);
        if (count < 0 || count > 2 * length) {
            throw new BadRecordException(channel, "more samples declared than the record can hold");
        }
        int timingQuality = -1;
        boolean leapSecond = record.get(14) == LEAP_SECOND;
        if (extraBytes > 0 && dataOffset <= record.limit()) {
            String extra = text(record, FIXED_V3 + nameBytes, Math.min(extraBytes, 2048));
            leapSecond |= POSITIVE_LEAP.matcher(extra).find();
            Matcher quality = TIMING_QUALITY.matcher(extra);
            timingQuality = quality.find() ? Math.min(100, Integer.parseInt(quality.group(1))) : -1;
        }
        double rateOrPeriod = record.getDouble(16);
        int encoding = record.get(15) & 0xff;
        return new RecordHeader(
                channel,
                time(record, 8, 10, 12) + nanos / 1000,
                checkedRate(channel, rateOrPeriod < 0 ? -1 / rateOrPeriod : rateOrPeriod),
                count,
                3,
                length,
                encoding,
                encoding != SampleDecoder.STEIM1 && encoding != SampleDecoder.STEIM2,
                dataOffset,
                timingQuality,
                record.get(32) & 0xff,
                new RecordHeader.Flags((record.get(3) & 0x01) != 0, (record.get(3) & 0x02) != 0, leapSecond));
    }

    /** Without blockette 1000, a record ends where the next begins or the bytes end. */
    private static int undeclaredLength(ChannelId channel, ByteBuffer record) throws BadRecordException {
        int at = record.arrayOffset();
        for (int length = 128; length <= Math.min(MAX_UNDECLARED_BYTES, record.limit()); length *= 2) {
            if (length == record.limit() || startsRecord(record.array(), at + length, at + record.limit())) {
                return length;
            }
        }
        throw new BadRecordException(channel, "no blockette 1000, and the record's length cannot be told");
    }

    private ChannelId channel(ByteBuffer record, int at, int length, int version) throws BadRecordException {
        int from = record.arrayOffset() + at;
        if (!Arrays.equals(lastName, 0, lastName.length, record.array(), from, from + length) || length == 0) {
            String name = text(record, at, length).replace('\0', ' ');
            for (int i = 0; i < length; i++) {
                if (name.charAt(i) < ' ' || name.charAt(i) > '~' || name.charAt(i) == '.') {
                    throw new BadRecordException("the channel's name holds a dot or an unprintable character");
                }
            }
            lastChannel = version == 2 ? seedName(name) : sourceIdentifier(name);
            lastName = Arrays.copyOfRange(record.array(), from, from + length);
        }
        return lastChannel;
    }

    private static ChannelId seedName(String name) {
        return new ChannelId(
                name.substring(10, 12).strip(),
                name.substring(0, 5).strip(),
                name.substring(5, 7).strip(),
                name.substring(7, 10).strip());
    }

    private static ChannelId sourceIdentifier(String name) throws BadRecordException {
        String[] parts = name.substring(name.indexOf(':') + 1).split("_", -1);
        if (!name.startsWith("FDSN:") || parts.length != 6) {
            throw new BadRecordException("'" + name + "' is not an FDSN source identifier");
        }
        boolean letters = parts[3].length() <= 1 && parts[4].length() <= 1 && parts[5].length() <= 1;
        return new ChannelId(
                parts[0], parts[1], parts[2], String.join(letters ? "" : "_", parts[3], parts[4], parts[5]));
    }

    private static String text(ByteBuffer record, int at, int length) {
        return new String(record.array(), record.arrayOffset() + at, length, StandardCharsets.ISO_8859_1);
    }

    static double nominalRate(int factor, int multiplier) {
        if (factor == 0 || multiplier == 0) {
            return 0;
        }
        double above = (factor > 0 ? factor : 1.0) * (multiplier > 0 ? multiplier : 1.0);
        return above / ((factor < 0 ? -factor : 1.0) * (multiplier < 0 ? -multiplier : 1.0));
    }

    private static double checkedRate(ChannelId channel, double rateHz) throws BadRecordException {
        if (rateHz != 0 && !(rateHz >= MIN_RATE_HZ && rateHz <= MAX_RATE_HZ)) {
            throw new BadRecordException(channel, "impossible sample rate " + rateHz + " Hz");
        }
        return rateHz;
    }

    private static int checkedLength(ChannelId channel, long length, int least) throws BadRecordException {
        if (length < least || length > MAX_RECORD_BYTES) {
            throw new BadRecordException(
                    channel, "record length " + length + " is outside " + least + " to " + MAX_RECORD_BYTES + " bytes");
        }
        return (int) length;
    }

    private static boolean isDate(int year, int day) {
        return year >= 1900 && year <= 2999 && day >= 1 && day <= (Year.isLeap(year) ? 366 : 365);
    }

    private static boolean isClock(byte[] bytes, int at) {
        return (bytes[at] & 0xff) < 24 && (bytes[at + 1] & 0xff) < 60 && (bytes[at + 2] & 0xff) <= 60;
    }

    private static long time(ByteBuffer record, int year, int day, int clock) {
        return LocalDate.ofYearDay(record.getChar(year), record.getChar(day)).toEpochDay() * Time.DAY
                + record.get(clock) * Time.HOUR
                + record.get(clock + 1) * Time.MINUTE
                + record.get(clock + 2) * Time.SECOND;
    }
}
