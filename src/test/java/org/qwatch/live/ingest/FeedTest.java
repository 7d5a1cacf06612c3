package org.qwatch.live.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qwatch.format.config.IngestSettings;
import org.qwatch.format.miniseed.RecordHeader;
import org.qwatch.live.ingest.Feed.Verdict;
import org.qwatch.live.seedlink.Records;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Watermark;
import org.qwatch.store.Position;
import org.qwatch.store.StationHealth;

/** The late-data rule, on five stations that send one-second records and a patience of 30 s. */
class FeedTest {
    private static final long T0 = Records.START_US;
    private static final long S = Time.SECOND;
    private static final List<String> ALL = List.of("A", "B", "C", "D", "E");
    private static final List<String> OTHERS = ALL.subList(1, 5);

    private final Map<String, Position.OfStation> stored = new TreeMap<>();
    private final List<Watermark> marks = new ArrayList<>();
    private Feed feed = new Feed(IngestSettings.DEFAULTS, null, List.of());
    private String serverOfA = "test";
    private long steadyUs;
    private long arrivalUs = T0 + 1000 * Time.DAY;

    private Verdict offer(String station, double second) {
        return offer(station, second, 100, 100);
    }

    private Verdict offer(String station, double second, int samples, double rateHz) {
        RecordHeader header =
                Records.header(new ChannelId("XX", station, "", "HHZ"), T0 + Time.micros(second), rateHz, samples);
        return feed.offer(header, arrivalUs, station.equals("A") ? serverOfA : "test", 0);
    }

    /** Lets a second pass with the server answering. */
    private void tick() {
        steadyUs += S;
        feed.signOfLife("test", steadyUs);
        Watermark mark = feed.advance();
        if (mark != null) {
            assertThat(mark.throughUs()).isGreaterThanOrEqualTo(marks.isEmpty() ? mark.startUs() : last().throughUs());
            marks.add(mark);
        }
        feed.takeChanges().forEach(station -> stored.put(station.health().station(), station));
    }

    private void play(List<String> stations, int from, int to) {
        for (int second = from; second < to; second++) {
            for (String station : stations) {
                assertThat(offer(station, second))
                        .as("%s at %d", station, second)
                        .isEqualTo(Verdict.ON_TIME);
            }
            tick();
        }
    }

    private Watermark last() {
        return marks.get(marks.size() - 1);
    }

    private double through() {
        return Time.seconds(last().throughUs() - T0);
    }

    private StationHealth health(String station) {
        return stored.get("XX." + station).health();
    }

    @Test
    void theFirstWatermarkWaitsForChannelsNotYetHeard() {
        play(OTHERS, 0, 25);
        assertThat(marks).isEmpty();
        IntStream.range(-3, 25).forEach(second -> assertThat(offer("A", second)).isEqualTo(Verdict.ON_TIME));
        play(ALL, 25, 40);
        assertThat(last()).isEqualTo(new Watermark(T0 - 3 * S, T0 + 39 * S, false));
    }

    @Test
    void oneServerOfSeveralThatReturnsIsAskedForWhatItMissedAndOneThatStaysDownIsGivenUp() {
        serverOfA = "second";
        feed.expect(serverOfA);
        for (int second = 0; second < 60; second++) {
            feed.signOfLife(serverOfA, steadyUs);
            play(ALL, second, second + 1);
        }
        play(OTHERS, 60, 300);
        assertThat(feed.resumeFrom()).isBefore(Time.instant(T0 + 60 * S));
        for (int second = 0; second < 48; second++) {
            feed.signOfLife(serverOfA, steadyUs);
            for (int missed = 60 + 6 * second; missed < 66 + 6 * second; missed++) {
                assertThat(offer("A", missed)).isEqualTo(Verdict.ON_TIME);
            }
            play(OTHERS, 300 + second, 301 + second);
        }
        assertThat(through()).isEqualTo(347);
        assertThat(health("A").gaps()).isZero();

        play(OTHERS, 348, 700);
        assertThat(through()).isEqualTo(699);
    }

    @Test
    void aHoleFilledInTimeIsNoGapAndOneFilledTooLateIsCounted() {
        play(ALL, 0, 40);
        play(OTHERS, 40, 41);
        play(ALL, 41, 65);
        assertThat(through()).isEqualTo(40);
        assertThat(offer("A", 40)).isEqualTo(Verdict.ON_TIME);
        play(OTHERS, 65, 66);
        play(ALL, 66, 100);
        assertThat(through()).isEqualTo(99);
        assertThat(offer("A", 65)).isEqualTo(Verdict.LATE);
        assertThat(offer("A", 65)).isEqualTo(Verdict.DUPLICATE);
        tick();
        assertThat(health("A"))
                .extracting(StationHealth::gaps, StationHealth::late, StationHealth::records)
                .containsExactly(1L, 1L, 100L);
    }

