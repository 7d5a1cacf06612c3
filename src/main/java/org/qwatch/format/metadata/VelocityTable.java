package org.qwatch.format.metadata;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.qwatch.format.text.Column;
import org.qwatch.format.text.FileFormat;
import org.qwatch.format.text.InputException;
import org.qwatch.format.text.Limit;
import org.qwatch.format.text.Table;
import org.qwatch.model.earth.LayeredModel;

/** Reads a layered velocity model from {@code depth_km,vp_km_s,vs_km_s}, or from a {@link ForeignModel}. */
public final class VelocityTable {
    private static final Column DEPTH = Column.named("depth_km", "depth", "top_km");
    static final Column VP = Column.named("vp_km_s", "vp");
    static final Column VS = Column.named("vs_km_s", "vs");
    private static final List<Column> COLUMNS = List.of(DEPTH, VP, VS);

    private VelocityTable() {}

    public static boolean recognises(Path file) {
        FileFormat format = FileFormat.of(file);
        return format == FileFormat.NONLINLOC_MODEL
                || format == FileFormat.VELEST_MODEL
                || Table.hasColumns(file, List.of(VP));
    }

    /** Returns the model. {@code interpolation} is for a table: NonLinLoc's and VELEST's files say it themselves. */
    public static LayeredModel model(Path file, LayeredModel.Interpolation interpolation) {
        return new LayeredModel(
                read(file),
                switch (FileFormat.of(file)) {
                    case NONLINLOC_MODEL -> LayeredModel.Interpolation.LINEAR;
                    case VELEST_MODEL -> LayeredModel.Interpolation.LAYERS;
                    default -> interpolation;
                });
    }

    /** Returns the rows, which must go downward. One depth may come twice, for a jump in a linear model. */
    public static List<LayeredModel.Row> read(Path file) {
        return switch (FileFormat.of(file)) {
            case NONLINLOC_MODEL -> ForeignModel.nonLinLoc(file);
            case VELEST_MODEL -> ForeignModel.velest(file);
            default -> table(file);
        };
    }

    private static List<LayeredModel.Row> table(Path file) {
        Limit.TYPED_TABLE_BYTES.checkSize(file, "use fewer rows");
        List<LayeredModel.Row> rows = new ArrayList<>();
        Table.read(file, COLUMNS, row -> {
            LayeredModel.Row layer = speeds(row, DEPTH);
            if (!rows.isEmpty() && layer.depthKm() < rows.get(rows.size() - 1).depthKm()) {
                throw row.error("depth_km is less than in the row before; list the rows from the top down, with"
                        + " depths above sea level negative");
            }
            rows.add(layer);
            Limit.VELOCITY_ROWS.check(rows.size(), file, "use fewer rows");
        });
        if (rows.isEmpty()) {
            throw new InputException(file + ": no rows under the header; give at least one depth with its speeds");
        }
        return List.copyOf(rows);
    }

    /** Returns the rows of a layered model, or the mean speeds at each depth of a {@link VelocityGrid}. */
    public static List<LayeredModel.Row> profile(Path file) {
        return VelocityGrid.recognises(file) ? new VelocityGrid(file).means() : read(file);
    }

    static LayeredModel.Row speeds(Table.Row row, Column depth) {
        LayeredModel.Row speeds =
                new LayeredModel.Row(row.number(depth, -10, 1000), row.number(VP, 0.1, 15), row.number(VS, 0.05, 10));
        if (speeds.vsKmS() >= speeds.vpKmS()) {
            throw row.error("vs_km_s is not below vp_km_s; check the order of the columns");
        }
        return speeds;
    }
}
