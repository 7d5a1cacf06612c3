package org.qwatch.format.config;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.text.InputException;

/** A piece of configuration before it has a type. Each piece knows where it was written. */
sealed interface Node {
    Place place();

    /**
     * Where something was written.
     *
     * @param description a file and line, or a {@code --set} with its key
     * @param file to which a path is relative
     */
    record Place(String description, Path file) {
        InputException error(String problemAndCure) {
            return new InputException(description + ": " + problemAndCure);
        }
    }

    /** A scalar; null text is a key with nothing after it. */
    record Text(Place place, @Nullable String text) implements Node {}

    record Items(Place place, List<Node> items) implements Node {}

    record Entry(Place place, String key, Node value) {
        /** Returns the key in lower kebab case, however it was typed. */
        String name() {
            return Keys.kebab(key);
        }
    }

    record Entries(Place place, List<Entry> entries) implements Node {
        @Nullable
        Entry find(String key) {
            String name = Keys.kebab(key);
            return entries.stream()
                    .filter(entry -> entry.name().equals(name))
                    .findFirst()
                    .orElse(null);
        }

        Entries without(String key) {
            String name = Keys.kebab(key);
            return new Entries(
                    place,
                    entries.stream().filter(entry -> !entry.name().equals(name)).toList());
        }

        Entries with(Entry entry) {
            return new Entries(
                    place,
                    Stream.concat(without(entry.key()).entries().stream(), Stream.of(entry))
                            .toList());
        }
    }

    /** Lays this over another: sections merge key by key, while lists and values replace. */
    default Node over(Node under) {
        if (!(this instanceof Entries upper && under instanceof Entries lower)) {
            return this;
        }
        Map<String, Entry> merged = new LinkedHashMap<>();
        lower.entries().forEach(entry -> merged.put(entry.name(), entry));
        for (Entry entry : upper.entries()) {
            merged.merge(
                    entry.name(),
                    entry,
                    (old, own) -> new Entry(own.place(), own.key(), own.value().over(old.value())));
        }
        return new Entries(upper.place(), List.copyOf(merged.values()));
    }
}
