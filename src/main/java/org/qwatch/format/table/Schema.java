package org.qwatch.format.table;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.qwatch.model.waveform.Time;

/** A table's name and columns, each with the way its cell is made from a row. */
public record Schema<R>(String name, List<Field<R>> fields) {
    /** One column. */
    public record Field<R>(String name, Function<R, String> cell) {}

    public static <R> Schema<R> named(String name) {
        return new Schema<>(name, List.of());
    }

    public Schema<R> text(String column, Function<R, String> value) {
        return with(column, row -> Cells.text(value.apply(row)));
    }

    public Schema<R> time(String column, ToLongFunction<R> timeUs) {
        return with(column, row -> Time.iso(timeUs.applyAsLong(row)));
    }

    public Schema<R> number(String column, int decimals, ToDoubleFunction<R> value) {
        return with(column, row -> Cells.fixed(value.applyAsDouble(row), decimals));
    }

    public Schema<R> significant(String column, ToDoubleFunction<R> value) {
        return with(column, row -> Cells.significant(value.applyAsDouble(row)));
    }

    public Schema<R> choice(String column, Function<R, Enum<?>> value) {
        return with(column, row -> Cells.name(value.apply(row)));
    }

    public Schema<R> with(String column, Function<R, String> cell) {
        return new Schema<>(
                name,
                Stream.concat(fields.stream(), Stream.of(new Field<>(column, cell)))
                        .toList());
    }

    public List<String> columns() {
        return fields.stream().map(Field::name).toList();
    }

    public String header() {
        return String.join(",", columns()) + "\n";
    }

    /** Writes the whole table into a directory. */
    public void write(Path directory, Stream<R> rows) throws IOException {
        try (Writer out = Files.newBufferedWriter(directory.resolve(name + ".csv"))) {
            out.write(header());
            for (Iterator<R> each = rows.iterator(); each.hasNext(); ) {
                out.write(line(each.next()));
            }
        }
    }

    public String line(R row) {
        StringJoiner line = new StringJoiner(",", "", "\n");
        fields.forEach(field -> line.add(field.cell().apply(row)));
        return line.toString();
    }
}
