package org.qwatch.live.ingest;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.config.IngestSettings;
import org.qwatch.format.miniseed.RecordHeader;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Watermark;
import org.qwatch.store.Position;

/**
 * Judges what is late and moves the watermark. It reads no clock and does no I/O.
 *
 * <ul>
 *   <li>The <i>patience</i> is {@code late-after} on the {@link FeedClock}, so outages use up none of it.
 *   <li>The <i>front</i> is the median of the times that the live channels have reached.
 *   <li>A channel <i>holds</i> the watermark unless it has been silent, or behind the front, for longer than the
 *       patience and one of its records. One that is catching up and has lost nothing yet goes on holding.
 *   <li>When no channel is left the feed <i>rests</i>, and the clock stops until data return. Recorded data have then
 *       <i>ended</i>. Data of the present are given ten minutes more, as a link before the server may only have stalled.
 *   <li>A server that ignores keep-alives shows that it has nothing more by <i>repeating</i> its last record to each new
 *       connection.
 *   <li>A leap in time is believed only when a second station or the wall clock <i>vouches</i> for it.
 * </ul>
 *
 * The watermark is the least time that the holding channels are complete to. It never goes back, and never passes the
 * start of their latest record, so records that come in order of start time are never late however they are delayed.
 */
final class Feed {
    /** What becomes of a record. */
    enum Verdict {
        ON_TIME,
        /** It starts before the watermark and ends after it: counted as late, and passed on. */
        PARTLY_LATE,
        LATE,
        DUPLICATE,
        TOO_MANY_CHANNELS
    }

    private static final long LEAP_US = 10 * Time.MINUTE;

    private static final double MOST_WAITING_SAMPLES = 2e8;
    private static final int FRONTS_KEPT = 30;

    private static final int REPEATS_TO_REST = 3;

    private record Front(long feedUs, long dataUs) {}

    private final long patienceUs;
    private final FeedClock clock;
    private final StationFeeds stations;
    private final List<Front> fronts = new ArrayList<>();
    private @Nullable Watermark watermark;
    private long presentUs = Time.BEGINNING;
    private @Nullable RecordHeader newest;
    private int repeats;
    private long repeatedUs;

    Feed(IngestSettings settings, Position.@Nullable Clock stored, Collection<Position.OfStation> known) {
        patienceUs = Time.micros(settings.lateAfter());
        clock = new FeedClock(
                2 * Time.micros(settings.keepAlive()),
                stored == null ? 0 : stored.feedUs(),
                stored == null || stored.resting());
        stations = new StationFeeds(known);
        if (stored != null) {
            watermark = stored.watermark();
            presentUs = stored.presentUs();
            for (int i = 0; i < stored.frontFeedUs().length; i++) {
                fronts.add(new Front(stored.frontFeedUs()[i], stored.frontDataUs()[i]));
            }
        }
    }

    /** Names a server whose silence is to be noticed, though it may never answer. */
    void expect(String server) {
        clock.expect(server);
    }

    /** Notes that a server sent something, at a time on any steady clock. */
    void signOfLife(String server, long steadyUs) {
        clock.signOfLife(
                server,
                steadyUs,
                silent -> stations.channelsFrom(silent).anyMatch(channel -> isLive(channel, clock.nowUs())));
    }

    Verdict offer(RecordHeader record, long arrivalUs, String server, long sequence) {
        StationFeed station = stations.admit(record.channel());
        if (station == null) {
            return Verdict.TOO_MANY_CHANNELS;
        }
        if (!station.add(record, arrivalUs, clock.nowUs(), throughUs())) {
            if (record.equals(newest) && clock.lastSignUs() - repeatedUs >= patienceUs / REPEATS_TO_REST) {
                repeats++;
                repeatedUs = clock.lastSignUs();
            }
            return Verdict.DUPLICATE;
        }
        newest = record;
        repeats = 0;
        repeatedUs = clock.lastSignUs();
        station.cameFrom(server, sequence);
        if (record.endUs() <= throughUs()) {
            return Verdict.LATE;
        }
        clock.resume();
        if (arrivalUs - record.endUs() < LEAP_US) {
            presentUs = arrivalUs;
        }
        return record.startUs() < throughUs() ? Verdict.PARTLY_LATE : Verdict.ON_TIME;
    }

    /** Returns the watermark if it has moved. */
    @Nullable
    Watermark advance() {
        if (clock.isResting()) {
            return clock.restedUs() >= LEAP_US ? end() : null;
        }
        long vouchedUs = vouchedUs();
        if (live(clock.nowUs()).isEmpty() || repeats >= REPEATS_TO_REST) {
            rest();
            return presentUs > endUs() - LEAP_US && watermark != null ? null : end();
        }
        // A silence of all channels counts against none of them.
        long nowUs = stations.channels().mapToLong(Coverage::heardFeedUs).max().orElseThrow();
        List<Coverage> live = live(nowUs);
        boolean overfull = isOverfull(vouchedUs);
        long frontUs = live.stream().mapToLong(Coverage::lastEndUs).sorted().toArray()[(live.size() - 1) / 2];
        long dueUs = overfull ? frontUs : dueUs(frontUs, nowUs);
        if (watermark == null && clock.nowUs() < patienceUs && !overfull && repeats == 0) {
            return null;
        }
        long leastUs = Time.END;
        long latestStartUs = Time.BEGINNING;
        for (Coverage channel : live) {
            long completeUs = channel.throughUs(throughUs(), overfull ? Time.END : nowUs - patienceUs, vouchedUs);
            boolean catchingUp =
                    channel.isGaining(completeUs, nowUs, patienceUs) && completeUs >= throughUs() && !overfull;
            if (completeUs > Time.BEGINNING && (completeUs >= dueUs - channel.longestUs() || catchingUp)) {
                leastUs = Math.min(leastUs, completeUs);
                latestStartUs = Math.max(latestStartUs, Math.min(channel.lastStartUs(), completeUs));
            }
        }
        return moveTo(Math.min(leastUs, latestStartUs), false);
    }

