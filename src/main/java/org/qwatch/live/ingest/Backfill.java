package org.qwatch.live.ingest;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qwatch.format.archive.Archive;
import org.qwatch.format.archive.Entry;
import org.qwatch.format.config.WaveformSources;
import org.qwatch.format.fdsn.Dataselect;
import org.qwatch.format.text.InputException;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Feeds an archive through ingest before the live feed. Its records come in order, so the watermark is exact. After a
 * kill it starts over and passes by what lies before the watermark; once finished, it is remembered and not repeated.
 *
 * <p>Files come first, and then the services from where the files ended, a window at a time, so that little is on disk.
 */
public final class Backfill {
    private static final Logger LOG = LoggerFactory.getLogger(Backfill.class);
    private static final int BYTES_PER_COMMIT = 1 << 20;

    /** Stands for the server of an archive's records. */
    static final String SOURCE = "backfill";

    private final WaveformSources sources;
    private final Supplier<Dataselect> services;
    private final BooleanSupplier backlogged;

    /**
     * Prepares a backfill; no sources means none.
     *
     * @param backlogged whether the stages are so far behind that more would outrun the topics' retention
     */
    public Backfill(WaveformSources sources, Supplier<Dataselect> services, BooleanSupplier backlogged) {
        this.sources = sources;
        this.services = services;
        this.backlogged = backlogged;
    }

    void run(Intake intake, IngestStatus status, Predicate<ChannelId> wanted) throws InterruptedException, IOException {
        String name = name();
        if (sources.isEmpty()) {
            return;
        }
        if (intake.hasBackfilled(name)) {
            status.backfilling(1);
            return;
        }
        Feed feed = intake.feed();
        List<?> all =
                Stream.of(sources.paths(), sources.urls()).flatMap(List::stream).toList();
        LOG.info("Backfill: reading {}", all.size() == 1 ? all.get(0) : all.size() + " paths");
        if (feed.throughUs() > Time.BEGINNING) {
            LOG.info(
                    "Backfill: passing over records before {}, which the monitor has already reached",
                    Time.iso(feed.throughUs()));
        }
        status.backfilling(0);
        double filesShare = sources.urls().isEmpty() ? 1 : sources.paths().isEmpty() ? 0 : 0.5;
        long lastStartUs = read(sources.paths(), intake, wanted, share -> status.backfilling(filesShare * share));
        if (!sources.urls().isEmpty()) {
            lastStartUs = Math.max(
                    lastStartUs,
                    fetch(intake, wanted, share -> status.backfilling(filesShare + (1 - filesShare) * share)));
        }
        intake.finishBackfill(name, feed.advanceArchive(Math.min(lastStartUs, feed.endUs())));
        status.backfilling(1);
        LOG.info("Backfill: finished");
    }

    /** Returns the start of the last record. If the service is down this throws, and ingest begins again at the watermark. */
    private long fetch(Intake intake, Predicate<ChannelId> wanted, DoubleConsumer progress)
            throws InterruptedException, IOException {
        Dataselect service = services.get();
        long lastStartUs = Time.BEGINNING;
        long reachedUs = intake.feed().throughUs();
        long fromUs = reachedUs > sources.fromUs()
                ? Math.max(sources.fromUs(), Dataselect.windowEndUs(reachedUs) - Dataselect.WINDOW_US)
                : sources.fromUs();
        int tenths = 0;
        while (fromUs < sources.endUs()) {
            long toUs = Math.min(sources.endUs(), Dataselect.windowEndUs(fromUs));
            while (backlogged.getAsBoolean()) {
                Thread.sleep(100);
            }
            Dataselect.Fetched fetched = service.fetch(fromUs, toUs, share -> {});
            fetched.misses().forEach(miss -> intake.bury(new byte[0], SOURCE, miss.toString()));
            lastStartUs = Math.max(lastStartUs, read(fetched.files(), intake, wanted, share -> {}));
            intake.commit(intake.feed()
                    .advanceArchive(Math.min(lastStartUs, intake.feed().endUs())));
            service.clear();
            double share = (toUs - sources.fromUs()) / (double) (sources.endUs() - sources.fromUs());
            progress.accept(Math.min(share, 0.999));
            if ((int) (10 * share) > tenths) {
                tenths = (int) (10 * share);
                LOG.info("Backfill: {}% fetched, through {}", 10 * tenths, Time.iso(toUs));
            }
            // The last few minutes are the live feed's.
            fromUs = toUs == Dataselect.windowEndUs(fromUs) ? toUs : Time.END;
        }
        if (intake.feed().endUs() == Time.BEGINNING) {
            throw new InputException(
                    sources.urls().get(0) + " gave no waveforms of these stations; check the address, --from and --to");
        }
        return lastStartUs;
    }

    /** Returns the start of the last record that was taken. */
    private long read(List<Path> paths, Intake intake, Predicate<ChannelId> wanted, DoubleConsumer progress)
            throws InterruptedException {
        long lastStartUs = Time.BEGINNING;
        if (paths.isEmpty()) {
            return lastStartUs;
        }
        long skipToUs = intake.feed().throughUs();
        try (Archive archive = Archive.open(paths, LOG::warn)) {
            int bytes = 0;
            for (Entry entry = archive.next(); entry != null; entry = archive.next()) {
                if (bytes >= BYTES_PER_COMMIT) {
                    bytes = 0;
                    intake.commit(intake.feed().advanceArchive(entry.startUs()));
                    progress.accept(archive.fractionRead());
                    while (backlogged.getAsBoolean()) {
                        Thread.sleep(100);
                    }
                }
                if (entry.endUs() > skipToUs) {
                    intake.take(entry, Time.micros(Instant.now()), SOURCE, 0, wanted);
                    bytes += entry.header().length();
                    lastStartUs = entry.startUs();
                }
            }
        }
        return lastStartUs;
    }

    private String name() {
        String all = Stream.concat(
                        sources.paths().stream()
                                .map(path -> path.toAbsolutePath().normalize().toString()),
                        sources.urls().stream().map(url -> url + " " + sources.fromUs() + " " + sources.toUs()))
                .sorted()
                .collect(Collectors.joining("\n"));
        return UUID.nameUUIDFromBytes(all.getBytes(StandardCharsets.UTF_8)).toString();
    }
}
