package org.qwatch.stage.change;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.qwatch.numerics.Stats;
import org.qwatch.stage.change.ChangeState.Geometry;
import org.qwatch.stage.change.ChangeState.Model;
import org.qwatch.stage.change.ChangeState.Priors;

/**
 * Learns a model from the baseline period. Networks differ severalfold in their scatter, so the sizes of the noise, local
 * and event terms are set to make the baseline's own innovations as large as the model says. Paths seen before tell the
 * noise, and new ones the local term.
 */
final class Calibration {
    /** Where learning starts, and what holds without a baseline. */
    static final Priors FIRST = new Priors(2, 0.004, 0.006, 2);

    private static final int PASSES = 2;

    /** Each estimate leans on its last value as on this many paths. */
    private static final double PRIOR_PATHS = 15;

    /** One wild value teaches no more than one of this many errors. */
    private static final double WILDEST = 3;

    /** The first events mostly learn the site terms. */
    private static final int FIRST_EVENTS = 3;

    private Calibration() {}

    static ChangeModel learn(
            Estimator estimator, Monitor.Rules rules, Geometry geometry, int sites, List<List<TracedPath>> baseline) {
        SiteSpectra spectra = new SiteSpectra(estimator, rules.measure().perTstar(), List.of());
        for (int site = 0; site < sites; site++) {
            spectra.begin(site);
        }
        baseline.forEach(paths -> spectra.learn(paths, true));
        Priors priors = FIRST;
        for (int pass = 0; ; pass++) {
            ChangeModel model = new ChangeModel(
                    estimator,
                    rules,
                    geometry,
                    new Model(priors, spectra.state(), 0, List.of(), List.of(), List.of(), List.of()));
            List<ChangeModel.Surprise> surprises = new ArrayList<>();
            baseline.forEach(paths -> surprises.add(model.accept(paths, 0, Map.of())));
            if (pass == PASSES) {
                model.beginWatching();
                return model;
            }
            surprises.removeIf(surprise -> surprise.paths().isEmpty());
            priors = rescaled(
                    priors,
                    spectra,
                    sites,
                    surprises.subList(Math.min(FIRST_EVENTS, surprises.size()), surprises.size()));
        }
    }

    private static Priors rescaled(
            Priors priors, SiteSpectra spectra, int sites, List<ChangeModel.Surprise> surprises) {
        List<ChangeModel.Residual> all = surprises.stream()
                .flatMap(surprise -> surprise.paths().stream())
                .toList();
        List<ChangeModel.Residual> paths =
                all.stream().filter(path -> !path.repeated()).toList();
        double repeatNoise = meanSquare(
                all.stream().filter(path -> path.repeated() && !path.novel()).toList(), 1);
        List<ChangeModel.Residual> known =
                paths.stream().filter(path -> !path.novel()).toList();
        double noise = meanSquare(known, 1);
        for (int site = 0; site < sites; site++) {
            int number = site;
            double own = meanSquare(
                    known.stream()
                            .filter(path -> path.path().number() == number)
                            .toList(),
                    noise);
            spectra.note(site, spectra.get(site).noise() * own / noise, 0);
        }
        double fit = PRIOR_PATHS / 4;
        double norm = PRIOR_PATHS / 4;
        for (ChangeModel.Residual path : paths) {
            double novelty = path.novel() ? 1 - path.noiseShare() : 0;
            fit += novelty * (square(path.innovation()) - (1 - novelty) * noise);
            norm += novelty * novelty;
        }
        double eventVariance = Stats.square(priors.eventS())
                + surprises.stream()
                                .mapToDouble(each -> (square(each.innovation()) - 1) * Math.min(each.variance(), 1e-3))
                                .sum()
                        / (surprises.size() + PRIOR_PATHS / 4);
        return new Priors(
                Math.max(0.05, priors.noise() * noise),
                Stats.clamp(priors.localS() * Math.sqrt(Math.max(0.1, fit / norm)), 0.002, 0.02),
                Stats.clamp(Math.sqrt(Math.max(0, eventVariance)), 0.002, 0.05),
                Math.max(1, priors.repeatNoise() * repeatNoise));
    }

    private static double meanSquare(List<ChangeModel.Residual> paths, double prior) {
        return (paths.stream().mapToDouble(path -> square(path.innovation())).sum() + PRIOR_PATHS * prior)
                / (paths.size() + PRIOR_PATHS);
    }

    private static double square(double innovation) {
        return Math.min(WILDEST * WILDEST, innovation * innovation);
    }
}
