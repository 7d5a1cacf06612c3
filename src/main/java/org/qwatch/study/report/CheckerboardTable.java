package org.qwatch.study.report;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.qwatch.format.table.Schema;
import org.qwatch.model.earth.Grid;
import org.qwatch.study.inversion.Checkerboard;

/** checkerboards.csv: how each board came back in each layer. */
public final class CheckerboardTable {

    private record Row(List<String> labels, Checkerboard.Recovery layer) {}

    private final Grid grid;
    private final List<String> labelColumns;
    private final List<Row> rows = new ArrayList<>();

    /** The table begins with some columns that tell boards of one size apart. */
    public CheckerboardTable(Grid grid, String... labelColumns) {
        this.grid = grid;
        this.labelColumns = List.of(labelColumns);
    }

    public void add(Checkerboard board, String... labels) {
        board.recoveries(grid).forEach(layer -> rows.add(new Row(List.of(labels), layer)));
    }

    public void write(Path directory) throws IOException {
        Schema<Row> table = Schema.named("checkerboards");
        for (String column : labelColumns) {
            table = table.text(column, row -> row.labels().get(labelColumns.indexOf(column)));
        }
        table.number("side_km", 3, row -> row.layer().sideKm())
                .number("top_km", 3, row -> row.layer().topKm())
                .number("bottom_km", 3, row -> row.layer().bottomKm())
                .number("cells", 0, row -> row.layer().clean().cells())
                .number("correlation", 3, row -> row.layer().clean().correlation())
                .number("amplitude", 3, row -> row.layer().clean().amplitude())
                .number("noisy_correlation", 3, row -> row.layer().noisy().correlation())
                .number("noisy_amplitude", 3, row -> row.layer().noisy().amplitude())
                .write(directory, rows.stream());
    }
}
