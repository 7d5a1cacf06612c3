package org.qwatch.stage.change;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.qwatch.numerics.Rows;
import org.qwatch.numerics.Stats;
import org.qwatch.numerics.Symmetric;
import org.qwatch.stage.change.ChangeState.Geometry;
import org.qwatch.stage.change.ChangeState.Model;
import org.qwatch.stage.change.ChangeState.Priors;
import org.qwatch.stage.change.ChangeState.SiteSpectrum;

/**
 * One Gaussian model of every path. For an event at x and time t, seen at station s,
 *
 * <pre>
 * t* = ∫ q ds/v + site(s) + local(s, x) + event + noise + [t ≥ τ] (Σ Δ(r) T(r) + step(s) + step(all) + ...)
 * </pre>
 *
 * <ul>
 *   <li>q is the steady 1/Q: a mean, a value for each zone, and a smooth field. It predicts a path never seen before,
 *       with an error that grows with its novelty.
 *   <li>site is the instrument and the ground; local is the scattering that nearby sources share; event is what all
 *       paths of one earthquake share, mostly the error of its corner frequency.
 *   <li>A repeat of an earlier earthquake has less noise, and a term of its own: see {@link RepeatPaths}.
 *   <li>A change begins at an onset τ. It adds Δ(1/Q) times the time T that the ray spends in a zone or region r, and
 *       competes with steps that have no cause at depth (see {@link Columns}).
 * </ul>
 *
 * A Kalman filter learns the steady terms in time order and leaves each path a white innovation. It filters the
 * signature of each change alike, so a change at any onset is an exact small regression on {@link OnsetSums}.
 */
final class ChangeModel {
    /** A path or an event that lies further out than this many errors is given the error that brings it back. */
    private static final double OUTLIER = 2.5;

    /** The second opinions have no field and fewer local terms. */
    private static final int TERMS = 640;

    private static final int OPINION_TERMS = 200;

    /**
     * What one path showed.
     *
     * @param residualS its t* less the prediction, with an error that leaves out the event's term
     * @param innovation its departure from what the past and the event's other paths predict, in errors
     * @param noiseShare of that error's variance
     */
    record Residual(
            TracedPath path,
            double residualS,
            double sigmaS,
            double innovation,
            double noiseShare,
            boolean novel,
            boolean late,
            boolean repeated) {}

    /** What one event showed. The innovation is that of all its paths together, and has the given variance in s². */
    record Surprise(List<Residual> paths, double innovation, double variance) {
        static final Surprise NONE = new Surprise(List.of(), 0, 0);
    }

    private final Geometry geometry;
    private final Columns columns;
    private final boolean main;
    private final Priors priors;
    private final SiteSpectra spectra;
    private final KalmanFilter filter;
    private final Terms terms;
    private final RepeatPaths repeats;
    private final List<OnsetSums> sums;
    private int sites;
    private long events;

    /** A state without sums is that of the baseline period, in which no change is looked for. */
    ChangeModel(Estimator estimator, Monitor.Rules rules, Geometry geometry, Model state) {
        this.geometry = geometry;
        main = estimator == Estimator.P_WAVES;
        columns = new Columns(
                rules.volcano().zones().size(), main ? geometry.regions().size() : 0);
        priors = state.priors();
        events = state.events();
        sites = state.sites().size();
        sums = new ArrayList<>(state.sums().stream().map(OnsetSums::new).toList());
        spectra = new SiteSpectra(estimator, rules.measure().perTstar(), state.sites());
        int capacity = main ? TERMS : OPINION_TERMS;
        filter = new KalmanFilter(capacity, series(), state.covariance(), state.responses());
        terms = new Terms(capacity, rules.settings().sourceRadiusKm(), filter, state.terms());
        repeats = new RepeatPaths(terms, priors, rules.settings().driftS());
    }

    Model state() {
        return new Model(
                priors,
                spectra.state(),
                events,
                terms.state(),
                filter.triangle(),
                filter.estimates().stream().map(double[]::clone).toList(),
                sums.stream().map(OnsetSums::state).toList());
    }

    Columns columns() {
        return columns;
    }

    OnsetSums sums(int slot) {
        return sums.get(slot);
    }

