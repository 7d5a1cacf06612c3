package org.qwatch.live.kafka;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.qwatch.format.config.KafkaSettings;

/** Brokers for tests. As a program it runs one on a folder and a port until it is killed. */
public final class Brokers {
    public static final KafkaSettings QUICK = settings(0, Map.of());

    private Brokers() {}

    static KafkaSettings settings(int port, Map<String, String> properties) {
        return new KafkaSettings(
                KafkaSettings.EMBEDDED, properties, port, false, 2, 0, 1, 10, 256, Duration.ofMinutes(2));
    }

    public static void main(String[] args) throws IOException, InterruptedException {
        try (EmbeddedBroker broker =
                EmbeddedBroker.start(Path.of(args[0]), settings(Integer.parseInt(args[1]), Map.of()))) {
            Thread.currentThread().join();
        }
    }
}
