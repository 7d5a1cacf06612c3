package org.qwatch.study.report;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.qwatch.format.table.Schema;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Volcano;

/** Writes a study's quantities, cell by cell, as model.csv and model.nc. */
public final class ModelFiles {
    private record Cell(int index, Location centre) {}

    private ModelFiles() {}

    /** The quantities are on the volcano's grid. */
    public static void write(Path directory, Volcano volcano, List<Quantity> quantities) throws IOException {
        Grid grid = volcano.grid();
        Schema<Cell> model = placed("model", Cell::centre);
        for (Quantity each : quantities) {
            model = model.number(each.name(), each.decimals(), cell -> each.values()[cell.index()]);
        }
        model.write(
                directory,
                IntStream.range(0, grid.cells())
                        .mapToObj(cell -> new Cell(cell, volcano.frame().location(grid.centre(cell)))));
        NetCdf.write(directory.resolve("model.nc"), volcano, quantities);
    }

    /** Begins a table whose rows are places. */
    static <R> Schema<R> placed(String name, Function<R, Location> centre) {
        return Schema.<R>named(name)
                .number("latitude", 5, row -> centre.apply(row).latitude())
                .number("longitude", 5, row -> centre.apply(row).longitude())
                .number("depth_km", 3, row -> centre.apply(row).depthKm());
    }
}