    /** Ends the baseline period: every onset starts from what has been learned. */
    void beginWatching() {
        IntStream.range(0, ChangeTimes.SLOTS).forEach(slot -> sums.add(OnsetSums.empty(columns.site(sites))));
        filter.widen(series());
        filter.estimates().forEach(row -> Arrays.fill(row, 0, ChangeTimes.SLOTS, row[0]));
    }

    /** Makes room for a site, or forgets the one that had its number. */
    void beginSite(int site) {
        spectra.begin(site);
        if (site == sites) {
            sites++;
            filter.widen(series());
        }
        int column = columns.site(site);
        filter.estimates().forEach(row -> Arrays.fill(row, index(column, 0), index(column + 1, 0), 0));
        sums.forEach(each -> each.clear(column));
    }

    /**
     * Begins an onset. Its reference is another onset's, less what that has absorbed of the given changes, so that a change
     * which has raised an alarm is never learned as usual and every later onset measures from the baseline.
     */
    void open(int slot, int parent, Map<Integer, Double> changes) {
        for (double[] row : filter.estimates()) {
            double clean = row[index(Columns.DATA, parent)];
            for (Map.Entry<Integer, Double> change : changes.entrySet()) {
                clean -= change.getValue() * row[index(change.getKey(), parent)];
            }
            for (int i = slot; i < row.length; i += ChangeTimes.SLOTS) {
                row[i] = 0;
            }
            row[index(Columns.DATA, slot)] = clean;
        }
        sums.set(slot, OnsetSums.empty(columns.site(sites)));
    }

    /**
     * Takes one event.
     *
     * @param slot the onset that begins with it
     * @param changes that are thought to be under way, by column. A path that they explain is no outlier
     */
    Surprise accept(List<TracedPath> paths, int slot, Map<Integer, Double> changes) {
        boolean watching = !sums.isEmpty();
        if (watching) {
            spectra.learn(paths, false);
        }
        events++;
        List<SiteSpectra.Slope> slopes = new ArrayList<>();
        List<Terms.Design> designs = new ArrayList<>();
        for (SiteSpectra.Slope slope : spectra.slopes(paths, priors.noise())) {
            if (terms.hasRoom(slope.path(), main, events)) {
                slopes.add(slope);
                designs.add(terms.design(slope.path(), priors, main, events, watching));
            }
        }
        if (main) {
            repeats.sharpen(slopes, designs, events);
        }
        int count = slopes.size();
        if (count == 0) {
            return Surprise.NONE;
        }
        List<KalmanFilter.Row> rows = designs.stream().map(Terms.Design::row).toList();
        double[][] innovations = new double[count][];
        double[] explained = new double[count];
        for (int i = 0; i < count; i++) {
            double[] signature = watching ? slopes.get(i).path().signature(geometry, columns, sites) : new double[1];
            signature[Columns.DATA] = slopes.get(i).tstarS() - designs.get(i).expectedS();
            innovations[i] = atEveryOnset(signature);
            for (Map.Entry<Integer, Double> change : changes.entrySet()) {
                explained[i] += change.getValue() * signature[change.getKey()];
            }
        }
        filter.subtractPredictions(rows, innovations);
        double[] residuals = new double[count];
        Rows.column(innovations, index(Columns.DATA, slot), 1, residuals);
        double[][] spread = filter.spread(rows);
        double[][] covariance = covariance(spread, rows, slopes);
        double[] unexplained = residuals.clone();
        Rows.add(unexplained, count, explained, -1);
        double[][] precision = Symmetric.inverse(covariance);
        Surprise surprise = surprise(slopes, designs, covariance, precision, residuals, unexplained);
        discountOutliers(covariance, precision, residuals, unexplained);
        filter.update(Symmetric.root(covariance), spread, innovations);
        if (watching) {
            addToSums(innovations, slopes, surprise);
        }
        return surprise;
    }

    private double[] atEveryOnset(double[] signature) {
        double[] series = new double[series()];
        for (int k = 0; k < series.length; k++) {
            series[k] = signature[k / ChangeTimes.SLOTS];
        }
        return series;
    }

