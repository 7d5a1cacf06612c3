package org.qwatch.study.noise;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.RayleighWaves;

/** The rock under one place, cut into layers that thicken downward, as surface waves of some periods need it. */
public record RockColumn(List<Point> middles, List<RayleighWaves.Layer> layers) {
    /** Each layer is thicker than the one above by this factor. */
    private static final double GROWTH = 1.25;

    /** The top layer's thickness in the shortest wavelengths, and the half-space's depth in the longest. */
    private static final double TOP = 0.05;

    private static final double BOTTOM = 1;
    private static final int SAMPLES = 4;

    /** Takes the derivative of ln group velocity by ln speed in the layer about a point. */
    public interface Sensitivity {
        void add(Phase phase, Point middle, double share);
    }

    /** Cuts the speeds below a point on the ground, for the waves that were measured. */
    public static RockColumn under(
            Point ground, ToDoubleBiFunction<Phase, Point> speedKmS, DoubleSummaryStatistics wavelengthsKm) {
        List<Point> middles = new ArrayList<>();
        List<RayleighWaves.Layer> layers = new ArrayList<>();
        double depthKm = 0;
        for (double km = TOP * wavelengthsKm.getMin(); depthKm - km < BOTTOM * wavelengthsKm.getMax(); km *= GROWTH) {
            double p = 0;
            double s = 0;
            for (int i = 0; i < SAMPLES; i++) {
                Point at = ground.plus(0, 0, depthKm + km * (i + 0.5) / SAMPLES);
                p += 1 / speedKmS.applyAsDouble(Phase.P, at);
                s += 1 / speedKmS.applyAsDouble(Phase.S, at);
            }
            middles.add(ground.plus(0, 0, depthKm + km / 2));
            layers.add(RayleighWaves.Layer.ofRock(km, SAMPLES / p, SAMPLES / s));
            depthKm += km;
        }
        return new RockColumn(middles, layers);
    }

    /** Returns the group velocity at a period, and tells how much it depends on each speed in each layer. */
    public double groupKmS(double periodS, Sensitivity sensitivity) {
        RayleighWaves mode = new RayleighWaves(layers, periodS);
        for (Phase phase : Phase.values()) {
            double[] shares = mode.groupKernel(phase);
            for (int layer = 0; layer < shares.length; layer++) {
                sensitivity.add(phase, middles.get(layer), shares[layer]);
            }
        }
        return mode.groupKmS();
    }

    /** Returns the range of group velocity times period. */
    public static DoubleSummaryStatistics wavelengthsKm(List<GroupVelocity> measured) {
        return measured.stream()
                .mapToDouble(each -> each.groupKmS() * each.periodS())
                .summaryStatistics();
    }
}
