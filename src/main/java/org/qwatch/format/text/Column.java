package org.qwatch.format.text;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A column of a {@link Table}, found by its name or an alias without regard to case, spaces or punctuation. */
public record Column(String name, List<String> aliases) {
    private static final Pattern NO_LETTER = Pattern.compile("[^a-z0-9]");

    public static Column named(String name, String... aliases) {
        return new Column(name, List.of(aliases));
    }

    /** Returns the column's position in a header, or -1. Its own name goes before any alias. */
    int indexIn(List<String> header) {
        List<String> keys = header.stream().map(Column::key).toList();
        return Stream.concat(Stream.of(name), aliases.stream())
                .mapToInt(spelling -> keys.indexOf(key(spelling)))
                .filter(index -> index >= 0)
                .findFirst()
                .orElse(-1);
    }

    static String key(String heading) {
        return NO_LETTER.matcher(heading.toLowerCase(Locale.ROOT)).replaceAll("");
    }
}
