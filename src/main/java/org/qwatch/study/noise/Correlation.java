package org.qwatch.study.noise;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.qwatch.format.archive.Archive;
import org.qwatch.format.archive.Entry;
import org.qwatch.format.miniseed.BadRecordException;
import org.qwatch.format.text.Column;
import org.qwatch.format.text.Limit;
import org.qwatch.format.text.Table;
import org.qwatch.format.text.TextFile;
import org.qwatch.model.earth.LocalFrame;
import org.qwatch.model.network.Network;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;

/**
 * The stacked correlation of two stations' noise, from lag 0 on, with the negative lags folded onto the positive.
 *
 * @param subStacks of successive spans of time; none for a correlation that came finished
 */
public record Correlation(StationPair pair, double rateHz, double[] stack, List<double[]> subStacks) {
    private static final Column FILE = Column.named("file");
    private static final int MOST_SAMPLES = 1 << 20;

    /** Whether a path is a table of finished correlations. */
    public static boolean lists(Path file) {
        return Files.isRegularFile(file)
                && String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT).matches(".*\\.csv(\\.gz)?");
    }

    /** Reads the files that a pairs.csv names, one at a time. Each holds one trace with lag 0 in its middle. */
    public static void read(
            Path table, Network network, LocalFrame frame, Consumer<String> warnings, Consumer<Correlation> each) {
        Limit.TYPED_TABLE_BYTES.checkSize(table, "list fewer pairs");
        Table.read(table, List.of(StationPair.A, StationPair.B, FILE), row -> {
            StationPair pair = StationPair.read(row, network, frame);
            if (!row.has(FILE) || !Files.isRegularFile(table.resolveSibling(row.text(FILE)))) {
                throw row.error("file " + TextFile.quote(row.text(FILE))
                        + " does not exist; give its path from this table's folder");
            }
            try (Archive archive = Archive.open(List.of(table.resolveSibling(row.text(FILE))), warnings)) {
                each.accept(folded(pair, archive, row));
            } catch (BadRecordException e) {
                throw row.error(e.getMessage() + "; replace the file");
            }
        });
    }

    private static Correlation folded(StationPair pair, Archive archive, Table.Row row) throws BadRecordException {
        DoubleStream.Builder all = DoubleStream.builder();
        Trace last = null;
        int count = 0;
        for (Entry entry = archive.next(); entry != null; entry = archive.next()) {
            Trace trace = entry.decode();
            count += trace.samples().length;
            if (count > MOST_SAMPLES
                    || (last != null
                            && Math.abs(Time.seconds(trace.startUs() - last.endUs())) > 0.5 / trace.rateHz())) {
                throw row.error("its file is not one short unbroken trace; give one correlation to a file");
            }
            DoubleStream.of(trace.samples()).forEach(all);
            last = trace;
        }
        double[] samples = all.build().toArray();
        if (last == null || samples.length % 2 == 0) {
            throw row.error(
                    "its file has an even number of samples, so none is in the middle; give as many lags before 0 as after");
        }
        int middle = samples.length / 2;
        double[] stack = new double[middle + 1];
        Arrays.setAll(stack, lag -> samples[middle + lag] + samples[middle - lag]);
        return new Correlation(pair, last.rateHz(), stack, List.of());
    }
}
