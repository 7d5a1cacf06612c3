package org.qwatch.stage.change;

/**
 * How much more a path or station scatters than its formal variance says: a mean that slowly forgets.
 *
 * @param count the weight of what has been seen
 */
public record Scatter(double count, double mean) {
    static final Scatter NONE = new Scatter(0, 0);

    private static final double MEMORY = 60;
    private static final double PRIOR_COUNT = 6;

    Scatter plus(double value, double weight) {
        double total = Math.min(count, MEMORY) + weight;
        return total == 0 ? this : new Scatter(total, mean + weight * (value - mean) / total);
    }

    /** Returns the factor, leaning on a wider group's while little has been seen. */
    double factor(double prior) {
        return (count * mean + PRIOR_COUNT * prior) / (count + PRIOR_COUNT);
    }
}
