package org.qwatch.study.velocity;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.inversion.CellInversion;
import org.qwatch.numerics.Stats;
import org.qwatch.study.inversion.CellSystem;
import org.qwatch.study.inversion.LCurve;
import org.qwatch.study.inversion.SourceCube;

/**
 * How firmly the 3-D model is held to the 1-D one, and the choice of that by cross-validation. Rays that run side by side
 * are left out together. A single pick is well predicted by its neighbours through any model that has learnt their common
 * error, so leaving out single picks favours the least damping.
 */
final class CrossValidation {
    /** The sizes of departure that are tried, in ln slowness, from the firmest on. */
    private static final double[] SIZES = {0.01, 0.02, 0.04, 0.08, 0.16, 0.32, 0.64};

    private static final int FOLDS = 5;

    /** The side of the cubes whose rays to a station are left out together: the least that the grid can resolve. */
    private static final double BUNDLE_CELLS = 3;

    private record Bundle(SourceCube source, Point receiver, Phase phase) {}

    private record Fold(List<TravelTimeSystem.Datum> fitted, List<TravelTimeSystem.Datum> leftOut) {}

    private CrossValidation() {}

    /** A departure costs as much as a P residual of that many times {@code dampingS}. */
    static CellInversion.Prior prior(Grid grid, PickErrors errors, double dampingS, double smoothingKm) {
        double size = errors.pS() / dampingS;
        return new CellInversion.Prior(
                CellSystem.roughness(size, grid.cellKm(), smoothingKm), size, 1, size * (grid.cellKm() / smoothingKm));
    }

    /** Returns the firmest damping that predicts each fold from the others within one standard error of the best. */
    static LCurve choose(TravelTimeSystem system, Solution solution, double smoothingKm, long seed) {
        Grid grid = solution.speeds().perturbation().grid();
        List<Fold> folds = folds(system.data(), BUNDLE_CELLS * grid.cellKm(), seed);
        double errorS = solution.errors().pS();
        List<LCurve.Knot> knots = new ArrayList<>();
        List<CellSystem.Model> models = Collections.nCopies(FOLDS, system.present());
        double leastS = Double.POSITIVE_INFINITY;
        double toleratedS = Double.POSITIVE_INFINITY;
        for (double size : SIZES) {
            double dampingS = errorS / size;
            CellInversion.Prior prior = prior(grid, solution.errors(), dampingS, smoothingKm);
            List<CellSystem.Model> starts = models;
            models = IntStream.range(0, FOLDS)
                    .parallel()
                    .mapToObj(i -> system.solve(folds.get(i).fitted(), prior, starts.get(i)))
                    .toList();
            double[] predictionsS = misfitsS(folds, Fold::leftOut, models, errorS);
            double predictionS = StatUtils.mean(predictionsS);
            knots.add(
                    0,
                    new LCurve.Knot(
                            dampingS,
                            StatUtils.mean(misfitsS(folds, Fold::fitted, models, errorS)),
                            Stats.median(models, CellSystem.Model::norm),
                            predictionS));
            if (predictionS < leastS) {
                leastS = predictionS;
                toleratedS = predictionS + Math.sqrt(StatUtils.variance(predictionsS) / predictionsS.length);
            } else if (predictionS > toleratedS) {
                break;
            }
        }
        int chosen = knots.size() - 1;
        while (knots.get(chosen).predictionS() > toleratedS) {
            chosen--;
        }
        return new LCurve(List.copyOf(knots), knots.get(chosen).dampingS(), false);
    }

    /** Deals the bundles of rays into folds. An event gives up a pick only while those left still locate it. */
    private static List<Fold> folds(List<TravelTimeSystem.Datum> data, double bundleKm, long seed) {
        Function<TravelTimeSystem.Datum, Bundle> bundle =
                datum -> new Bundle(SourceCube.of(datum.source(), bundleKm), datum.receiver(), datum.phase());
        List<Bundle> bundles = data.stream().map(bundle).distinct().collect(Collectors.toCollection(ArrayList::new));
        Collections.shuffle(bundles, new Random(seed));
        Map<Bundle, Integer> foldOf = new HashMap<>();
        bundles.forEach(each -> foldOf.put(each, foldOf.size() % FOLDS));
        return IntStream.range(0, FOLDS)
                .mapToObj(number -> {
                    Fold fold = new Fold(new ArrayList<>(), new ArrayList<>());
                    Map<List<Integer>, Integer> spare = new HashMap<>();
                    data.forEach(datum -> spare.merge(event(datum), 1, Integer::sum));
                    for (TravelTimeSystem.Datum datum : data) {
                        boolean leftOut = requireNonNull(foldOf.get(bundle.apply(datum))) == number
                                && spare.merge(event(datum), -1, Integer::sum) >= Arrivals.LEAST_PICKS - 1;
                        (leftOut ? fold.leftOut() : fold.fitted()).add(datum);
                    }
                    return fold;
                })
                .toList();
    }

    /** Names a datum's event by its hypocentre's terms, which follow its station's. */
    private static List<Integer> event(TravelTimeSystem.Datum datum) {
        return datum.row().terms().stream()
                .skip(1)
                .map(CellInversion.Term::index)
                .toList();
    }

    /**
     * Returns the weighted RMS residual in each fold that has any, with large residuals counted as Student's t counts them.
     */
    private static double[] misfitsS(
            List<Fold> folds,
            Function<Fold, List<TravelTimeSystem.Datum>> part,
            List<CellSystem.Model> models,
            double errorS) {
        return IntStream.range(0, FOLDS)
                .filter(i -> !part.apply(folds.get(i)).isEmpty())
                .mapToDouble(i -> part.apply(folds.get(i)).stream()
                        .mapToDouble(datum -> PickErrors.loss(
                                datum.residualS(models.get(i)) / datum.row().sigmaS()))
                        .average()
                        .orElseThrow())
                .map(loss -> 2 * errorS * Math.sqrt(loss))
                .toArray();
    }
}