    /**
     * Returns the watermark, if it has moved, of an archive whose records up to {@code nextStartUs} have all been
     * offered. It waits at the end of a channel that has only just stopped, which the live feed may take up.
     */
    @Nullable
    Watermark advanceArchive(long nextStartUs) {
        long endUs = isOverfull(Time.END)
                ? Time.END
                : stations.channels()
                        .mapToLong(Coverage::lastEndUs)
                        .filter(us -> us > nextStartUs - LEAP_US)
                        .min()
                        .orElse(Time.END);
        return moveTo(Math.min(nextStartUs, endUs), false);
    }

    /** Says that the data have ended, as at the end of a replay. Returns the watermark unless that has been said. */
    @Nullable
    Watermark end() {
        if (!clock.isResting()) {
            rest();
        }
        return moveTo(endUs(), true);
    }

    private void rest() {
        long endUs = endUs();
        clock.rest();
        fronts.clear();
        stations.expect(endUs - LEAP_US, clock.nowUs());
    }

    /** Returns the end of the data that are believed. */
    long endUs() {
        long vouchedUs = vouchedUs();
        return stations.channels()
                .mapToLong(channel -> channel.throughUs(Time.END, Time.END, vouchedUs))
                .max()
                .orElse(Time.BEGINNING);
    }

    /** Whether every station's last record came from one source. */
    boolean isAllFrom(String source) {
        return stations.stream().allMatch(station -> station.isFrom(source));
    }

    private @Nullable Watermark moveTo(long newUs, boolean idle) {
        boolean moved = newUs > throughUs() || (idle && watermark != null && !watermark.idle());
        if (!moved || (watermark == null && newUs < startUs())) {
            stations.settle(throughUs());
            return null;
        }
        watermark = new Watermark(startUs(), Math.max(newUs, throughUs()), idle);
        stations.settle(throughUs());
        return watermark;
    }

    /** Returns where the front stood one patience ago. */
    private long dueUs(long frontUs, long nowUs) {
        if (fronts.isEmpty() || nowUs - fronts.get(fronts.size() - 1).feedUs() >= patienceUs / FRONTS_KEPT) {
            fronts.add(new Front(nowUs, frontUs));
        }
        while (fronts.size() > 1 && fronts.get(1).feedUs() <= nowUs - patienceUs) {
            fronts.remove(0);
        }
        return fronts.get(0).feedUs() <= nowUs - patienceUs ? fronts.get(0).dataUs() : Time.BEGINNING;
    }

    private List<Coverage> live(long nowUs) {
        return stations.channels().filter(channel -> isLive(channel, nowUs)).toList();
    }

    private boolean isLive(Coverage channel, long nowUs) {
        return nowUs - channel.heardFeedUs() <= patienceUs + channel.longestUs();
    }

    private long vouchedUs() {
        long[] ends =
                stations.stream().mapToLong(StationFeed::lastEndUs).sorted().toArray();
        return ends.length < 2 ? Time.END : Math.max(ends[ends.length - 2], Math.max(throughUs(), presentUs)) + LEAP_US;
    }

    /** Detectors keep what lies beyond the watermark in memory, so past a limit nothing is waited for. */
    private boolean isOverfull(long vouchedUs) {
        return stations.channels()
                        .mapToDouble(channel -> channel.samplesAfter(throughUs(), vouchedUs))
                        .sum()
                > MOST_WAITING_SAMPLES;
    }

    private long startUs() {
        return watermark == null ? stations.firstUs() : watermark.startUs();
    }

    long throughUs() {
        return watermark == null ? Time.BEGINNING : watermark.throughUs();
    }

    /**
     * Returns the time from which a server must send again for nothing to be missed, or null before any data. It lies a
     * record early, since ringserver passes over the record that holds the time asked for.
     */
    @Nullable
    Instant resumeFrom() {
        if (stations.isEmpty()) {
            return null;
        }
        long longestUs =
                stations.channels().mapToLong(Coverage::longestUs).max().orElse(0);
        return Time.instant((watermark == null ? startUs() : throughUs()) - longestUs - 2 * Time.SECOND);
    }

    Position.Clock clock() {
        return new Position.Clock(
                watermark,
                clock.nowUs(),
                clock.isResting(),
                presentUs,
                fronts.stream().mapToLong(Front::feedUs).toArray(),
                fronts.stream().mapToLong(Front::dataUs).toArray());
    }

    /** Returns the stations that have changed since this was last asked. */
    List<Position.OfStation> takeChanges() {
        return stations.takeChanges();
    }
}
