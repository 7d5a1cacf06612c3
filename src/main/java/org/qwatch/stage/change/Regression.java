package org.qwatch.stage.change;

import java.util.Arrays;
import org.qwatch.numerics.Rows;
import org.qwatch.numerics.Stats;

/**
 * The regression at one onset, with some columns in the model. Any other column can then be tried beside them at no
 * cost. Columns enter one at a time, as in Cholesky's method. Immutable.
 */
final class Regression {
    /** How large a change in 1/Q, or a station's in seconds, may plausibly be. A score is shrunk where it needs more. */
    private static final double PLAUSIBLE_INVERSE_Q = 0.05;

    private static final double PLAUSIBLE_S = 0.1;

    /** The other steps' priors, as multiples of a station's drift. Elevation's is across the network's relief. */
    private static final double COMMON_DRIFTS = 1.5;

    private static final double ELEVATION_DRIFTS = 2;
    private static final double DIRECTION_DRIFTS = 1;

    /** Each of a station's paths drifts by itself too, by this share of the station's drift. It has about this many. */
    private static final double PATH_DRIFTS = 0.5;

    private static final double PATHS_PER_STATION = 6;

    /**
     * No body has exactly a zone's shape or one of our onsets. What a large change leaves unexplained would pass for a
     * second one, so this share of its χ² is added to every variance beside it.
     */
    private static final double MISFIT_SHARE = 0.008;

    /** Some region can always be found that fits such leftovers, so each is uncertain by this share of the change too. */
    private static final double MISFIT_IN_REGIONS = 0.12;

    private final OnsetSums sums;
    private final Columns columns;
    private final double[][] rows;
    private final double[] norms;
    private final double[] pulls;
    private final double inflation;
    private final double regionVariance;
    private final double gained;

    private Regression(
            OnsetSums sums,
            Columns columns,
            double[][] rows,
            double[] norms,
            double[] pulls,
            double inflation,
            double regionVariance,
            double gained) {
        this.gained = gained;
        this.regionVariance = regionVariance;
        this.inflation = inflation;
        this.sums = sums;
        this.columns = columns;
        this.rows = rows;
        this.norms = norms;
        this.pulls = pulls;
    }

    /** Returns the model that holds only the steps with no cause at depth. They are the floor under every error. */
    static Regression of(OnsetSums sums, Columns columns, double driftS) {
        double[] norms = new double[sums.columns()];
        double[] pulls = sums.products(Columns.DATA);
        Arrays.setAll(norms, column -> sums.product(column, column));
        double inflation = sums.inflation()
                + sums.events() / PATHS_PER_STATION * Stats.square(PATH_DRIFTS * driftS) * sums.precision();
        double drift = driftS * driftS / inflation;
        Regression model = new Regression(sums, columns, new double[0][], norms, pulls, inflation, 0, 0)
                .with(Columns.COMMON, Stats.square(COMMON_DRIFTS) * drift)
                .with(Columns.ELEVATION, Stats.square(ELEVATION_DRIFTS) * drift)
                .with(Columns.EASTWARD, Stats.square(DIRECTION_DRIFTS) * drift)
                .with(Columns.NORTHWARD, Stats.square(DIRECTION_DRIFTS) * drift);
        for (int column = columns.site(0); column < norms.length; column++) {
            model = norms[column] > 0 ? model.with(column, drift + sums.sharedVariance() / inflation) : model;
        }
        return new Regression(
                sums, columns, model.rows, model.norms, model.pulls, inflation, 0, model.evidence() / inflation);
    }

    /** Returns the model with one more column free to have changed. */
    Regression freeing(int column) {
        Regression free = with(column, Stats.square(10 * plausible(column)));
        double square = Stats.square(z(column));
        boolean rock = columns.isRock(column);
        double change = rock ? pulls[column] / (Math.max(0, norms[column]) + 1 / Stats.square(PLAUSIBLE_INVERSE_Q)) : 0;
        return new Regression(
                sums,
                columns,
                free.rows,
                free.norms,
                free.pulls,
                inflation * (1 + (rock ? MISFIT_SHARE * square : 0)),
                regionVariance + Stats.square(MISFIT_IN_REGIONS * change),
                gained + square);
    }