    @Test
    void silentStationsAreWaitedForOnceEvenWhenTheyAreMost() {
        play(ALL, 0, 40);
        play(List.of("A"), 40, 65);
        assertThat(through()).isEqualTo(40);
        play(List.of("A"), 65, 3000);
        assertThat(through()).isEqualTo(2999);
    }

    @ParameterizedTest
    @CsvSource({"25,0", "45,1"})
    void aSteadyLagIsWaitedForOnlyWithinThePatience(int lag, int lateSign) {
        for (int second = 0; second < 300; second++) {
            offer("A", second - lag);
            play(OTHERS, second, second + 1);
        }
        assertThat(Long.signum(health("A").late())).isEqualTo(lateSign);
        assertThat(through()).isEqualTo(lateSign == 0 ? 300 - lag : 299);
    }

    @Test
    void hoursOfBacklogFromOneStationAreLateAndHoldNobodyUp() {
        play(ALL, 0, 40);
        play(OTHERS, 40, 7200);
        for (int second = 0; second < 60; second++) {
            for (int i = 0; i < 100; i++) {
                assertThat(offer("A", 40 + 100 * second + i)).isEqualTo(Verdict.LATE);
            }
            play(OTHERS, 7200 + second, 7201 + second);
            assertThat(through()).isEqualTo(7200 + second);
        }
        assertThat(health("A").late()).isEqualTo(6000);
    }

    @Test
    void afterAnOutageABacklogThatComesAtUnequalPacesLosesNothing() {
        play(ALL, 0, 40);
        steadyUs += Time.DAY;
        feed = new Feed(IngestSettings.DEFAULTS, feed.clock(), stored.values());
        assertThat(feed.resumeFrom()).isEqualTo(Time.instant(T0 + 36 * S));
        assertThat(offer("A", 38)).isEqualTo(Verdict.DUPLICATE);
        for (int second = 0; second < 200; second++) {
            for (String station : ALL) {
                int pace = station.equals("A") ? 5 : 50;
                for (int i = 0; i < pace; i++) {
                    assertThat(offer(station, 40 + pace * second + i)).isEqualTo(Verdict.ON_TIME);
                }
            }
            tick();
        }
        assertThat(through()).isEqualTo(1040);
    }

    @Test
    void aStalledConnectionUsesUpNoPatience() {
        play(ALL, 0, 40);
        for (int stall = 0; stall < 10; stall++) {
            steadyUs += 60 * S;
            tick();
        }
        assertThat(marks).noneMatch(Watermark::idle);
        play(ALL, 40, 50);
    }

    @Test
    void theEndOfTheDataIsSaidOnceAndTheFeedCanGoOnAfterIt() {
        play(ALL, 0, 40);
        IntStream.range(0, 200).forEach(second -> tick());
        assertThat(marks).filteredOn(Watermark::idle).containsExactly(new Watermark(T0, T0 + 40 * S, true));
        play(List.of("A"), 40, 60);
        play(OTHERS, 40, 60);
        assertThat(last()).isEqualTo(new Watermark(T0, T0 + 59 * S, false));
    }

    @Test
    void aLinkThatStallsBeforeTheServerLosesNothingAndEndsTheDataOnlyAfterTenMinutes() {
        arrivalUs = T0 + 60 * S;
        play(ALL, 0, 40);
        play(OTHERS, 40, 45);
        IntStream.range(0, 300).forEach(second -> tick());
        play(OTHERS, 45, 60);
        play(List.of("A"), 40, 60);
        assertThat(marks).noneMatch(Watermark::idle);
        IntStream.range(0, 700).forEach(second -> tick());
        assertThat(marks).filteredOn(Watermark::idle).containsExactly(new Watermark(T0, T0 + 60 * S, true));
    }

