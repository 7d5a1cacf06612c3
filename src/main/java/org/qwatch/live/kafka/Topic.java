package org.qwatch.live.kafka;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A volcano's topics. What each is like is read from topology/topics.yaml. */
public enum Topic {
    DELAYED,
    WAVEFORMS,
    ONSETS,
    EVENTS,
    MEASUREMENTS,
    SNAPSHOTS,
    POSITIONS,
    DEAD_LETTERS;

    /**
     * One entry of topics.yaml, whose comments explain the keys.
     *
     * @param value the message in each value
     */
    public record Definition(
            String name,
            String key,
            String value,
            List<String> writers,
            List<String> readers,
            boolean partitioned,
            double retentionShare,
            long valueBytes,
            long backlog,
            Map<String, String> config) {
        /** Whether so many offsets are unread that retention might soon drop some. */
        public boolean isNearRetention(long unread, double retentionGb) {
            return unread * valueBytes > RETENTION_MARGIN * retentionShare * retentionGb * 1e9;
        }
    }

    private static final double RETENTION_MARGIN = 0.8;

    private static final List<Definition> DEFINITIONS = load();

    /** Returns the name without the volcano's prefix. */
    public String shortName() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public Definition definition() {
        return DEFINITIONS.stream()
                .filter(one -> one.name().equals(shortName()))
                .findFirst()
                .orElseThrow();
    }

    private static List<Definition> load() {
        try (InputStream in = Topic.class.getResourceAsStream("/topology/topics.yaml")) {
            return List.of(YAMLMapper.builder()
                    .propertyNamingStrategy(PropertyNamingStrategies.KEBAB_CASE)
                    .build()
                    .readValue(
                            requireNonNull(in, "topology/topics.yaml is not on the class path"), Definition[].class));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
