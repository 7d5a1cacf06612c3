package org.qwatch.study.tomography;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Point;
import org.qwatch.numerics.Stats;
import org.qwatch.study.inversion.Campaign;

/** A study's model.csv, read back as a user would. */
record Imaged(List<Cell> cells) {
    record Cell(Point centre, CSVRecord row) {
        double get(String column) {
            return row.get(column).isEmpty() ? Double.NaN : Double.parseDouble(row.get(column));
        }

        boolean resolved() {
            return !row.get("sigma").isEmpty();
        }
    }

    static Imaged read(Path folder) throws IOException {
        return new Imaged(table(folder.resolve("model.csv")).stream()
                .map(row -> new Cell(
                        Campaign.FRAME.point(new Location(
                                Double.parseDouble(row.get("latitude")),
                                Double.parseDouble(row.get("longitude")),
                                Double.parseDouble(row.get("depth_km")))),
                        row))
                .toList());
    }

    static List<CSVRecord> table(Path file) throws IOException {
        try (CSVParser parser = CSVParser.parse(
                Files.readString(file), CSVFormat.DEFAULT.builder().setHeader().get())) {
            return parser.getRecords();
        }
    }

    Imaged where(Predicate<Cell> wanted) {
        return new Imaged(cells.stream().filter(wanted).toList());
    }

    /** Keeps the cells at 0.5 to 8 km depth within 5 km of the caldera's middle. */
    Imaged underCaldera() {
        return where(cell -> cell.centre().horizontalKm(Campaign.CALDERA) <= 5
                && cell.centre().depthKm() > 0.5
                && cell.centre().depthKm() < 8);
    }

    double[] values(String column) {
        return cells.stream()
                .mapToDouble(cell -> cell.get(column))
                .filter(Double::isFinite)
                .toArray();
    }

    double correlation(String board, String recovered) {
        return new PearsonsCorrelation().correlation(values(board + "_input"), values(board + "_" + recovered));
    }

    /** Returns the centroid, over the whole model, of what rises more than half way from the median to the peak. */
    Point anomaly(String column) {
        double[] values = values(column);
        double half = (Stats.median(values) + DoubleStream.of(values).max().orElseThrow()) / 2;
        List<Cell> high = where(cell -> cell.get(column) > half).cells();
        double weight =
                high.stream().mapToDouble(cell -> cell.get(column) - half).sum();
        Point centroid = new Point(0, 0, 0);
        for (Cell cell : high) {
            double share = (cell.get(column) - half) / weight;
            centroid = centroid.plus(
                    share * cell.centre().eastKm(),
                    share * cell.centre().northKm(),
                    share * cell.centre().depthKm());
        }
        return centroid;
    }
}
