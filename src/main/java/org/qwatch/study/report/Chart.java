package org.qwatch.study.report;

import java.util.List;
import java.util.function.ToDoubleFunction;

/** A plot in a report. */
public record Chart(String title, String caption, Axis x, Axis y, List<Series> series) {

    /** How values are laid along an axis. */
    public enum Spacing {
        LINEAR,
        LOGARITHMIC,
        DOWNWARD
    }

    /** An axis, named with its unit. */
    public record Axis(String name, Spacing spacing) {

        public static final Axis DEPTH = new Axis("km below sea level", Spacing.DOWNWARD);

        public static Axis linear(String name) {
            return new Axis(name, Spacing.LINEAR);
        }

        static Axis logarithmic(String name) {
            return new Axis(name, Spacing.LOGARITHMIC);
        }
    }

    /** How a series is drawn. */
    public enum Stroke {
        SOLID,
        DASHED,
        DOTS,
        /** One large dot, for the value that was chosen. */
        CHOSEN
    }

    /** One curve. Series of one name share a colour. */
    public record Series(String name, Stroke stroke, double[] xs, double[] ys) {

        public static <T> Series of(
                String name, Stroke stroke, List<T> items, ToDoubleFunction<T> x, ToDoubleFunction<T> y) {
            return new Series(
                    name,
                    stroke,
                    items.stream().mapToDouble(x).toArray(),
                    items.stream().mapToDouble(y).toArray());
        }
    }

    /** Returns a chart on linear axes. */
    public static Chart of(String title, String caption, String x, String y, List<Series> series) {
        return new Chart(title, caption, Axis.linear(x), Axis.linear(y), series);
    }
}
