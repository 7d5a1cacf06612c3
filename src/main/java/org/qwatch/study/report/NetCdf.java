package org.qwatch.study.report;

import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Volcano;

/** Writes the quantities of a grid as classic NetCDF with CF names, which xarray and ParaView open. */
final class NetCdf {
    private static final int DIMENSIONS = 10;
    private static final int VARIABLES = 11;
    private static final int ATTRIBUTES = 12;
    private static final int CHARACTER = 2;
    private static final int FLOAT = 5;

    private static final int DEPTH = 0;
    private static final int NORTH = 1;
    private static final int EAST = 2;
    private static final int ENDS = 3;

    private record Attribute(String name, String text) {}

    private record Dimension(String name, int length) {}

    private record Variable(String name, List<Integer> dimensions, List<Attribute> attributes, double[] values) {}

    private NetCdf() {}

    static void write(Path file, Volcano volcano, List<Quantity> quantities) throws IOException {
        Grid grid = volcano.grid();
        List<Dimension> dimensions = List.of(
                new Dimension("depth", grid.layers()),
                new Dimension("north", grid.side()),
                new Dimension("east", grid.side()),
                new Dimension("ends", 2));
        List<Variable> variables = new ArrayList<>(coordinates(volcano));
        for (Quantity each : quantities) {
            List<Attribute> attributes = new ArrayList<>(described(each.label(), each.unit()));
            attributes.add(new Attribute("coordinates", "latitude longitude"));
            variables.add(new Variable(each.name(), List.of(DEPTH, NORTH, EAST), attributes, each.values()));
        }
        List<Attribute> global =
                List.of(new Attribute("Conventions", "CF-1.8"), new Attribute("title", volcano.name()));
        // The header states where the data begin, so it is measured first.
        int headerBytes = header(dimensions, global, variables, 0).length;
        try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
            out.write(header(dimensions, global, variables, headerBytes));
            for (Variable variable : variables) {
                for (double value : variable.values()) {
                    out.writeFloat((float) value);
                }
            }
        }
    }

    private static List<Variable> coordinates(Volcano volcano) {
        Grid grid = volcano.grid();
        int area = grid.side() * grid.side();
        double[] across = values(grid.side(), column -> grid.centre(column).eastKm());
        IntFunction<Location> place = cell -> volcano.frame().location(grid.centre(cell));
        List<Attribute> depth = new ArrayList<>(described("Depth below sea level", "km"));
        depth.addAll(List.of(new Attribute("positive", "down"), new Attribute("bounds", "depth_bounds")));
        return List.of(
                new Variable(
                        "depth",
                        List.of(DEPTH),
                        depth,
                        values(grid.layers(), layer -> grid.centre(layer * area).depthKm())),
                new Variable("north", List.of(NORTH), described("North of the volcano", "km"), across),
                new Variable("east", List.of(EAST), described("East of the volcano", "km"), across),
                new Variable(
                        "depth_bounds",
                        List.of(DEPTH, ENDS),
                        List.of(),
                        values(
                                2 * grid.layers(),
                                i -> i % 2 == 0 ? grid.layerTopsKm().get(i / 2) : grid.layerBottomKm(i / 2))),
                new Variable(
                        "latitude",
                        List.of(NORTH, EAST),
                        described("Latitude", "degrees_north"),
                        values(area, cell -> place.apply(cell).latitude())),
                new Variable(
                        "longitude",
                        List.of(NORTH, EAST),
                        described("Longitude", "degrees_east"),
                        values(area, cell -> place.apply(cell).longitude())));
    }

    private static double[] values(int count, IntToDoubleFunction value) {
        return IntStream.range(0, count).mapToDouble(value).toArray();
    }

    private static List<Attribute> described(String label, String unit) {
        return List.of(new Attribute("long_name", label), new Attribute("units", unit));
    }

    private static byte[] header(
            List<Dimension> dimensions, List<Attribute> global, List<Variable> variables, int dataStart)
            throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(bytes);
        out.writeBytes("CDF\1");
        out.writeInt(0);
        out.writeInt(DIMENSIONS);
        out.writeInt(dimensions.size());
        for (Dimension dimension : dimensions) {
            text(out, dimension.name());
            out.writeInt(dimension.length());
        }
        attributes(out, global);
        out.writeInt(VARIABLES);
        out.writeInt(variables.size());
        int start = dataStart;
        for (Variable variable : variables) {
            text(out, variable.name());
            out.writeInt(variable.dimensions().size());
            for (int dimension : variable.dimensions()) {
                out.writeInt(dimension);
            }
            attributes(out, variable.attributes());
            out.writeInt(FLOAT);
            out.writeInt(Float.BYTES * variable.values().length);
            out.writeInt(start);
            start += Float.BYTES * variable.values().length;
        }
        return bytes.toByteArray();
    }

    private static void attributes(DataOutputStream out, List<Attribute> attributes) throws IOException {
        out.writeInt(attributes.isEmpty() ? 0 : ATTRIBUTES);
        out.writeInt(attributes.size());
        for (Attribute attribute : attributes) {
            text(out, attribute.name());
            out.writeInt(CHARACTER);
            text(out, attribute.text());
        }
    }

    private static void text(DataOutputStream out, String text) throws IOException {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        out.writeInt(bytes.length);
        out.write(Arrays.copyOf(bytes, (bytes.length + 3) / 4 * 4));
    }
}
