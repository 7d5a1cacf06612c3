package org.qwatch.format.text;

import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** How a file writes fractions. The other mark is refused, since there it may group thousands. */
public enum DecimalMark {
    POINT('.'),
    COMMA(',');

    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d+[.,]?\\d*|[.,]\\d+)([eE][+-]?\\d+)?");
    private static final Pattern MAY_BE_THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");

    private final char mark;

    DecimalMark(char mark) {
        this.mark = mark;
    }

    /** Returns the mark that most of the cells leave in no doubt; none where they give no sign. */
    static Optional<DecimalMark> of(Stream<String> cells) {
        int commasOverPoints = cells.map(DecimalMark::plain)
                .filter(cell -> NUMBER.matcher(cell).matches() && !mayGroupThousands(cell))
                .mapToInt(cell -> cell.contains(",") ? 1 : cell.contains(".") ? -1 : 0)
                .sum();
        return commasOverPoints == 0 ? Optional.empty() : Optional.of(commasOverPoints > 0 ? COMMA : POINT);
    }

    static boolean mayGroupThousands(String text) {
        return MAY_BE_THOUSANDS.matcher(plain(text)).matches();
    }

    /** Parses a finite number, or throws an {@link IllegalArgumentException} that quotes it and gives the cure. */
    public double parse(String text) {
        String plain = plain(text);
        if (!NUMBER.matcher(plain).matches()) {
            throw new IllegalArgumentException(
                    TextFile.quote(text) + " is not a plain number; write it like -12.5, with no unit or grouping");
        }
        char other = this == POINT ? COMMA.mark : POINT.mark;
        if (plain.indexOf(other) >= 0) {
            throw new IllegalArgumentException(TextFile.quote(text) + " has a '" + other
                    + "' that may be a decimal mark or group thousands; write fractions with '" + mark
                    + "' throughout, and no grouping");
        }
        double value = Double.parseDouble(plain.replace(',', '.'));
        if (!Double.isFinite(value)) {
            throw new IllegalArgumentException(TextFile.quote(text) + " is too large; correct it");
        }
        return value;
    }

    private static String plain(String text) {
        return TextFile.trim(text).replace('\u2212', '-');
    }
}
