package org.qwatch.live.ingest;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.config.IngestSettings;
import org.qwatch.format.miniseed.RecordHeader;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Watermark;
import org.qwatch.store.Position;

/**
 * Judges what is late and moves the watermark. It reads no clock and does no I/O.
 *
 * <ul>
 *   <li>The <i>feed clock</i> runs only between signs of life from a server that come close together. Stalls, kills
 *       and outages do not move it, so they use up no <i>patience</i>, which is {@code late-after} on that clock.
 *       It also stands for a while when one server of several is down, which is then asked for what it missed.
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

    /** How long one server of several is waited for: enough for a reboot, and short of the silence that blanks the zones. */
    private static final long OUTAGE_US = 5 * Time.MINUTE;

    private static final double MOST_WAITING_SAMPLES = 2e8;
    private static final int FRONTS_KEPT = 30;

    private static final int REPEATS_TO_REST = 3;

    private record Front(long feedUs, long dataUs) {}

    private final long patienceUs;
    private final long longestPauseUs;
    private final Map<String, StationFeed> stations = new TreeMap<>();
    private final List<Front> fronts = new ArrayList<>();
    private final Map<String, Long> silentUs = new TreeMap<>();
    private int channelCount;
    private @Nullable Watermark watermark;
    private long feedUs;
    private boolean resting = true;
    private long presentUs = Time.BEGINNING;
    private long lastSignUs = Time.BEGINNING;
    private long restedUs;
    private @Nullable RecordHeader newest;
    private int repeats;
    private long repeatedUs;

    Feed(IngestSettings settings, Position.@Nullable Clock clock, Collection<Position.OfStation> known) {
        patienceUs = Time.micros(settings.lateAfter());
        longestPauseUs = 2 * Time.micros(settings.keepAlive());
        for (Position.OfStation station : known) {
            stations.put(station.health().station(), new StationFeed(station));
            channelCount += station.channels().size();
        }
        if (clock != null) {
            watermark = clock.watermark();
            feedUs = clock.feedUs();
            resting = clock.resting();
            presentUs = clock.presentUs();
            for (int i = 0; i < clock.frontFeedUs().length; i++) {
                fronts.add(new Front(clock.frontFeedUs()[i], clock.frontDataUs()[i]));
            }
        }
    }

    /** Names a server whose silence is to be noticed, though it may never answer. */
    void expect(String server) {
        silentUs.putIfAbsent(server, 0L);
    }

    /** Notes that a server sent something, at a time on any steady clock. */
    void signOfLife(String server, long steadyUs) {
        long passedUs = steadyUs - lastSignUs <= longestPauseUs ? Math.max(0, steadyUs - lastSignUs) : 0;
        silentUs.replaceAll((other, us) -> other.equals(server) ? 0 : us + passedUs);
        feedUs += resting
                        || silentUs.entrySet().stream()
                                .anyMatch(silence -> isAwaited(silence.getKey(), silence.getValue()))
                ? 0
                : passedUs;
        restedUs = resting ? restedUs + passedUs : 0;
        lastSignUs = Math.max(lastSignUs, steadyUs);
    }

    /** Whether a server is down, not yet for long, and was the last to bring some channel that is still live. */
    private boolean isAwaited(String server, long forUs) {
        return forUs > longestPauseUs
                && forUs <= OUTAGE_US
                && stations.values().stream()
                        .filter(station -> station.isFrom(server))
                        .flatMap(station -> station.channels().stream())
                        .anyMatch(channel -> isLive(channel, feedUs));
    }

    Verdict offer(RecordHeader record, long arrivalUs, String server, long sequence) {
        StationFeed station = stations.get(record.channel().stationId());
        if (station == null || !station.has(record.channel())) {
            if (channelCount == ChannelId.MOST) {
                return Verdict.TOO_MANY_CHANNELS;
            }
            channelCount++;
            station = stations.computeIfAbsent(record.channel().stationId(), StationFeed::new);
        }
        if (!station.add(record, arrivalUs, feedUs, throughUs())) {
            if (record.equals(newest) && lastSignUs - repeatedUs >= patienceUs / REPEATS_TO_REST) {
                repeats++;
                repeatedUs = lastSignUs;
            }
            return Verdict.DUPLICATE;
        }
        newest = record;
        repeats = 0;
        repeatedUs = lastSignUs;
        station.cameFrom(server, sequence);
        if (record.endUs() <= throughUs()) {
            return Verdict.LATE;
        }
        resting = false;
        if (arrivalUs - record.endUs() < LEAP_US) {
            presentUs = arrivalUs;
        }
        return record.startUs() < throughUs() ? Verdict.PARTLY_LATE : Verdict.ON_TIME;
    }

    /** Returns the watermark if it has moved. */
    @Nullable
    Watermark advance() {
        if (resting) {
            return restedUs >= LEAP_US ? end() : null;
        }
        long vouchedUs = vouchedUs();
        if (live(feedUs).isEmpty() || repeats >= REPEATS_TO_REST) {
            rest();
            return presentUs > endUs() - LEAP_US && watermark != null ? null : end();
        }
        // A silence of all channels counts against none of them.
        long nowUs = channels().mapToLong(Coverage::heardFeedUs).max().orElseThrow();
        List<Coverage> live = live(nowUs);
        boolean overfull = isOverfull(vouchedUs);
        long frontUs = live.stream().mapToLong(Coverage::lastEndUs).sorted().toArray()[(live.size() - 1) / 2];
        long dueUs = overfull ? frontUs : dueUs(frontUs, nowUs);
        if (watermark == null && feedUs < patienceUs && !overfull && repeats == 0) {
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
                : channels()
                        .mapToLong(Coverage::lastEndUs)
                        .filter(us -> us > nextStartUs - LEAP_US)
                        .min()
                        .orElse(Time.END);
        return moveTo(Math.min(nextStartUs, endUs), false);
    }

    /** Says that the data have ended, as at the end of a replay. Returns the watermark unless that has been said. */
    @Nullable
    Watermark end() {
        if (!resting) {
            rest();
        }
        return moveTo(endUs(), true);
    }

    private void rest() {
        long endUs = endUs();
        resting = true;
        restedUs = 0;
        fronts.clear();
        stations.values().forEach(station -> station.expect(endUs - LEAP_US, feedUs));
    }

    /** Returns the end of the data that are believed. */
    long endUs() {
        long vouchedUs = vouchedUs();
        return channels()
                .mapToLong(channel -> channel.throughUs(Time.END, Time.END, vouchedUs))
                .max()
                .orElse(Time.BEGINNING);
    }

    /** Whether every station's last record came from one source. */
    boolean isAllFrom(String source) {
        return stations.values().stream().allMatch(station -> station.isFrom(source));
    }

    private @Nullable Watermark moveTo(long newUs, boolean idle) {
        boolean moved = newUs > throughUs() || (idle && watermark != null && !watermark.idle());
        if (!moved || (watermark == null && newUs < startUs())) {
            stations.values().forEach(station -> station.settle(throughUs()));
            return null;
        }
        watermark = new Watermark(startUs(), Math.max(newUs, throughUs()), idle);
        stations.values().forEach(station -> station.settle(throughUs()));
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
        return channels().filter(channel -> isLive(channel, nowUs)).toList();
    }

    private boolean isLive(Coverage channel, long nowUs) {
        return nowUs - channel.heardFeedUs() <= patienceUs + channel.longestUs();
    }

    private long vouchedUs() {
        long[] ends = stations.values().stream()
                .mapToLong(StationFeed::lastEndUs)
                .sorted()
                .toArray();
        return ends.length < 2 ? Time.END : Math.max(ends[ends.length - 2], Math.max(throughUs(), presentUs)) + LEAP_US;
    }

    /** Detectors keep what lies beyond the watermark in memory, so past a limit nothing is waited for. */
    private boolean isOverfull(long vouchedUs) {
        return channels()
                        .mapToDouble(channel -> channel.samplesAfter(throughUs(), vouchedUs))
                        .sum()
                > MOST_WAITING_SAMPLES;
    }

    /** Returns the first sample that is no stray. */
    private long startUs() {
        if (watermark != null) {
            return watermark.startUs();
        }
        long[] firsts = stations.values().stream()
                .mapToLong(station -> station.firstUs(Time.BEGINNING))
                .sorted()
                .toArray();
        long notBeforeUs = firsts.length < 2 ? Time.BEGINNING : firsts[1] - Watermark.STRAY_US;
        return stations.values().stream()
                .mapToLong(station -> station.firstUs(notBeforeUs))
                .min()
                .orElse(Time.END);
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
        long longestUs = channels().mapToLong(Coverage::longestUs).max().orElse(0);
        return Time.instant((watermark == null ? startUs() : throughUs()) - longestUs - 2 * Time.SECOND);
    }

    Position.Clock clock() {
        return new Position.Clock(
                watermark,
                feedUs,
                resting,
                presentUs,
                fronts.stream().mapToLong(Front::feedUs).toArray(),
                fronts.stream().mapToLong(Front::dataUs).toArray());
    }

    /** Returns the stations that have changed since this was last asked. */
    List<Position.OfStation> takeChanges() {
        return stations.values().stream()
                .map(StationFeed::takeChange)
                .filter(Objects::nonNull)
                .toList();
    }

    private Stream<Coverage> channels() {
        return stations.values().stream().flatMap(station -> station.channels().stream());
    }
}
