package org.qwatch.stage.change;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Point;
import org.qwatch.model.status.Indicator;
import org.qwatch.model.waveform.Time;
import org.qwatch.numerics.Stats;
import org.qwatch.stage.change.ChangeState.SeismicityState;
import org.qwatch.stage.change.ChangeState.WindowEvent;

/** The usual suspects that belong to the earthquakes themselves: where they are, how many, and how large. */
final class Seismicity {
    /** The baseline's corner frequencies are counted in bins of this width in natural logarithms, from 0.1 Hz. */
    private static final double BIN = 0.02;

    private static final int BINS = 400;
    private static final double LOWEST_HZ = 0.1;

    /** The standard error of a median over that of a mean. */
    private static final double MEDIAN_ERROR = 1.25;

    private final int[] corners;
    private int events;
    private Point centroid;

    Seismicity(@Nullable SeismicityState state) {
        events = state == null ? 0 : state.events();
        centroid = state == null ? new Point(0, 0, 0) : state.centroid();
        corners = state == null ? new int[BINS] : state.corners().clone();
    }

    SeismicityState state() {
        return new SeismicityState(events, centroid, corners.clone());
    }

    /** Takes an earthquake of the baseline period. */
    void accept(Point source, double cornerHz) {
        centroid = centroid.toward(source, 1.0 / ++events);
        if (!Double.isNaN(cornerHz)) {
            corners[(int) Stats.clamp(Math.log(cornerHz / LOWEST_HZ) / BIN, 0, BINS - 1)]++;
        }
    }

    /** Takes the data time that the baseline and the window have covered so far, and the change that all paths share. */
    List<Indicator> indicators(List<WindowEvent> window, long baselineUs, long windowUs, Estimate commonS) {
        Point centre = centroid;
        int count = 0;
        for (WindowEvent quake : window) {
            count += quake.events();
            centre = centre.toward(quake.source(), quake.events() / (double) count);
        }
        double shiftKm = events > 0 && count > 0 ? centre.distanceKm(centroid) : Double.NaN;

        double[] logs = window.stream()
                .mapToDouble(quake -> Math.log(quake.cornerHz()))
                .filter(Double::isFinite)
                .toArray();
        double baselineHz = baselineCornerHz();
        double cornerHz = Math.exp(Stats.median(logs));

        double usual = baselineUs > 0 ? events * (double) Time.DAY / baselineUs : Double.NaN;
        double rate = windowUs > 0 ? count * (double) Time.DAY / windowUs : Double.NaN;
        boolean rated = events > 0 && count > 0;

        return List.of(
                new Indicator(Indicator.Quantity.CENTROID_SHIFT_KM, "", 0, Double.NaN, shiftKm, Double.NaN, Double.NaN),
                new Indicator(
                        Indicator.Quantity.CORNER_HZ,
                        "",
                        0,
                        baselineHz,
                        cornerHz,
                        Math.log(cornerHz / baselineHz),
                        medianError(logs, events)),
                new Indicator(
                        Indicator.Quantity.EVENTS_PER_DAY,
                        "",
                        0,
                        usual,
                        rate,
                        rated ? Math.log(rate / usual) : Double.NaN,
                        rated ? Math.sqrt(1.0 / events + 1.0 / count) : Double.NaN),
                new Indicator(
                        Indicator.Quantity.COMMON_TSTAR_S,
                        "",
                        0,
                        Double.NaN,
                        Double.NaN,
                        commonS.value(),
                        commonS.sigma()));
    }

    private double baselineCornerHz() {
        int half = (Arrays.stream(corners).sum() + 1) / 2;
        for (int bin = 0, seen = 0; half > 0 && bin < BINS; bin++) {
            seen += corners[bin];
            if (seen >= half) {
                return LOWEST_HZ * Math.exp((bin + 0.5) * BIN);
            }
        }
        return Double.NaN;
    }

    private static double medianError(double[] values, int baselineEvents) {
        if (values.length < 3 || baselineEvents == 0) {
            return Double.NaN;
        }
        return MEDIAN_ERROR * Math.sqrt(StatUtils.variance(values) * (1.0 / values.length + 1.0 / baselineEvents));
    }
}
