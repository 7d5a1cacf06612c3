package org.qwatch.format.archive;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.archive.WaveformFile.Block;
import org.qwatch.format.miniseed.BadRecordException;
import org.qwatch.format.text.InputException;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;

/**
 * What one file holds of one channel.
 *
 * @param rateHz the rate of the earliest record
 * @param sum the sum of the samples that are not missing
 */
public record WaveformSummary(
        ChannelId channel, long firstSampleUs, long endUs, double rateHz, long samples, double sum) {
    /** Whether the file's content is miniSEED or SAC. */
    public static boolean isWaveformFile(Path path) {
        try (Unpacked unpacked = new Unpacked()) {
            return recognise(path, unpacked) != null;
        }
    }

    /**
     * Decodes a whole file and returns its channels in order of name. Damaged records are left out with a warning.
     *
     * @throws InputException with the cause, if the file holds no readable samples
     */
    public static List<WaveformSummary> of(Path path, Consumer<String> warnings) {
        try (Unpacked unpacked = new Unpacked()) {
            return of(path, recognise(path, unpacked), warnings);
        }
    }

    private static List<WaveformSummary> of(Path path, @Nullable WaveformFile file, Consumer<String> warnings) {
        if (file == null) {
            throw new InputException(path + " is neither miniSEED nor SAC");
        }
        Map<ChannelId, WaveformSummary> channels = new TreeMap<>();
        List<String> faults = new ArrayList<>();
        try {
            for (Block block : file.survey(Time.END, (channel, startUs) -> {}, faults::add)) {
                for (BlockCursor cursor = new BlockCursor(file, block); cursor.hasNext(); ) {
                    try {
                        Trace trace = cursor.next().decode();
                        channels.merge(trace.channel(), of(trace), WaveformSummary::plus);
                    } catch (BadRecordException e) {
                        faults.add(path + ": " + e.getMessage());
                    }
                }
            }
        } catch (IOException | BadRecordException e) {
            throw new InputException(path + ": " + Archive.cause(e), e);
        }
        if (channels.isEmpty()) {
            throw new InputException(
                    faults.isEmpty()
                            ? path + " holds no samples, only text, detections or bare headers"
                            : faults.get(0));
        }
        faults.forEach(warnings);
        return List.copyOf(channels.values());
    }

    private static @Nullable WaveformFile recognise(Path path, Unpacked unpacked) {
        try {
            return WaveformFile.recognise(unpacked.of(path));
        } catch (IOException e) {
            throw new InputException(path + (Files.exists(path) ? ": " + Archive.cause(e) : " does not exist"), e);
        }
    }

    private static WaveformSummary of(Trace trace) {
        double sum = Arrays.stream(trace.samples())
                .filter(sample -> !Double.isNaN(sample))
                .sum();
        return new WaveformSummary(
                trace.channel(), trace.startUs(), trace.endUs(), trace.rateHz(), trace.samples().length, sum);
    }

    private WaveformSummary plus(WaveformSummary other) {
        WaveformSummary first = other.firstSampleUs < firstSampleUs ? other : this;
        return new WaveformSummary(
                channel,
                first.firstSampleUs,
                Math.max(endUs, other.endUs),
                first.rateHz,
                samples + other.samples,
                sum + other.sum);
    }
}
