package org.qwatch.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.qwatch.Web;
import org.qwatch.format.config.KafkaSettings;
import org.qwatch.live.kafka.Topic;

class HealthTest {
    private static final Duration STALL = Duration.ofMinutes(2);

    private static Lags.Reading reading(int partition, long offset, long end) {
        return new Lags.Reading(Topic.WAVEFORMS, partition, offset, end, end);
    }

    @Test
    void aStageWaitsWhileTheNextIsTooFarBehind() {
        Lags lags = new Lags();
        long backlog = Topic.ONSETS.definition().backlog();
        lags.note("locate", Topic.ONSETS, List.of(reading(0, 0, backlog + 1)), 0);
        assertThat(Stream.of(Topic.values()).filter(lags::mustWait)).containsExactly(Topic.WAVEFORMS);
        lags.note("locate", Topic.ONSETS, List.of(reading(0, 1, backlog + 1)), 0);
        assertThat(Stream.of(Topic.values()).filter(lags::mustWait)).isEmpty();
    }

    @Test
    void onePartitionWithWorkAndNoProgressIsAStallAndAnIdleStageIsNot() {
        Lags lags = new Lags();
        for (long second = 0; second <= 121; second++) {
            lags.note(
                    "detect",
                    Topic.WAVEFORMS,
                    List.of(reading(0, second, second + 50), reading(1, 5, 10 + second)),
                    1000 * second);
            lags.note("invert", Topic.MEASUREMENTS, List.of(reading(0, 5, 6)), 1000 * second);
        }
        assertThat(lags.stalls(List.of("detect", "invert"), STALL, 119_000)).isEmpty();
        assertThat(lags.stalls(List.of("detect", "invert"), STALL, 121_000))
                .singleElement()
                .asString()
                .contains("detect has stalled");
    }

    @Test
    void ingestWaitsBeforeRetentionCouldDropUnreadWaveforms() {
        Lags lags = new Lags();
        lags.note("invert", Topic.MEASUREMENTS, List.of(reading(0, 0, 1_000_000_000)), 0);
        lags.note("detect", Topic.WAVEFORMS, List.of(reading(0, 0, 500_000), reading(1, 0, 500_000)), 0);
        assertThat(lags.isNearRetention(KafkaSettings.DEFAULTS)).isFalse();
        lags.note("detect", Topic.WAVEFORMS, List.of(reading(0, 0, 700_000), reading(1, 0, 0)), 0);
        assertThat(lags.isNearRetention(KafkaSettings.DEFAULTS)).isTrue();
    }

    @Test
    void aRoleThatFailsIsInTroubleUntilItWorksAgain() throws Exception {
        AtomicInteger runs = new AtomicInteger();
        CountDownLatch mended = new CountDownLatch(1);
        Worker worker = new Worker(
                "ingest",
                started -> {
                    if (runs.incrementAndGet() == 1) {
                        throw new IOException("no broker");
                    }
                    mended.await();
                    started.run();
                    Thread.sleep(Long.MAX_VALUE);
                },
                Throwable::getMessage,
                fatal -> {});
        assertThat(Web.await("trouble", worker::trouble)).isEqualTo("ingest has stopped: no broker");
        mended.countDown();
        Web.await("work", () -> worker.isWorking() ? true : null);
        assertThat(worker.trouble()).isNull();
        worker.stop();
        worker.awaitStop();
        assertThat(worker.trouble()).isEqualTo("ingest has died");
    }
}
