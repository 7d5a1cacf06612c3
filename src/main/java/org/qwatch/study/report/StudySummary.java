package org.qwatch.study.report;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qwatch.format.table.Cells;

/** A study in words, for the terminal and the report. */
public record StudySummary(List<Line> lines, List<String> cautions) {

    /** One topic. */
    public record Line(String topic, String text) {}

    /** Prints the lines, the cautions, and where the files are. */
    public void print(PrintWriter out, Path directory) {
        lines.forEach(line -> out.println(line.topic() + ": " + line.text()));
        cautions.forEach(caution -> out.println("Caution: " + caution));
        out.println("Results are in " + directory);
    }

    /** Returns a number to four digits, without an exponent or trailing zeros. */
    public static String plain(double value) {
        return new BigDecimal(Cells.significant(value)).stripTrailingZeros().toPlainString();
    }

    /** Counts reasons, as in "3 weak, 1 low_snr". */
    public static <E extends Enum<E>> String counted(Stream<E> reasons) {
        return reasons
                .collect(Collectors.groupingBy(reason -> reason, TreeMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .map(each -> each.getValue() + " " + Cells.name(each.getKey()))
                .collect(Collectors.joining(", "));
    }
}
