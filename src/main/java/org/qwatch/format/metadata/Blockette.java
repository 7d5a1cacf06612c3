package org.qwatch.format.metadata;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.qwatch.format.text.DecimalMark;
import org.qwatch.format.text.InputException;
import org.qwatch.format.text.TextFile;
import org.qwatch.model.waveform.Time;

/** A control blockette of a SEED volume, read field by field (SEED 2.4, chapter 3). */
final class Blockette {
    /** The type and the length. */
    static final int HEADER = 7;

    private static final Pattern TIME =
            Pattern.compile("(\\d{4})(?:,(\\d{1,3})(?:,(\\d\\d?)?(?::(\\d\\d?)(?::(\\d\\d?(?:\\.\\d*)?))?)?)?)?");

    private final String place;
    private final String text;
    private int at;

    Blockette(String place, String text) {
        this(place, text, HEADER);
    }

    private Blockette(String place, String text, int at) {
        this.place = place;
        this.text = text;
        this.at = at;
    }

    /** Returns a reader of the fields that are left. */
    Blockette rest() {
        return new Blockette(place, text, at);
    }

    int type() {
        return Integer.parseInt(text.substring(0, 3).strip());
    }

    int remaining() {
        return text.length() - at;
    }

    String text(int width) {
        if (width > remaining()) {
            throw error("it ends too soon");
        }
        at += width;
        return text.substring(at - width, at).strip();
    }

    /** Reads a field that ends with a tilde. */
    String variable() {
        int end = text.indexOf('~', at);
        if (end < 0) {
            throw error("it ends too soon");
        }
        String value = text(end - at);
        at++;
        return value;
    }

    /** Reads a number; NaN if blank. */
    double number(int width) {
        String field = text(width);
        try {
            return field.isEmpty() ? Double.NaN : DecimalMark.POINT.parse(field);
        } catch (IllegalArgumentException e) {
            throw error(TextFile.quote(field) + " is not a number");
        }
    }

    /** Reads a count or a key; 0 if blank. */
    int whole(int width) {
        return (int) number(width);
    }

    /** Reads rows of numbers, and keeps some of their columns. */
    double[] rows(int count, int width, int columns, int... kept) {
        DoubleStream.Builder values = DoubleStream.builder();
        for (int row = 0; row < count; row++) {
            double[] cells = new double[columns];
            Arrays.setAll(cells, column -> number(width));
            IntStream.of(kept).forEach(column -> values.add(cells[column]));
        }
        return values.build().toArray();
    }

    long timeUs(long whenAbsentUs) {
        String field = variable();
        try {
            return field.isEmpty() ? whenAbsentUs : timeUs(field);
        } catch (IllegalArgumentException e) {
            throw error(String.valueOf(e.getMessage()));
        }
    }

    /** Parses SEED's year, day of the year and time, of which the end may be left out. */
    static long timeUs(String text) {
        Matcher parts = TIME.matcher(text);
        double[] values = {0, 1, 0, 0, 0};
        boolean matches = parts.matches();
        for (int i = 0; matches && i < values.length; i++) {
            values[i] = parts.group(i + 1) == null ? values[i] : Double.parseDouble(parts.group(i + 1));
        }
        if (!matches || values[1] > 366 || values[2] > 24 || values[3] > 59 || values[4] >= 61) {
            throw new IllegalArgumentException(TextFile.quote(text) + " is not a time like 2010,032,13:45:00");
        }
        return LocalDate.ofYearDay((int) values[0], 1).toEpochDay() * Time.DAY
                + ((long) values[1] - 1) * Time.DAY
                + Time.micros(3600 * values[2] + 60 * values[3] + values[4]);
    }

    InputException error(String problem) {
        return new InputException(place + ", blockette " + type() + ": " + problem + "; export the file again");
    }
}
