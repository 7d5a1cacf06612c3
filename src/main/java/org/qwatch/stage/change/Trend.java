package org.qwatch.stage.change;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.qwatch.model.status.Indicator;
import org.qwatch.stage.change.ChangeState.TrendState;
import org.qwatch.stage.change.ChangeState.TrendStep;

/**
 * One quantity in the baseline and in the window. Values are first averaged within each step and errors come from the
 * scatter of those means, since neighbouring values are far from independent.
 */
final class Trend {
    /** A trend that had fewer steps than this in the baseline period goes on earning its baseline. */
    private static final int LEAST_STEPS = 3;

    record Key(Indicator.Quantity quantity, String station, double centreHz) {}

    private final Key key;
    private final String instrument;
    private final Deque<TrendStep> window;
    private int count;
    private double sum;
    private int steps;
    private double mean;
    private double squares;

    Trend(TrendState state) {
        key = new Key(state.quantity(), state.station(), state.centreHz());
        instrument = state.instrument();
        count = state.count();
        sum = state.sum();
        steps = state.steps();
        mean = state.mean();
        squares = state.squares();
        window = new ArrayDeque<>(state.window());
    }

    static Trend empty(Key key, String instrument) {
        return new Trend(
                new TrendState(key.quantity(), key.station(), key.centreHz(), instrument, 0, 0, 0, 0, 0, List.of()));
    }

    Key key() {
        return key;
    }

    TrendState state() {
        return new TrendState(
                key.quantity(),
                key.station(),
                key.centreHz(),
                instrument,
                count,
                sum,
                steps,
                mean,
                squares,
                List.copyOf(window));
    }

    String instrument() {
        return instrument;
    }

    void add(double value) {
        count++;
        sum += value;
    }

    /** Closes the step that ends at a time. Before the baseline period begins, {@code begun} is false. */
    Indicator step(long timeUs, long windowStartUs, boolean begun, boolean inPeriod) {
        if (count > 0) {
            double value = sum / count;
            boolean inBaseline = inPeriod || steps < LEAST_STEPS;
            window.add(new TrendStep(timeUs, value, inBaseline));
            if (inBaseline && begun) {
                double departure = value - mean;
                mean += departure / ++steps;
                squares += departure * (value - mean);
            }
            count = 0;
            sum = 0;
        }
        window.removeIf(step -> step.timeUs() <= windowStartUs);
        double[] later = window.stream()
                .filter(step -> !step.inBaseline())
                .mapToDouble(TrendStep::mean)
                .toArray();
        double current = (later.length > 0
                        ? Arrays.stream(later)
                        : window.stream().mapToDouble(TrendStep::mean))
                .average()
                .orElse(Double.NaN);
        double change = later.length > 0 ? current - mean : Double.NaN;
        double sigma =
                later.length > 0 ? Math.sqrt(squares / (steps - 1) * (1.0 / steps + 1.0 / later.length)) : Double.NaN;
        DoubleUnaryOperator shown = key.quantity().logarithmic() ? Math::exp : value -> value;
        return new Indicator(
                key.quantity(),
                key.station(),
                key.centreHz(),
                steps > 0 ? shown.applyAsDouble(mean) : Double.NaN,
                shown.applyAsDouble(current),
                change,
                sigma);
    }
}
