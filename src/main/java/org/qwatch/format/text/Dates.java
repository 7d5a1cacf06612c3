package org.qwatch.format.text;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a time as people and programs spell it. Without a zone it is UTC; 01/02/2024 is refused, not guessed. */
public final class Dates {
    private static final String CLOCK =
            "(?:(?:T|,? +|_)(?<h>\\d\\d?)(?::?(?<min>\\d\\d)(?::?(?<s>\\d\\d)(?:[.,](?<f>\\d+))?)?)?"
                    + " *(?<half>AM|PM)?)? *(?:Z|UTC|GMT)?(?<zone>[+-]\\d\\d(?::?\\d\\d)?)?";
    private static final List<Pattern> SPELLINGS = Stream.of(
                    "(?<y>\\d{4})[-/.](?<m>\\d\\d?)[-/.](?<d>\\d\\d?)",
                    "(?<y>\\d{4})(?<m>\\d\\d)(?<d>\\d\\d)",
                    "(?<d>\\d\\d?)\\.(?<m>\\d\\d?)\\.(?<y>\\d{4})",
                    "(?<d>\\d\\d?)[ -](?<m>[A-Z]{3,9})[ -](?<y>\\d{4})",
                    "(?<m>[A-Z]{3,9}) (?<d>\\d\\d?),? (?<y>\\d{4})")
            .map(date -> Pattern.compile(date + CLOCK))
            .toList();
    private static final String CURE = "; write it like 2024-02-01T13:45:00Z";

    private Dates() {}

    /** Parses a time, or throws an {@link IllegalArgumentException} that quotes it and gives the cure. */
    public static Instant parse(String text) {
        String spelt = TextFile.trim(text).toUpperCase(Locale.ROOT);
        for (Pattern spelling : SPELLINGS) {
            Matcher parts = spelling.matcher(spelt);
            if (parts.matches()) {
                try {
                    return instant(parts);
                } catch (DateTimeException e) {
                    throw new IllegalArgumentException(TextFile.quote(text) + " is no real date and time" + CURE, e);
                }
            }
        }
        boolean ambiguous = spelt.matches("\\d\\d?[-/]\\d\\d?[-/]\\d{2,4}.*");
        throw new IllegalArgumentException(TextFile.quote(text)
                + (ambiguous ? " is a date in a form that puts either day or month first" : " is not a date and time")
                + CURE);
    }

    private static Instant instant(Matcher parts) {
        LocalDate date = LocalDate.of(number(parts, "y"), month(parts.group("m")), number(parts, "d"));
        int hour = number(parts, "h");
        if (parts.group("half") != null) {
            hour = hour % 12 + (parts.group("half").equals("PM") ? 12 : 0);
        }
        String fraction = parts.group("f") == null ? "" : parts.group("f");
        int second = number(parts, "s");
        int leap = second == 60 ? 1 : 0;
        LocalTime clock = LocalTime.of(
                hour, number(parts, "min"), second - leap, Integer.parseInt((fraction + "000000000").substring(0, 9)));
        ZoneOffset zone = parts.group("zone") == null ? ZoneOffset.UTC : ZoneOffset.of(parts.group("zone"));
        return date.atTime(clock).toInstant(zone).plusSeconds(leap);
    }

    private static Month month(String text) {
        if (Character.isDigit(text.charAt(0))) {
            return Month.of(Integer.parseInt(text));
        }
        return Stream.of(Month.values())
                .filter(month -> month.name().startsWith(text))
                .findFirst()
                .orElseThrow(() -> new DateTimeException("no month " + text));
    }

    private static int number(Matcher parts, String group) {
        return parts.group(group) == null ? 0 : Integer.parseInt(parts.group(group));
    }
}
