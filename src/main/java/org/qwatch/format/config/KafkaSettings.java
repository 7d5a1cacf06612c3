package org.qwatch.format.config;

import java.time.Duration;
import java.util.Map;
import java.util.stream.Stream;
import org.qwatch.model.settings.Require;

/**
 * The configuration's {@code kafka} section.
 *
 * @param bootstrap {@code embedded}, or the {@code host:port} list of a cluster
 * @param properties Kafka client settings; {@code ${env:NAME}} and {@code ${file:PATH}} in a value are filled in
 * @param port of the embedded broker, on loopback; 0 takes any free one
 * @param fsync the embedded broker flushes every write, so that a power cut loses nothing
 * @param partitions of the topics that processors share; it counts only when they are first made
 * @param replicas of each topic on a cluster; 0 takes three, or as many as it has brokers
 * @param threads that detect, locate and measure in this process
 * @param retentionGb the disk that the topics not kept for good may fill together
 * @param minFreeMb work pauses while the data directory's disk has less than this free
 * @param stallAfter a stage with work waiting and no progress for this long fails /health
 */
public record KafkaSettings(
        String bootstrap,
        Map<String, String> properties,
        int port,
        boolean fsync,
        int partitions,
        int replicas,
        int threads,
        double retentionGb,
        int minFreeMb,
        Duration stallAfter) {
    public static final String EMBEDDED = "embedded";
    public static final KafkaSettings DEFAULTS =
            new KafkaSettings(EMBEDDED, Map.of(), 0, true, 4, 0, 1, 10, 256, Duration.ofMinutes(2));

    public KafkaSettings {
        Require.that(
                bootstrap.equals(EMBEDDED)
                        || Stream.of(bootstrap.split(",", -1))
                                .allMatch(one -> one.strip().matches("\\S+:\\d{1,5}")),
                "bootstrap is '" + bootstrap + "'; write embedded or host:port,host:port");
        Require.that(port >= 0 && port <= 65535, "port is " + port + "; set it between 0 and 65535");
        Require.between("partitions", partitions, 1, 256);
        Require.between("replicas", replicas, 0, 9);
        Require.between("threads", threads, 1, 256);
        Require.between("retention-gb", retentionGb, 2, 1e6);
        Require.between("min-free-mb", minFreeMb, 16, 1e9);
        Require.that(stallAfter.toSeconds() >= 5, "stall-after must be at least 5s");
        properties = Map.copyOf(properties);
    }

    public boolean isEmbedded() {
        return bootstrap.equals(EMBEDDED);
    }

    /** Leaves out the properties, which may hold secrets. */
    @Override
    public String toString() {
        return "Kafka at " + bootstrap;
    }
}
