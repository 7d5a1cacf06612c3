package org.qwatch.live.streams;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class WaitingConsumerTest {
    @Test
    void aTopicIsLeftUnreadWhileItMustWaitAndStreamsOwnPauseOutlastsThat() throws IOException {
        AtomicBoolean waits = new AtomicBoolean(true);
        TopicPartition waveforms = new TopicPartition("waveforms", 0);
        TopicPartition restoring = new TopicPartition("waveforms", 1);
        TopicPartition onsets = new TopicPartition("onsets", 0);
        try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                WaitingConsumer consumer = new WaitingConsumer(
                        Map.of("bootstrap.servers", "127.0.0.1:" + silent.getLocalPort()),
                        topic -> waits.get() && topic.equals("waveforms"))) {
            consumer.assign(List.of(waveforms, restoring, onsets));
            consumer.assignment().forEach(partition -> consumer.seek(partition, 0));
            consumer.pause(List.of(restoring));
            consumer.resume(List.of(waveforms));
            consumer.poll(Duration.ZERO);
            assertThat(consumer.paused()).containsExactlyInAnyOrder(waveforms, restoring);
            waits.set(false);
            consumer.poll(Duration.ZERO);
            assertThat(consumer.paused()).containsExactly(restoring);
        }
    }
}
