package org.qwatch.live.ingest;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.qwatch.format.archive.Archive;
import org.qwatch.format.archive.Entry;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Feeds an archive through ingest before the live feed. Its records come in order, so the watermark is exact. After a
 * kill it starts over and passes by what lies before the watermark; once finished, it is remembered and not repeated.
 */
public final class Backfill {
    private static final Logger LOG = LoggerFactory.getLogger(Backfill.class);
    private static final int BYTES_PER_COMMIT = 1 << 20;

    /** Stands for the server of an archive's records. */
    static final String SOURCE = "backfill";

    private final List<Path> paths;
    private final BooleanSupplier backlogged;

    /**
     * Prepares a backfill; no paths means none.
     *
     * @param backlogged whether the stages are so far behind that more would outrun the topics' retention
     */
    public Backfill(List<Path> paths, BooleanSupplier backlogged) {
        this.paths = paths;
        this.backlogged = backlogged;
    }

    void run(Intake intake, IngestStatus status, Predicate<ChannelId> wanted) throws InterruptedException {
        String name = name();
        if (paths.isEmpty()) {
            return;
        }
        if (intake.hasBackfilled(name)) {
            status.backfilling(1);
            return;
        }
        Feed feed = intake.feed();
        long skipToUs = feed.throughUs();
        LOG.info("Backfill: reading {}", paths.size() == 1 ? paths.get(0) : paths.size() + " paths");
        if (skipToUs > Time.BEGINNING) {
            LOG.info(
                    "Backfill: passing over records before {}, which the monitor has already reached",
                    Time.iso(skipToUs));
        }
        status.backfilling(0);
        try (Archive archive = Archive.open(paths, LOG::warn)) {
            long lastStartUs = Time.BEGINNING;
            int bytes = 0;
            for (Entry entry = archive.next(); entry != null; entry = archive.next()) {
                if (bytes >= BYTES_PER_COMMIT) {
                    bytes = 0;
                    intake.commit(feed.advanceArchive(entry.startUs()));
                    status.backfilling(archive.fractionRead());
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
            intake.finishBackfill(name, feed.advanceArchive(Math.min(lastStartUs, feed.endUs())));
        }
        status.backfilling(1);
        LOG.info("Backfill: finished");
    }

    private String name() {
        String all = paths.stream()
                .map(path -> path.toAbsolutePath().normalize().toString())
                .sorted()
                .collect(Collectors.joining("\n"));
        return UUID.nameUUIDFromBytes(all.getBytes(StandardCharsets.UTF_8)).toString();
    }
}
