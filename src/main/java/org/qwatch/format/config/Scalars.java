package org.qwatch.format.config;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.qwatch.format.fdsn.FileOrUrl;
import org.qwatch.format.fdsn.ServiceUrl;
import org.qwatch.format.text.Dates;
import org.qwatch.format.text.DecimalMark;
import org.qwatch.format.text.TextFile;

/** Gives typed text its type. A failure is an {@link IllegalArgumentException} that quotes the text, with the cure. */
final class Scalars {
    private static final Pattern SPAN = Pattern.compile("(\\d+(?:\\.\\d+)?) *(ms|s|m|min|h|d)");

    private Scalars() {}

    /** Parses text as a type; a path is taken from the folder of {@code file}. */
    static Object parse(Class<?> type, String text, Path file) {
        if (type == String.class) {
            return text;
        } else if (type == double.class || type == Double.class) {
            return DecimalMark.POINT.parse(text);
        } else if (type == int.class || type == Integer.class) {
            return (int) whole(text, Integer.MAX_VALUE);
        } else if (type == long.class || type == Long.class) {
            return whole(text, 1L << 53);
        } else if (type == boolean.class || type == Boolean.class) {
            return truth(text);
        } else if (type == Duration.class) {
            return span(text);
        } else if (type == Instant.class) {
            return Dates.parse(text);
        } else if (type == Path.class) {
            return file.resolveSibling(text);
        } else if (type == FileOrUrl.class) {
            return FileOrUrl.parse(text, file::resolveSibling);
        } else if (type == ServiceUrl.class) {
            return ServiceUrl.parse(text);
        } else if (type.isEnum()) {
            return choice(type.getEnumConstants(), text);
        }
        throw new IllegalStateException("the configuration cannot hold a " + type);
    }

    static Duration span(String text) {
        Matcher parts = SPAN.matcher(text.toLowerCase(Locale.ROOT));
        // A capital M could be meant as months.
        if (!parts.matches() || text.endsWith("M")) {
            throw new IllegalArgumentException(
                    TextFile.quote(text) + " is not a span of time; write it like 90s, 5m, 12h or 40d");
        }
        double seconds = Double.parseDouble(parts.group(1))
                * switch (parts.group(2)) {
                    case "ms" -> 1e-3;
                    case "s" -> 1;
                    case "h" -> 3600;
                    case "d" -> 86_400;
                    default -> 60;
                };
        if (seconds > 100 * 366 * 86_400.0) {
            throw new IllegalArgumentException(TextFile.quote(text) + " is over a century; shorten it");
        }
        return Duration.ofMillis(Math.round(seconds * 1000));
    }

    private static long whole(String text, long most) {
        double value = DecimalMark.POINT.parse(text);
        if (value != Math.rint(value) || Math.abs(value) > (double) most) {
            throw new IllegalArgumentException(TextFile.quote(text) + " is not a whole number of a usable size");
        }
        return (long) value;
    }

    private static boolean truth(String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw new IllegalArgumentException(TextFile.quote(text) + " is no switch; write true or false");
        };
    }

    private static Object choice(Object[] constants, String text) {
        List<String> names = Stream.of(constants)
                .map(constant -> Keys.kebab(((Enum<?>) constant).name()))
                .toList();
        int index = names.indexOf(Keys.kebab(text));
        if (index < 0) {
            throw new IllegalArgumentException(
                    TextFile.quote(text) + " is not a choice; write " + String.join(" or ", names));
        }
        return constants[index];
    }
}
