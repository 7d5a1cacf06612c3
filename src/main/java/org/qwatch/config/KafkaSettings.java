package org.qwatch.config;

import java.util.Map;

/** The configuration's {@code kafka} section. */
public record KafkaSettings(String bootstrap, Map<String, String> properties) {
    public static final KafkaSettings DEFAULTS = new KafkaSettings("embedded", Map.of());
}
