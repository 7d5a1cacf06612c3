package org.qwatch.stage.change;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.qwatch.model.earth.Point;
import org.qwatch.model.status.Indicator;
import org.qwatch.model.waveform.Time;
import org.qwatch.numerics.Stats;

/** The usual suspects that belong to the earthquakes themselves: where they are, how many, and how large. */
public final class Seismicity {
    /** The baseline's corner frequencies are counted in bins of this width in natural logarithms, from 0.1 Hz. */
    private static final double BIN = 0.02;

    private static final int BINS = 400;
    private static final double LOWEST_HZ = 0.1;

    /** The standard error of a median over that of a mean. */
    private static final double MEDIAN_ERROR = 1.25;

    public record Quake(long timeUs, Point source, double cornerHz) {}

    public record State(int events, Point centroid, int[] corners, List<Quake> window) {
        static final State EMPTY = new State(0, new Point(0, 0, 0), new int[BINS], List.of());
    }

    private final Deque<Quake> window;
    private final int[] corners;
    private int events;
    private Point centroid;

    Seismicity(State state) {
        events = state.events();
        centroid = state.centroid();
        corners = state.corners().clone();
        window = new ArrayDeque<>(state.window());
    }

    State state() {
        return new State(events, centroid, corners.clone(), List.copyOf(window));
    }

    void accept(Quake quake, boolean inPeriod) {
        if (!inPeriod) {
            window.add(quake);
            return;
        }
        centroid = centroid.toward(quake.source(), 1.0 / ++events);
        if (!Double.isNaN(quake.cornerHz())) {
            corners[(int) Stats.clamp(Math.log(quake.cornerHz() / LOWEST_HZ) / BIN, 0, BINS - 1)]++;
        }
    }

    /** Takes the data time that the baseline and the window have covered so far. */
    List<Indicator> step(long windowStartUs, long baselineUs, long windowUs, Collection<Contrast> contrasts) {
        while (!window.isEmpty() && window.element().timeUs() < windowStartUs) {
            window.remove();
        }
        Point centre = centroid;
        int count = 0;
        for (Quake quake : window) {
            centre = centre.toward(quake.source(), 1.0 / ++count);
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

        double[] commons = contrasts.stream().mapToDouble(Contrast::commonS).toArray();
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
                        Stats.median(commons),
                        medianError(commons, events)));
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
