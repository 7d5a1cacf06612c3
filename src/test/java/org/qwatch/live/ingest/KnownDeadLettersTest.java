package org.qwatch.live.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.qwatch.format.config.IngestSettings;
import org.qwatch.format.miniseed.RecordHeader;
import org.qwatch.live.seedlink.Records;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.store.Position;

class KnownDeadLettersTest {
    private static RecordHeader dated(long second) {
        return Records.header(ChannelId.parse("XX.A..HHZ"), second * Time.SECOND, 100, 100);
    }

    @Test
    void aBacklogOfFutureRecordsCountsOnceHoweverOftenItIsSent() {
        KnownDeadLetters refusals = new KnownDeadLetters(null);
        assertThat(IntStream.range(0, 1000)).allMatch(second -> refusals.addFuture(dated(second)));
        Position.Clock clock = new Feed(IngestSettings.DEFAULTS, null, List.of()).clock();
        KnownDeadLetters restarted = new KnownDeadLetters(
                new Position.Whole("", clock, List.of(), 1000, refusals.checksums(), refusals.futures()));
        assertThat(IntStream.range(0, 1001).filter(second -> restarted.addFuture(dated(second))))
                .containsExactly(1000);
    }

    @Test
    void oneRecordCenturiesAheadHidesNoLaterOne() {
        KnownDeadLetters refusals = new KnownDeadLetters(null);
        assertThat(refusals.addFuture(dated(7_000_000_000L))).isTrue();
        assertThat(IntStream.range(0, 3)).allMatch(second -> refusals.addFuture(dated(second)));
        assertThat(refusals.addFuture(dated(7_000_000_000L))).isFalse();
    }
}
