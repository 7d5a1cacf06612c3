package org.qwatch.live.ingest;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.admission.Admission;
import org.qwatch.format.archive.Entry;
import org.qwatch.format.config.IngestSettings;
import org.qwatch.format.miniseed.BadRecordException;
import org.qwatch.format.miniseed.HeaderReader;
import org.qwatch.format.miniseed.RecordHeader;
import org.qwatch.live.kafka.Warnings;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Watermark;
import org.qwatch.store.Arrival;
import org.qwatch.store.DeadLetter;
import org.qwatch.store.Position;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes records from any source through the checks and the {@link Feed} into the {@link IngestTransaction}. */
final class Intake {
    private static final Logger LOG = LoggerFactory.getLogger(Intake.class);
    private static final long CLOCK_TOLERANCE_US = Time.MINUTE;

    private final IngestTransaction transaction;
    private final Feed feed;
    private final String owner;
    private final IngestStatus status;
    private final HeaderReader headers = new HeaderReader();
    private final List<String> backfilled = new ArrayList<>();
    private final KnownDeadLetters refusals;
    private final Warnings warnings = new Warnings(LOG);
    private final Admission admission;
    /** The worst quality seen on each channel, which a better record may still replace. */
    private final Map<ChannelId, Integer> worstQualities = new HashMap<>();

    private long deadLetters;

    Intake(
            IngestTransaction transaction,
            IngestSettings settings,
            String owner,
            IngestStatus status,
            Ingest.Sources sources) {
        this.transaction = transaction;
        admission = new Admission(sources.network(), sources.waveforms(), LOG::warn);
        this.owner = owner;
        this.status = status;
        IngestTransaction.Stored stored = transaction.takeOver();
        Position.Whole whole = stored.whole();
        feed = new Feed(
                settings,
                whole == null ? null : whole.clock(),
                stored.stations().values());
        refusals = new KnownDeadLetters(whole);
        if (whole != null) {
            backfilled.addAll(whole.backfilled());

            deadLetters = whole.deadLetters();
        }
        status.committed(feed, deadLetters, stored.stations().values());
        commit(null, true);
    }

    Feed feed() {
        return feed;
    }

    /** Takes one record, of a channel that the source was asked for or not. */
    void take(byte[] record, long arrivalUs, String source, long sequence, Predicate<ChannelId> wanted) {
        try {
            take(Entry.of(record, headers), arrivalUs, source, sequence, wanted);
        } catch (BadRecordException e) {
            status.countReceived();
            refuse(record, source, String.valueOf(e.getMessage()));
        }
    }

    void take(Entry entry, long arrivalUs, String source, long sequence, Predicate<ChannelId> wanted) {
        status.countReceived();
        ChannelId channel = entry.header().hasSamples() ? admission.admit(entry, wanted) : null;
        if (channel == null) {
            status.countIgnored();
            return;
        }
        RecordHeader header = entry.header().named(channel);
        byte[] record = entry.bytes();
        try {
            if (header.endUs() > arrivalUs + CLOCK_TOLERANCE_US) {
                if (refusals.addFuture(header)) {
                    bury(
                            record,
                            source,
                            channel + ": dated " + Time.iso(header.startUs()) + ", which is in the future");
                }
                return;
            }
            entry.decode();
            Feed.Verdict verdict = feed.offer(header, arrivalUs, source, sequence);
            boolean better = worstQualities.size() < ChannelId.MOST
                    && worstQualities.merge(channel, header.publication(), Math::min) < header.publication()
                    && header.startUs() >= feed.throughUs();
            switch (verdict == Feed.Verdict.DUPLICATE && better ? Feed.Verdict.ON_TIME : verdict) {
                case ON_TIME, PARTLY_LATE -> {
                    transaction.write(channel.stationId(), new Arrival.Data(arrivalUs, record));
                    status.countWritten();
                }
                case LATE ->
                    warnings.warn(
                            channel.stationId(),
                            channel + ": the record at " + Time.iso(header.startUs())
                                    + " came after the watermark had passed it, and is not used");
                case DUPLICATE -> status.countDuplicate();
                case TOO_MANY_CHANNELS ->
                    refuse(record, source, channel + ": more than " + ChannelId.MOST + " channels; narrow the streams");
            }
        } catch (BadRecordException e) {
            refuse(record, source, String.valueOf(e.getMessage()));
        }
    }

    private void refuse(byte[] record, String source, String reason) {
        if (refusals.add(record)) {
            bury(record, source, reason);
        }
    }

    void bury(byte[] record, String source, String reason) {
        deadLetters++;
        transaction.write(new DeadLetter("ingest", source, reason, record));
        warnings.warn(reason.replaceAll("(?<= )\\d\\S*", ""), "Dead letter from " + source + ": " + reason);
    }

    boolean hasBackfilled(String archive) {
        return backfilled.contains(archive);
    }

    void finishBackfill(String archive, @Nullable Watermark watermark) {
        backfilled.add(archive);
        commit(watermark, true);
    }

    void commit(@Nullable Watermark watermark) {
        commit(watermark, false);
    }

    private void commit(@Nullable Watermark watermark, boolean evenIfEmpty) {
        List<Position.OfStation> changes = feed.takeChanges();

        if (transaction.commit(
                watermark,
                new Position.Whole(
                        owner,
                        feed.clock(),
                        List.copyOf(backfilled),
                        deadLetters,
                        refusals.checksums(),
                        refusals.futures()),
                changes,
                evenIfEmpty)) {
            status.committed(feed, deadLetters, changes);
        } else {
            status.upToDate();
        }
    }
}
