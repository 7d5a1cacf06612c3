package org.qwatch.format.text;

import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * How a table is laid out, judged from its beginning. The header is the first line that names the most of the wanted
 * columns; what lies above it is a title.
 *
 * @param headerLine counted from 1
 * @param pointsMayGroup it is separated as in countries that group thousands with points, and no cell shows its mark
 */
record Layout(char separator, int headerLine, List<String> header, DecimalMark mark, boolean pointsMayGroup) {
    private static final char[] SEPARATORS = {',', ';', '\t', '|', ' '};
    private static final int TITLE_LINES = 100;
    private static final int SAMPLED_ROWS = 200;

    static Layout of(String head, List<Column> wanted) {
        List<String> lines = head.lines().toList();
        Layout best = new Layout(',', 0, List.of(), DecimalMark.POINT, false);
        for (int line = 0; line < Math.min(lines.size(), TITLE_LINES); line++) {
            for (char separator : SEPARATORS) {
                Layout tried =
                        new Layout(separator, line + 1, split(lines.get(line), separator), DecimalMark.POINT, false);
                if (tried.missing(wanted).size() < best.missing(wanted).size()) {
                    best = tried;
                }
            }
            if (best.missing(wanted).isEmpty()) {
                break;
            }
        }
        char separator = best.separator;
        Stream<String> cells = lines.stream()
                .skip(best.headerLine)
                .limit(SAMPLED_ROWS)
                .flatMap(line -> split(line, separator).stream());
        Optional<DecimalMark> mark = DecimalMark.of(cells);
        return new Layout(
                separator,
                best.headerLine,
                best.header,
                mark.orElse(DecimalMark.POINT),
                mark.isEmpty() && (separator == ';' || separator == '\t'));
    }

    List<String> missing(List<Column> wanted) {
        return wanted.stream()
                .filter(column -> column.indexIn(header) < 0)
                .map(Column::name)
                .toList();
    }

    /** FDSN station text has no quoting, and its descriptions do hold inch marks. */
    static CSVFormat format(char separator, boolean quoted) {
        return CSVFormat.DEFAULT
                .builder()
                .setDelimiter(separator)
                .setQuote(quoted ? Character.valueOf('"') : null)
                .setIgnoreSurroundingSpaces(separator != ' ')
                .setIgnoreEmptyLines(false)
                .get();
    }

    /** Returns a record's trimmed cells. Where spaces separate, a run of them is one separator. */
    static List<String> cells(CSVRecord record, char separator) {
        List<String> cells = new ArrayList<>(record.size());
        for (String value : record) {
            String cell = TextFile.trim(value);
            if (separator == '|' && cell.length() > 1 && cell.startsWith("\"") && cell.endsWith("\"")) {
                cell = cell.substring(1, cell.length() - 1);
            }
            if (separator != ' ' || !cell.isEmpty()) {
                cells.add(cell);
            }
        }
        return cells;
    }

    private static List<String> split(String line, char separator) {
        String bare = line.replaceFirst("^\\s*# *", "");
        try (CSVParser parser = format(separator, separator != '|').parse(new StringReader(bare))) {
            Iterator<CSVRecord> records = parser.iterator();
            return records.hasNext() ? cells(records.next(), separator) : List.of();
        } catch (IOException | UncheckedIOException notWithThisSeparator) {
            return List.of();
        }
    }
}
