package org.qwatch.format.table;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import org.apache.commons.csv.CSVFormat;

/** Writes values as CSV cells: the same digits everywhere, and an empty cell for what is not known. */
public final class Cells {
    private static final double[] TENS = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8};

    private Cells() {}

    /** Rounds to a number of decimals, up to 8. */
    public static String fixed(double value, int decimals) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(Math.round(value * TENS[decimals]), decimals)
                        .toPlainString()
                : "";
    }

    /** Rounds to four significant digits, for values of any size. */
    public static String significant(double value) {
        return Double.isFinite(value)
                ? new BigDecimal(value).round(new MathContext(4)).toString()
                : "";
    }

    public static String name(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT);
    }

    /** Keeps a name from a feed or a file as text: quoted where CSV needs it, and never read by a spreadsheet as a formula. */
    public static String text(String value) {
        String plain = !value.isEmpty() && "=+-@\t\r".indexOf(value.charAt(0)) >= 0 ? "'" + value : value;
        return isWord(plain) ? plain : CSVFormat.RFC4180.format(plain);
    }

    /** Whether it is like nearly all cells, which are spared the cost of a CSV printer. */
    private static boolean isWord(String value) {
        for (int i = 0; i < value.length(); i++) {
            if (value.charAt(i) <= ',') {
                return false;
            }
        }
        return true;
    }
}