    @ParameterizedTest
    @CsvSource({"20,1", "1,40"})
    void aServerThatAnswersNoKeepAliveEndsTheDataByRepeatingItself(int secondsPerConnection, int connectionsPerStep) {
        tick();
        IntStream.range(0, 100).forEach(second -> ALL.forEach(station -> offer(station, second)));
        for (int connection = 0; connection < 3 * connectionsPerStep; connection++) {
            steadyUs += (secondsPerConnection - 1) * S;
            tick();
            ALL.forEach(station -> assertThat(offer(station, 99)).isEqualTo(Verdict.DUPLICATE));
        }
        tick();
        assertThat(marks).containsExactly(new Watermark(T0, T0 + 99 * S, false), new Watermark(T0, T0 + 100 * S, true));
    }

    @Test
    void aMisdatedRecordIsNotTheEndOfAnArchive() {
        IntStream.range(0, 100).forEach(second -> ALL.forEach(station -> offer(station, second)));
        offer("A", 1e7);
        assertThat(feed.endUs()).isEqualTo(T0 + 100 * S);
    }

    @ParameterizedTest
    @CsvSource({"3e7,5", "3e7,50", "3e7,99", "-3e7,0", "-3e7,50", "-3e7,99"})
    void oneRoguePacketMovesNeitherTheWatermarkNorTheStart(double rogueSecond, int when) {
        play(ALL, 0, when);
        offer("A", rogueSecond);
        play(ALL, when, 99);
        IntStream.range(0, 100).forEach(second -> tick());
        assertThat(last()).isEqualTo(new Watermark(T0, T0 + 99 * S, true));
    }

    @Test
    void aStationWhoseClockLeapsIsNotFollowedEvenWhenItIsTheLastOneHeard() {
        play(ALL, 0, 40);
        play(List.of("A"), 100_000, 100_200);
        assertThat(through()).isLessThanOrEqualTo(40);
    }

    @Test
    void aLoneStationIsFollowedAcrossALeapThatTheWallClockConfirms() {
        play(ALL, 0, 40);
        arrivalUs = T0 + 100_200 * S;
        play(List.of("A"), 100_000, 100_200);
        assertThat(through()).isEqualTo(100_199);
    }

    @Test
    void aClockThatStepsBackIsAnOverlapAndAWanderingRateIsNothing() {
        for (int second = 0; second < 100; second += 5) {
            offer("A", second < 50 ? second : second - 2, 500, 100);
            offer("B", second, 500, second % 10 == 0 ? 99.999992 : 100.000008);
            IntStream.range(0, 5).forEach(i -> tick());
        }
        assertThat(health("A"))
                .extracting(StationHealth::overlaps, StationHealth::gaps, StationHealth::late)
                .containsExactly(1L, 0L, 0L);
        assertThat(health("B"))
                .extracting(StationHealth::overlaps, StationHealth::gaps)
                .containsExactly(0L, 0L);
    }

    @Test
    void longRecordsAreGivenTimeToFill() {
        for (int second = 0; second < 600; second++) {
            if (second % 60 == 0) {
                assertThat(offer("A", second - 60, 6000, 100)).isEqualTo(Verdict.ON_TIME);
            }
            play(OTHERS, second, second + 1);
        }
        assertThat(marks).noneMatch(Watermark::idle);
    }

    @Test
    void anArchiveWaitsAtTheEndOfAChannelThatTheLiveFeedMayTakeUp() {
        IntStream.range(0, 200)
                .forEach(second -> (second < 150 ? ALL : OTHERS).forEach(station -> offer(station, second)));
        assertThat(feed.advanceArchive(T0 + 199 * S)).isEqualTo(new Watermark(T0, T0 + 150 * S, false));
        assertThat(offer("A", 150)).isEqualTo(Verdict.ON_TIME);
    }

    @Test
    void recordsInOrderOfStartAreNeverLateWhateverTheirGapsPaceAndRestarts() {
        Random random = new Random(1);
        double[] next = new double[ALL.size()];
        for (int i = 0; i < 30_000; i++) {
            int station = IntStream.range(0, next.length)
                    .boxed()
                    .min(Comparator.comparingDouble(k -> next[k]))
                    .orElseThrow();
            int samples = 50 + random.nextInt(700);
            assertThat(offer(ALL.get(station), next[station], samples, 100)).isEqualTo(Verdict.ON_TIME);
            next[station] += samples / 100.0 + (random.nextInt(200) == 0 ? random.nextInt(5000) : 0);
            if (random.nextInt(i % 2000 < 1000 ? 2 : 50) == 0) {
                tick();
                feed = random.nextInt(100) == 0
                        ? new Feed(IngestSettings.DEFAULTS, feed.clock(), stored.values())
                        : feed;
            }
        }
        assertThat(through()).isGreaterThan(0.9 * Arrays.stream(next).min().orElseThrow());
    }
}
