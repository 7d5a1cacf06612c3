package org.qwatch.cli;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;

/** Prints rows under a header, as CSV or in aligned columns. A new header begins a new table. */
final class Printout {
    private final PrintWriter out;
    private final boolean csv;
    private final List<List<String>> rows = new ArrayList<>();
    private List<String> header = List.of();

    Printout(PrintWriter out, boolean csv) {
        this.out = out;
        this.csv = csv;
    }

    void header(String... names) {
        if (!header.equals(List.of(names))) {
            flush();
            if (!header.isEmpty()) {
                out.println();
            }
            header = List.of(names);
            rows.add(header);
        }
    }

    void row(Object... cells) {
        rows.add(Stream.of(cells).map(this::text).toList());
    }

    void flush() {
        int[] widths = new int[header.size()];
        rows.forEach(row ->
                Arrays.setAll(widths, i -> Math.max(widths[i], row.get(i).length())));
        for (List<String> row : rows) {
            out.println(
                    csv
                            ? CSVFormat.DEFAULT.format(row.toArray())
                            : IntStream.range(0, widths.length)
                                    .mapToObj(i -> row.get(i)
                                            + " ".repeat(widths[i] - row.get(i).length()))
                                    .collect(Collectors.joining("  "))
                                    .stripTrailing());
        }
        rows.clear();
        out.flush();
    }

    /** Unknown numbers are empty, and a name never reaches a terminal as a control or a spreadsheet as a formula. */
    private String text(Object cell) {
        if (cell instanceof Double number) {
            return Double.isFinite(number)
                    ? BigDecimal.valueOf(number)
                            .round(new MathContext(15))
                            .stripTrailingZeros()
                            .toPlainString()
                    : "";
        }
        String text = cell.toString().replaceAll("\\p{Cc}", "?");
        return csv && text.matches("[=+@-].*") ? "'" + text : text;
    }
}
