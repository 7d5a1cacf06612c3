package org.qwatch.store;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;

/**
 * Pairs the constants of an enum with those of its schema: {@code Outcome.GAP} with {@code OUTCOME_GAP}. Only the
 * schema's numbers are stored. Every constant must have its twin, so none that a release has written can be dropped.
 */
final class EnumMapping<J extends Enum<J>, S extends Enum<S>> {
    private final String name;
    private final Map<J, S> written;
    private final Map<S, J> read;

    EnumMapping(Class<J> type, Class<S> schema) {
        name = schema.getSimpleName();
        written = new EnumMap<>(type);
        read = new EnumMap<>(schema);
        String prefix = name.replaceAll("(?<=[a-z])(?=[A-Z])", "_").toUpperCase(Locale.ROOT) + "_";
        for (J constant : type.getEnumConstants()) {
            S stored = Enum.valueOf(schema, prefix + constant.name());
            written.put(constant, stored);
            read.put(stored, constant);
        }
        for (S stored : schema.getEnumConstants()) {
            if (stored.name().startsWith(prefix) && !read.containsKey(stored)) {
                throw new IllegalStateException(stored + " may be stored, but " + type.getName() + " lacks it");
            }
        }
    }

    S write(J constant) {
        return requireNonNull(written.get(constant));
    }

    J read(S stored) {
        J constant = read.get(stored);
        if (constant == null) {
            throw new IllegalArgumentException("unknown " + name);
        }
        return constant;
    }
}