    private static void readOnset(double[] series, int slot, double[] columns) {
        for (int column = 0; column < columns.length; column++) {
            columns[column] = series[index(column, slot)];
        }
    }

    private double[][] covariance(double[][] spread, List<KalmanFilter.Row> rows, List<SiteSpectra.Slope> slopes) {
        double[][] covariance = new double[rows.size()][rows.size()];
        for (int i = 0; i < rows.size(); i++) {
            for (int j = 0; j <= i; j++) {
                double sum = Stats.square(priors.eventS());
                for (int k = 0; k < rows.get(j).terms().length; k++) {
                    sum += spread[i][rows.get(j).terms()[k]] * rows.get(j).weights()[k];
                }
                covariance[i][j] = sum;
                covariance[j][i] = sum;
            }
            covariance[i][i] += slopes.get(i).variance();
        }
        return covariance;
    }

    private Surprise surprise(
            List<SiteSpectra.Slope> slopes,
            List<Terms.Design> designs,
            double[][] covariance,
            double[][] precision,
            double[] residuals,
            double[] unexplained) {
        double[] pull = Symmetric.times(precision, unexplained);
        List<Residual> paths = new ArrayList<>();
        double total = 0;
        for (int i = 0; i < residuals.length; i++) {
            total += Rows.sum(precision[i]);
            paths.add(new Residual(
                    slopes.get(i).path(),
                    residuals[i],
                    Math.sqrt(covariance[i][i] - Stats.square(priors.eventS())),
                    pull[i] / Math.sqrt(precision[i][i]),
                    slopes.get(i).variance() * precision[i][i],
                    designs.get(i).novel(),
                    designs.get(i).late(),
                    slopes.get(i).repeated()));
        }
        return new Surprise(paths, Rows.sum(pull) / Math.sqrt(total), 1 / total);
    }

    /** Real residuals have heavy tails. Widens the error of the worst path, or of all together, until none stands out. */
    private static void discountOutliers(
            double[][] covariance, double[][] inverse, double[] residuals, double[] unexplained) {
        int count = residuals.length;
        for (int pass = 0; pass <= count / 2; pass++) {
            double[][] precision = pass == 0 ? inverse : Symmetric.inverse(covariance);
            double[] pull = Symmetric.times(precision, residuals);
            double[] left = Symmetric.times(precision, unexplained);
            int worst = -1;
            double most = 1.02 * OUTLIER;
            double added = 0;
            for (int i = 0; i <= count; i++) {
                double weight = i < count
                        ? precision[i][i]
                        : Arrays.stream(precision).mapToDouble(Rows::sum).sum();
                double errors = Math.min(
                                Math.abs(i < count ? pull[i] : Rows.sum(pull)),
                                Math.abs(i < count ? left[i] : Rows.sum(left)))
                        / Math.sqrt(weight);
                if (errors > most) {
                    worst = i;
                    most = errors;
                    added = (Stats.square(errors / OUTLIER) - 1) / weight;
                }
            }
            if (worst < 0) {
                return;
            }
            for (int i = 0; i < count; i++) {
                for (int j = 0; j < count; j++) {
                    covariance[i][j] += worst == count || (i == worst && j == worst) ? added : 0;
                }
            }
        }
    }

    private void addToSums(double[][] innovations, List<SiteSpectra.Slope> slopes, Surprise surprise) {
        double[][] whitened = new double[innovations.length][columns.site(sites)];
        for (int slot = 0; slot < sums.size(); slot++) {
            for (int i = 0; i < whitened.length; i++) {
                readOnset(innovations[i], slot, whitened[i]);
            }
            sums.get(slot).add(whitened);
        }
        for (int i = 0; i < slopes.size(); i++) {
            Residual residual = surprise.paths().get(i);
            SiteSpectrum site = spectra.get(residual.path().number());
            double difference = residual.innovation() - site.lastInnovation();
            double variance = slopes.get(i).variance();
            sums.forEach(each -> each.addScatter(difference, variance));
            spectra.note(residual.path().number(), site.noise(), residual.innovation());
        }
    }

    private int series() {
        return sums.isEmpty() ? 1 : index(columns.site(sites), 0);
    }

    private static int index(int column, int slot) {
        return column * ChangeTimes.SLOTS + slot;
    }
}
