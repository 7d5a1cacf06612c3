package org.qwatch.format.metadata;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.qwatch.format.text.InputException;
import org.qwatch.format.text.Limit;
import org.qwatch.format.text.Line;
import org.qwatch.model.earth.LayeredModel;

/** Reads the layered models of NonLinLoc and VELEST. Each says for itself what lies between its rows. */
final class ForeignModel {
    /** How far below its top the last layer's gradient is followed. */
    private static final double LAST_GRADIENT_KM = 30;

    private ForeignModel() {}

    /** Reads {@code LAYER depth Vp gradient Vs gradient ...} into rows for linear interpolation. */
    static List<LayeredModel.Row> nonLinLoc(Path file) {
        List<Line> layers = new ArrayList<>();
        List<Line> methods = new ArrayList<>();
        Line.read(file, line -> {
            String word = line.words().isEmpty() ? "" : line.words().get(0);
            if (word.equals("LAYER")) {
                layers.add(line);
            } else if (word.equals("LOCMETH")) {
                methods.add(line);
            } else if (word.toUpperCase(Locale.ROOT).startsWith("LAYER")) {
                throw line.error("write LAYER in capitals, with spaces between its numbers");
            }
        });
        Limit.VELOCITY_ROWS.check(layers.size(), file, "use fewer layers");
        // With a ratio, NonLinLoc takes S times from P and ignores the layers' own Vs.
        double ratio = methods.isEmpty() ? 0 : methods.get(0).value(6);
        List<LayeredModel.Row> rows = new ArrayList<>();
        for (int i = 0; i < layers.size(); i++) {
            Line layer = layers.get(i);
            double topKm = layer.value(1);
            double vp = layer.value(2);
            double vpPerKm = layer.value(3);
            double vs = ratio > 0 ? vp / ratio : layer.value(4);
            double vsPerKm = ratio > 0 ? vpPerKm / ratio : layer.value(5);
            boolean last = i + 1 == layers.size();
            double km = last ? LAST_GRADIENT_KM : layers.get(i + 1).value(1) - topKm;
            if (km <= 0) {
                throw layers.get(i + 1).error("this layer is not below the one before; list them from the top down");
            }
            rows.add(row(layer, topKm, vp, vs));
            if (!last || vpPerKm != 0 || vsPerKm != 0) {
                rows.add(row(
                        layer, last ? topKm + km : layers.get(i + 1).value(1), vp + km * vpPerKm, vs + km * vsPerKm));
            }
        }
        return rows;
    }

    /** Reads a title, and for P and then S a count and that many lines of speed, depth and damping, into constant layers. */
    static List<LayeredModel.Row> velest(Path file) {
        Deque<Line> lines = new ArrayDeque<>();
        Line.read(file, line -> {
            if (line.number() > 1 && !line.words().isEmpty()) {
                lines.add(line);
            }
        });
        NavigableMap<Double, Line> p = velestLayers(file, lines, "P");
        NavigableMap<Double, Line> s = velestLayers(file, lines, "S");
        return Stream.concat(p.keySet().stream(), s.keySet().stream())
                .distinct()
                .sorted()
                .map(depthKm -> row(
                        at(s, depthKm),
                        depthKm,
                        at(p, depthKm).value(0),
                        at(s, depthKm).value(0)))
                .toList();
    }

    private static NavigableMap<Double, Line> velestLayers(Path file, Deque<Line> lines, String phase) {
        Line count = lines.poll();
        if (count == null) {
            throw new InputException(
                    file + ": this VELEST model has no " + phase + " layers; add their count and lines");
        }
        if (!count.words().get(0).matches("[1-9]\\d{0,2}") || count.value(0) > lines.size()) {
            throw count.error("this is not the number of " + phase + " layers that follow; correct the counts");
        }
        NavigableMap<Double, Line> layers = new TreeMap<>();
        for (int left = (int) count.value(0); left > 0; left--) {
            Line layer = lines.remove();
            if (!layers.isEmpty() && layer.value(1) <= layers.lastKey()) {
                throw layer.error("this layer is not below the one before; list them from the top down");
            }
            layers.put(layer.value(1), layer);
        }
        if (phase.equals("S")
                && !lines.isEmpty()
                && lines.element().words().get(0).matches("\\d+\\.\\d*")) {
            throw lines.element().error("there are more S layers than their count; correct it");
        }
        return layers;
    }

    private static Line at(NavigableMap<Double, Line> layers, double depthKm) {
        return requireNonNull(layers.floorEntry(Math.max(depthKm, layers.firstKey())))
                .getValue();
    }

    private static LayeredModel.Row row(Line line, double depthKm, double vp, double vs) {
        if (!(depthKm >= -10 && depthKm <= 1000 && vs >= 0.05 && vs < vp && vp <= 15)) {
            throw line.error(String.format(
                    Locale.ROOT,
                    "Vp %.2f and Vs %.2f at %.2f km are not possible; give km and km/s, with Vs below Vp",
                    vp,
                    vs,
                    depthKm));
        }
        return new LayeredModel.Row(depthKm, vp, vs);
    }
}
