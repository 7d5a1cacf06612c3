package org.qwatch.store;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Watermark;

/** A value of the {@code positions} topic. Together the latest ones are all that ingest knows. */
public sealed interface Position {
    /**
     * The feed as a whole.
     *
     * @param owner the process that wrote this
     * @param backfilled the archives that have been read to their end
     * @param refused checksums of the latest dead letters, which a resumed server sends again
     */
    record Whole(
            String owner, Clock clock, List<String> backfilled, long deadLetters, int[] refused, List<Future> futures)
            implements Position {}

    /**
     * How far waveforms have been passed on behind a catalogue.
     *
     * @param offset of the next record of {@code delayed}
     * @param settledUs the events before this have been passed on
     */
    record Relay(long offset, long settledUs, List<TakenEvent> taken) implements Position {
        public static final Relay START = new Relay(0, Time.BEGINNING, List.of());
    }

    /** A catalogue's event that has been dealt with, under the catalogue's id. */
    record TakenEvent(String id, long originUs, boolean deleted) {}

    /** The first and last starts of a run of a channel's dead letters that were dated in the future. */
    record Future(ChannelId channel, long firstUs, long lastUs) {}

    /** One station, with the last sequence number from the server that sent it. */
    record OfStation(StationHealth health, List<Channel> channels, String server, long sequence) implements Position {}

    /**
     * The feed's clocks, as ingest defines them.
     *
     * @param frontFeedUs with {@code frontDataUs}, where the front stood at recent times
     */
    record Clock(
            @Nullable Watermark watermark,
            long feedUs,
            boolean resting,
            long presentUs,
            long[] frontFeedUs,
            long[] frontDataUs) {}

    /** What has been received of a channel. */
    record Channel(
            ChannelId id,
            double rateHz,
            long lastStartUs,
            long lastEndUs,
            long longestUs,
            long heardFeedUs,
            List<Span> spans) {}

    /**
     * An unbroken stretch of a channel's data.
     *
     * @param openedFeedUs when its start last moved
     * @param grownFeedUs when its end last moved
     * @param settled the watermark has passed its start, and the gap before it has been counted
     */
    record Span(long startUs, long endUs, long openedFeedUs, long grownFeedUs, boolean settled) {}
}
