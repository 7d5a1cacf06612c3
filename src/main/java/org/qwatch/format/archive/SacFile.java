package org.qwatch.format.archive;

import edu.sc.seis.seisFile.sac.SacConstants;
import edu.sc.seis.seisFile.sac.SacHeader;
import edu.sc.seis.seisFile.sac.SacTimeSeries;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import org.qwatch.format.miniseed.MiniSeedWriter;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;

/** An evenly sampled binary SAC file of header version 6 or 7, in either byte order. */
record SacFile(Path path) implements WaveformFile {
    private static final int HEADER_BYTES = SacConstants.data_offset;
    private static final int VERSION_OFFSET = SacConstants.NVHDR_OFFSET;
    private static final int FOOTER_BYTES = 22 * Double.BYTES;
    private static final int RECORD_BYTES = 4096;
    private static final Set<Integer> GROUND_MOTION = Set.of(SacConstants.IDISP, SacConstants.IVEL, SacConstants.IACC);

    private record Series(
            ChannelId channel, long startUs, double rateHz, int count, boolean byteOrder, boolean groundMotion) {
        long timeUs(long offset) {
            return startUs + Time.micros((offset - HEADER_BYTES) / (Float.BYTES * rateHz));
        }
    }

    static boolean recognises(byte[] head) {
        if (head.length < HEADER_BYTES) {
            return false;
        }
        int version = ordered(head).getInt(VERSION_OFFSET);
        return version == 6 || version == 7;
    }

    private static ByteBuffer ordered(byte[] head) {
        return ByteBuffer.wrap(head).order(head[VERSION_OFFSET] == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    }

    @Override
    public List<Block> survey(long latestUs, ObjLongConsumer<ChannelId> starts, Consumer<String> warnings)
            throws IOException {
        Series series = series();
        long end = HEADER_BYTES + (long) Float.BYTES * series.count();
        if (series.timeUs(end) > latestUs) {
            warnings.accept(path + ": skipped " + series.channel() + ", which is dated in the future");
            return List.of();
        }
        List<Block> blocks = new ArrayList<>();
        for (long offset = HEADER_BYTES; offset < end; offset += BLOCK_BYTES) {
            blocks.add(new Block(offset, (int) Math.min(BLOCK_BYTES, end - offset), series.timeUs(offset)));
            starts.accept(series.channel(), series.timeUs(offset));
        }
        return blocks;
    }

    @Override
    public byte[] load(Block block) throws IOException {
        Series series = series();
        float[] values = new float[block.length() / Float.BYTES];
        SacTimeSeries.readSomeData(input(read(block.offset(), block.length())), values, series.byteOrder());
        double[] samples = new double[values.length];
        Arrays.setAll(samples, i -> values[i]);
        ByteArrayOutputStream records = new ByteArrayOutputStream();
        MiniSeedWriter.pack(new Trace(series.channel(), block.firstUs(), series.rateHz(), samples), RECORD_BYTES)
                .forEach(records::writeBytes);
        return records.toByteArray();
    }

    @Override
    public boolean labelsGroundMotion() throws IOException {
        return series().groundMotion();
    }

    private Series series() throws IOException {
        byte[] bytes = read(0, HEADER_BYTES);
        ByteBuffer head = ordered(bytes);
        boolean hasFooter = head.getInt(VERSION_OFFSET) == 7;
        // seisFile tells the byte order only from a version of 6.
        head.putInt(VERSION_OFFSET, 6);
        SacHeader header = new SacHeader(input(bytes));
        require(
                header.getLeven() == SacConstants.TRUE && header.getIftype() == SacConstants.ITIME,
                "is not an evenly sampled time series");
        long dataEnd = HEADER_BYTES + (long) Float.BYTES * header.getNpts();
        require(header.getNpts() >= 0 && dataEnd + (hasFooter ? FOOTER_BYTES : 0) <= Files.size(path), "is cut short");
        require(
                header.getNzyear() >= 1900
                        && header.getNzyear() <= 2999
                        && header.getNzjday() >= 1
                        && header.getNzjday() <= 366
                        && header.getNzhour() >= 0
                        && header.getNzhour() < 24
                        && header.getNzmin() >= 0
                        && header.getNzmin() < 60
                        && header.getNzsec() >= 0
                        && header.getNzsec() <= 60
                        && header.getNzmsec() >= 0
                        && header.getNzmsec() < 1000,
                "has no reference time");
        double deltaS = Double.parseDouble(Float.toString(header.getDelta()));
        double beginS = header.getB();
        if (hasFooter) {
            ByteBuffer footer = ByteBuffer.wrap(read(dataEnd, FOOTER_BYTES)).order(head.order());
            deltaS = footer.getDouble();
            beginS = footer.getDouble();
        }
        require(deltaS >= 1e-6 && deltaS <= 1e4, "has an impossible sample interval");
        require(beginS != SacConstants.FLOAT_UNDEF && Math.abs(beginS) < 1e9, "has no begin time");
        long startUs = (LocalDate.ofYearDay(header.getNzyear(), 1).toEpochDay() + header.getNzjday() - 1) * Time.DAY
                + header.getNzhour() * Time.HOUR
                + header.getNzmin() * Time.MINUTE
                + header.getNzsec() * Time.SECOND
                + header.getNzmsec() * 1000L
                + Time.micros(beginS);
        ChannelId channel = new ChannelId(
                name(header.getKnetwk()), name(header.getKstnm()), name(header.getKhole()), name(header.getKcmpnm()));
        return new Series(
                channel,
                startUs,
                rate(deltaS),
                header.getNpts(),
                header.getByteOrder(),
                GROUND_MOTION.contains(header.getIdep()));
    }

    /** A 32-bit interval cannot hold a whole rate such as 60 Hz exactly, so the nearest one within its error is meant. */
    private static double rate(double deltaS) {
        double rateHz = 1 / deltaS;
        return Math.abs(rateHz - Math.rint(rateHz)) < 2e-7 * rateHz ? Math.rint(rateHz) : rateHz;
    }

    private static String name(String field) {
        String name = field.replace('\0', ' ').strip();
        return name.equals("-12345") ? "" : name.replaceAll("[^ -~]|[._]", "-");
    }

    private static DataInputStream input(byte[] bytes) {
        return new DataInputStream(new ByteArrayInputStream(bytes));
    }

    private static void require(boolean holds, String otherwise) throws IOException {
        if (!holds) {
            throw new IOException("the SAC file " + otherwise);
        }
    }
}
