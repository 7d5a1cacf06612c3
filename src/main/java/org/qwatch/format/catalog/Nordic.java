package org.qwatch.format.catalog;

import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.text.Line;
import org.qwatch.format.text.TextFile;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.event.Event;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;

/**
 * Reads SEISAN's Nordic format, with phase lines in the old layout or that of version 12. An event is a run of 80-column
 * lines, whose last column gives their type. The first holds the prime origin.
 */
final class Nordic {
    private static final Pattern ORIGIN = Pattern.compile(" \\d{4} [ \\d]\\d[ \\d]\\d.*");
    /** Unmarked, confirmed, volcanic and induced earthquakes. */
    private static final Set<String> EARTHQUAKES = Set.of("", "Q", "V", "I");

    /** The error of a pick of weight 0, which doubles with each class of weight. */
    private static final double BEST_ERROR_S = 0.05;

    private Nordic() {}

    static List<Event> entries(Path file, Consumer<String> warnings) {
        List<Event> events = new ArrayList<>();
        List<Line> lines = new ArrayList<>();
        Runnable finish = () -> {
            if (!lines.isEmpty()) {
                Optional.ofNullable(event(lines, warnings)).ifPresent(events::add);
                lines.clear();
            }
        };
        Line.read(file, line -> {
            if (line.text().isBlank()) {
                finish.run();
                return;
            }
            boolean origin = ORIGIN.matcher(line.text()).matches() && type(line).matches("1?");
            if (line.text().contains("\t")
                    || (line.text().stripTrailing().length() > 80 && !type(line).matches("[3567I]"))
                    || (lines.isEmpty() && !origin)) {
                throw line.error(
                        "this is not in Nordic's 80 columns, or an event does not begin with its origin line; export the file again");
            }
            if (origin && lines.stream().anyMatch(Nordic::isPhase)) {
                finish.run();
            }
            lines.add(line);
        });
        finish.run();
        return events;
    }

    /** The columns count bytes, so a comment with accents ends beside the last. */
    private static String type(Line line) {
        String text = line.text().stripTrailing();
        return text.length() <= 80 && text.chars().allMatch(letter -> letter < 128)
                ? line.columns(80, 80)
                : text.substring(text.length() - 1);
    }

    private static boolean isPhase(Line line) {
        return type(line).matches("4?") && !ORIGIN.matcher(line.text()).matches();
    }

    private static @Nullable Event event(List<Line> lines, Consumer<String> warnings) {
        Line prime = lines.get(0);
        Line precise = first(lines, "H");
        Line errors = first(lines, "E");
        long dayUs = dayUs(prime);
        double seconds = or(number(precise, 17, 22), number(prime, 17, 20));
        Location location = new Location(
                or(number(precise, 24, 32), number(prime, 24, 30)),
                or(number(precise, 34, 43), number(prime, 31, 38)),
                or(number(precise, 45, 52), number(prime, 39, 43)));
        // The seconds of the short line may have been rounded into the next minute.
        Line clock = Double.isNaN(number(precise, 17, 22)) ? prime : precise;
        long originUs = dayUs(clock) + clockUs(clock, 12, or(seconds, 0));
        String id = Time.iso(originUs);
        String kind = prime.columns(23, 23);
        String why = EARTHQUAKES.contains(kind)
                ? Conventions.whyNot(location)
                : "is marked " + TextFile.quote(kind) + ", not an earthquake,";
        if (why != null) {
            warnings.accept(Conventions.leftOut(id, why));
            return null;
        }
        return new Event(
                id,
                originUs,
                location,
                Math.max(number(errors, 25, 30), number(errors, 33, 38)),
                number(errors, 39, 43),
                number(prime, 52, 55),
                number(errors, 6, 8),
                Event.Quality.GOOD,
                lines.stream()
                        .filter(Nordic::isPhase)
                        .map(line -> pick(line, dayUs, originUs))
                        .filter(Objects::nonNull)
                        .sorted(Pick.IN_TIME)
                        .toList());
    }

    private static @Nullable Pick pick(Line line, long dayUs, long originUs) {
        // The old layout has its minutes and seconds where the new one has the phase's name.
        boolean old = line.columns(21, 25).matches("\\d[ \\d.]*")
                && line.columns(23, 28).matches("[\\d.]+");
        boolean longName = old && line.columns(15, 15).matches("\\D");
        Phase phase = Conventions.phase(old ? line.columns(11, longName ? 18 : 14) : line.columns(17, 24));
        if (phase == null) {
            if (!old && !line.columns(27, 37).matches("[ \\d]{2,5} *\\d*\\.\\d*|")) {
                throw line.error("its time is not in Nordic's columns; export the file again");
            }
            return null;
        }
        double seconds = old ? number(line, 23, 28) : number(line, 32, 37);
        if (Double.isNaN(seconds)) {
            throw line.error("this pick has no seconds; complete or remove it");
        }
        long timeUs = dayUs + clockUs(line, old ? 19 : 27, seconds);
        String weight = old ? line.columns(15, 15) : line.columns(25, 25);
        String code = old ? "" : line.columns(7, 9);
        return Conventions.pick(
                new ChannelId(
                        old ? "" : line.columns(11, 12),
                        line.columns(2, 6),
                        old ? "" : line.columns(13, 14),
                        code.matches("\\w{3}") ? code : ""),
                phase,
                timeUs < originUs - 12 * Time.HOUR ? timeUs + Time.DAY : timeUs,
                weight.matches("[1-4]") ? Math.scalb(BEST_ERROR_S, Integer.parseInt(weight)) : BEST_ERROR_S);
    }

    private static long dayUs(Line line) {
        try {
            return LocalDate.of((int) number(line, 2, 5), (int) number(line, 7, 8), (int) number(line, 9, 10))
                            .toEpochDay()
                    * Time.DAY;
        } catch (DateTimeException e) {
            throw line.error("this is no real date; correct it");
        }
    }

    /** Hours may pass 23, and seconds 59. */
    private static long clockUs(Line line, int hourColumn, double seconds) {
        return Time.micros(3600 * or(number(line, hourColumn, hourColumn + 1), 0)
                + 60 * or(number(line, hourColumn + 2, hourColumn + 3), 0)
                + seconds);
    }

    /** Returns the first line of a type, or a blank one. */
    private static Line first(List<Line> lines, String type) {
        return lines.stream()
                .filter(line -> type(line).equals(type))
                .findFirst()
                .orElseGet(() -> new Line(lines.get(0).file(), 0, ""));
    }

    /** Fortran fills a field that overflows with stars. */
    private static double number(Line line, int first, int last) {
        String text = line.columns(first, last);
        return text.matches("\\**") ? Double.NaN : line.parse(text);
    }

    private static double or(double value, double whenAbsent) {
        return Double.isNaN(value) ? whenAbsent : value;
    }
}