    private Regression with(int column, double priorVariance) {
        double[] row = left(column);
        double scale = 1 / Math.sqrt(Math.max(0, norms[column]) + 1 / priorVariance);
        double[] newNorms = new double[row.length];
        double[] newPulls = new double[row.length];
        double pull = scale * pulls[column];
        for (int i = 0; i < row.length; i++) {
            row[i] *= scale;
            newNorms[i] = norms[i] - row[i] * row[i];
            newPulls[i] = pulls[i] - row[i] * pull;
        }
        double[][] more = Arrays.copyOf(rows, rows.length + 1);
        more[rows.length] = row;
        return new Regression(sums, columns, more, newNorms, newPulls, inflation, regionVariance, gained);
    }

    /** Returns a column's products with all others, less what the model explains. */
    private double[] left(int column) {
        double[] row = sums.products(column);
        double[] factors = new double[rows.length];
        Rows.column(rows, column, -1, factors);
        Rows.add(row, row.length, rows, factors, rows.length);
        return row;
    }

    /** Returns the χ² that the model explains. */
    double evidence() {
        return Arrays.stream(rows)
                .mapToDouble(row -> Stats.square(row[Columns.DATA]))
                .sum();
    }

    /** Returns that χ² with the floors under the errors allowed for, by which explanations at different onsets are compared. */
    double gained() {
        return gained;
    }

    /** Returns a column's change, were it free. It is not known where its error is beyond anything plausible. */
    Estimate estimate(int column) {
        double sigma = sigma(column, norms[column]);
        return sigma < 2 * plausible(column) ? new Estimate(pulls[column] / norms[column], sigma) : Estimate.NONE;
    }

    /** Returns that change in errors, with its sign. */
    double z(int column) {
        return z(column, pulls[column], norms[column]);
    }

    private double z(int column, double pull, double norm) {
        double shrunk = Math.max(0, norm) + 1 / Stats.square(plausible(column));
        return pull / shrunk / sigma(column, shrunk);
    }

    private double sigma(int column, double norm) {
        return Math.sqrt(inflation / Math.max(0, norm) + (columns.isRegion(column) ? regionVariance : 0));
    }

    /**
     * What is left of a change when any one station may have changed by itself.
     *
     * @param z the least, counted in the direction of the change
     * @param sigma the largest error
     */
    record Survival(double z, double sigma) {}

    Survival withoutOneStation(int column) {
        double[] row = left(column);
        double least = Math.abs(z(column));
        double leastNorm = norms[column];
        for (int site = columns.site(0); site < row.length; site++) {
            double share = row[site] / (Math.max(0, norms[site]) + 1 / Stats.square(10 * PLAUSIBLE_S));
            double norm = norms[column] - share * row[site];
            least = Math.min(least, Math.signum(pulls[column]) * z(column, pulls[column] - share * pulls[site], norm));
            leastNorm = Math.min(leastNorm, norm);
        }
        return new Survival(least, sigma(column, leastNorm));
    }

    /** Returns about what is left of a change, in errors, without the event that adds most to it. */
    double withoutOneEvent(int column) {
        double strongest = sums.strongest(column, pulls[column]) * norms[column] / sums.product(column, column);
        double rest = 1 - 1.0 / sums.events();
        return rest > 0 ? z(column, Math.abs(pulls[column]) - strongest, norms[column] * rest) : 0;
    }

    /** Returns the events that, each by itself, point the way of a change. */
    int supporters(int column) {
        return sums.supporters(column, pulls[column]);
    }

    private double plausible(int column) {
        return columns.isRock(column) ? PLAUSIBLE_INVERSE_Q : PLAUSIBLE_S;
    }
}
