package org.qwatch.model.earth;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;

/** Speeds that vary with depth alone. The first row extends upward and the last downward. */
public final class LayeredModel implements VelocityModel {
    /** One row of a velocity file. */
    public record Row(double depthKm, double vpKmS, double vsKmS) {
        double speedKmS(Phase phase) {
            return phase == Phase.P ? vpKmS : vsKmS;
        }
    }

    /** What lies between two rows: the upper row's speeds, or a linear gradient. */
    public enum Interpolation {
        LAYERS,
        LINEAR
    }

    private record TableKey(Phase phase, double receiverDepthKm) {}

    private final LayerStack p;
    private final LayerStack s;
    private final Map<TableKey, TravelTimeTable> tables = new ConcurrentHashMap<>();

    /** Takes at least one row, in order of depth, with positive speeds. */
    public LayeredModel(List<Row> rows, Interpolation interpolation) {
        p = LayerStack.of(rows, interpolation, Phase.P);
        s = LayerStack.of(rows, interpolation, Phase.S);
    }

    @Override
    public double speedKmS(Phase phase, Point point) {
        return stack(phase).speedKmS(point.depthKm());
    }

    @Override
    public Ray ray(Phase phase, Point source, Point receiver) {
        return stack(phase).ray(source, receiver);
    }

    @Override
    public ToDoubleFunction<Point> timesTo(Phase phase, Point receiver) {
        TravelTimeTable table = tables.computeIfAbsent(
                new TableKey(phase, receiver.depthKm()), key -> new TravelTimeTable(stack(phase), receiver.depthKm()));
        return source -> table.seconds(source.horizontalKm(receiver), source.depthKm());
    }

    private LayerStack stack(Phase phase) {
        return phase == Phase.P ? p : s;
    }
}
