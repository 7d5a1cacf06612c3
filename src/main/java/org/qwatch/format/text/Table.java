package org.qwatch.format.text;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * Streams the rows of a table, however it was saved.
 *
 * <pre>{@code
 * Column depth = Column.named("depth_km");
 * Table.read(file, List.of(depth), row -> depths.add(row.number(depth)));
 * }</pre>
 *
 * The separator, decimal mark and header line are found from the file. Blank rows, rows that begin with {@code #} and
 * repeats of the header are passed over.
 */
public final class Table {
    private static final Set<String> NO_VALUE = Set.of("", "na", "n/a", "#n/a", "nan", "null", "none", "-");

    private final Path file;
    private final Layout layout;
    private final Map<Column, Integer> positions = new HashMap<>();

    private Table(Path file, Layout layout) {
        this.file = file;
        this.layout = layout;
    }

    /** Whether a file has a header with all these columns. */
    public static boolean hasColumns(Path file, List<Column> columns) {
        return Layout.of(TextFile.head(file), columns).missing(columns).isEmpty();
    }

    /** Hands each row in turn to {@code rows}, which may also ask for columns that are not required. */
    public static void read(Path file, List<Column> required, Consumer<Row> rows) {
        String head = TextFile.head(file);
        Layout layout = Layout.of(head, required);
        List<String> missing = layout.missing(required);
        if (!missing.isEmpty()) {
            FileFormat.refuseIfKnown(file, "a table");
            String problem = head.isBlank()
                    ? ": the file is empty"
                    : head.indexOf('\0') >= 0
                            ? ": this is not text (a spreadsheet must be saved as CSV)"
                            : layout.headerLine() == 0
                                    ? ": no header row was found"
                                    : " line " + layout.headerLine() + ": no column " + String.join(", ", missing);
            throw new InputException(file + problem + "; the table needs the header "
                    + required.stream().map(Column::name).collect(Collectors.joining(",")));
        }
        new Table(file, layout).stream(rows);
    }

    private void stream(Consumer<Row> rows) {
        try (BufferedReader text = TextFile.open(file)) {
            for (int line = 0; line < layout.headerLine(); line++) {
                text.readLine();
            }
            PieceLimit limited = new PieceLimit(text, file, layout.headerLine());
            CSVParser parser =
                    Layout.format(layout.separator(), layout.separator() != '|').parse(limited);
            Iterator<CSVRecord> records = parser.iterator();
            while (true) {
                long line = layout.headerLine() + parser.getCurrentLineNumber() + 1;
                limited.finished(line);
                try {
                    if (!records.hasNext()) {
                        return;
                    }
                } catch (UncheckedIOException e) {
                    throw new InputException(
                            file + " line " + line + ": a quotation mark is not closed; close or remove it", e);
                }
                Row row = new Row(line, Layout.cells(records.next(), layout.separator()));
                if (row.holdsData()) {
                    row.checkWidth();
                    rows.accept(row);
                }
            }
        } catch (IOException e) {
            throw TextFile.unreadable(file, e);
        }
    }

    private int position(Column column) {
        return positions.computeIfAbsent(column, wanted -> {
            int index = wanted.indexIn(layout.header());
            List<String> keys = layout.header().stream().map(Column::key).toList();
            if (index >= 0 && keys.lastIndexOf(keys.get(index)) != index) {
                throw new InputException(
                        file + " line " + layout.headerLine() + ": two columns are " + wanted.name() + "; remove one");
            }
            return index;
        });
    }

    /** One row. A cell that is not what was asked for throws an {@link InputException} with its line and column. */
    public final class Row {
        private final long line;
        private final List<String> cells;

        private Row(long line, List<String> cells) {
            this.line = line;
            this.cells = cells;
        }

        /** Whether the cell holds a value: it is there, and is neither blank nor a word such as NA. */
        public boolean has(Column column) {
            return !NO_VALUE.contains(text(column).toLowerCase(Locale.ROOT));
        }

        /** Returns the trimmed cell, empty where it or its column is absent. */
        public String text(Column column) {
            int index = position(column);
            String cell = index >= 0 && index < cells.size() ? cells.get(index) : "";
            if (cell.length() > Limit.VALUE_CHARACTERS.most()) {
                throw Limit.VALUE_CHARACTERS.exceeded(place(), "correct " + column.name());
            }
            if (TextFile.isGarbled(cell)) {
                throw error(column.name() + " " + TextFile.quote(cell) + " " + TextFile.NOT_UTF_8);
            }
            return cell;
        }

        public double number(Column column) {
            return parsed(column, layout.mark()::parse);
        }

        /** Returns a number within bounds, which catch a wrong unit or swapped columns. */
        public double number(Column column, double least, double most) {
            double value = number(column);
            if (value < least || value > most) {
                throw error(column.name() + " is " + text(column) + ", outside " + least + " to " + most
                        + "; check its unit and the order of the columns");
            }
            if (layout.pointsMayGroup()
                    && DecimalMark.mayGroupThousands(text(column))
                    && 1000 * value > least
                    && 1000 * value < most) {
                throw error(column.name() + " " + TextFile.quote(text(column))
                        + " may be a fraction or group thousands; write it with no grouping, or with a fourth decimal");
            }
            return value;
        }

        public double numberOrNaN(Column column) {
            return has(column) ? number(column) : Double.NaN;
        }

        public Instant time(Column column) {
            return parsed(column, Dates::parse);
        }

        /** Returns the file and line, to begin a message with. */
        public String place() {
            return file + " line " + line;
        }

        public InputException error(String problemAndCure) {
            return new InputException(place() + ": " + problemAndCure);
        }

        private <T> T parsed(Column column, Function<String, T> parser) {
            String cell = text(column);
            if (cell.isEmpty()) {
                throw error(column.name() + " is empty; fill it in or remove the row");
            }
            try {
                return parser.apply(cell);
            } catch (IllegalArgumentException e) {
                throw error(column.name() + " " + e.getMessage());
            }
        }

        private boolean holdsData() {
            return !cells.stream().allMatch(String::isEmpty)
                    && !isComment(cells.get(0))
                    && !cells.equals(layout.header());
        }

        /** A spreadsheet's error, such as #DIV/0!, is a bad value and not a comment. */
        private static boolean isComment(String firstCell) {
            return firstCell.startsWith("#") && !firstCell.matches("#N/A|#[A-Z/0]+[!?]");
        }

        private void checkWidth() {
            int width = layout.header().size();
            while (width > 0 && layout.header().get(width - 1).isEmpty()) {
                width--;
            }
            if (cells.size() > width && !cells.stream().skip(width).allMatch(String::isEmpty)) {
                throw error(cells.size() + " cells under " + width
                        + " headings; quote any cell that holds the separator, such as a decimal comma");
            }
        }
    }
}
