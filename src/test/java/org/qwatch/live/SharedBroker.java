package org.qwatch.live;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.qwatch.live.kafka.Brokers;
import org.qwatch.live.kafka.EmbeddedBroker;

/** One real broker for all the tests of a class, each of which runs a volcano of its own on it. */
final class SharedBroker implements BeforeAllCallback, AfterAllCallback {
    private final Supplier<Path> folder;
    private EmbeddedBroker broker;

    SharedBroker(Supplier<Path> folder) {
        this.folder = folder;
    }

    @Override
    public void beforeAll(ExtensionContext context) throws IOException {
        broker = EmbeddedBroker.start(folder.get().resolve("broker"), Brokers.QUICK);
    }

    @Override
    public void afterAll(ExtensionContext context) {
        broker.close();
    }

    String bootstrap() {
        return broker.bootstrap();
    }

    /** Returns the settings that put a volcano on this broker, followed by others. */
    List<String> sets(String volcano, List<String> usual, String... more) {
        return Stream.of(
                        List.of(
                                "volcano.name=" + volcano,
                                "data-dir=" + folder.get().resolve(volcano),
                                "kafka.bootstrap=" + bootstrap()),
                        usual,
                        List.of(more))
                .flatMap(List::stream)
                .toList();
    }

    /** Does the same for a short monitor that is fed from a port. */
    List<String> fed(String volcano, int port, String... more) {
        return sets(
                volcano,
                Stream.concat(Stream.of("seedlink.0.port=" + port), Recorded.SHORT_MONITOR.stream())
                        .toList(),
                more);
    }
}
