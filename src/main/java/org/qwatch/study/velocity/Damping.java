package org.qwatch.study.velocity;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.inversion.CellInversion;
import org.qwatch.study.inversion.CellSystem;
import org.qwatch.study.inversion.LCurve;

/** How firmly the 3-D model is held to the 1-D one, and the choice of that by cross-validation. */
final class Damping {
    /** The sizes of departure that are tried, in ln slowness, from the firmest on. */
    private static final double[] SIZES = {0.01, 0.02, 0.04, 0.08, 0.16, 0.32, 0.64};

    /** A looser model must predict this much better, or the firmer one stands. */
    private static final double LEAST_GAIN = 0.005;

    private static final double CHECKED = 0.15;

    private Damping() {}

    /** A departure costs as much as a P residual of that many times {@code dampingS}. */
    static CellInversion.Prior prior(Grid grid, Scatter scatter, double dampingS, double smoothingKm) {
        double size = scatter.pS() / dampingS;
        return new CellInversion.Prior(
                CellSystem.roughness(size, grid.cellKm(), smoothingKm), size, 1, size * (grid.cellKm() / smoothingKm));
    }

    /** Loosens the model for as long as it predicts some of the system's data better from the rest. */
    static LCurve choose(TravelTimeSystem system, Solution solution, double smoothingKm, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<TravelTimeSystem.Datum> fitted = new ArrayList<>();
        List<TravelTimeSystem.Datum> checked = new ArrayList<>();
        // An event gives up a pick only while those left still locate it.
        Map<List<Integer>, Integer> spare = new HashMap<>();
        system.data().forEach(datum -> spare.merge(event(datum), 1, Integer::sum));
        for (TravelTimeSystem.Datum datum : system.data()) {
            boolean check = random.nextDouble() < CHECKED
                    && spare.merge(event(datum), -1, Integer::sum) >= Arrivals.LEAST_PICKS - 1;
            (check ? checked : fitted).add(datum);
        }
        double errorS = solution.scatter().pS();
        List<LCurve.Knot> knots = new ArrayList<>();
        CellSystem.Model answer = system.present();
        LCurve.Knot best = null;
        for (double size : SIZES) {
            double dampingS = errorS / size;
            answer = system.solve(
                    fitted,
                    prior(solution.speeds().perturbation().grid(), solution.scatter(), dampingS, smoothingKm),
                    answer);
            LCurve.Knot knot = new LCurve.Knot(
                    dampingS, errorS * misfit(fitted, answer), answer.norm(), errorS * misfit(checked, answer));
            knots.add(0, knot);
            if (best == null || knot.predictionS() < (1 - LEAST_GAIN) * best.predictionS()) {
                best = knot;
            } else if (dampingS < best.dampingS() / 3) {
                break;
            }
        }
        return new LCurve(List.copyOf(knots), requireNonNull(best).dampingS(), false);
    }

    /** Names a datum's event by its hypocentre's terms, which follow its station's. */
    private static List<Integer> event(TravelTimeSystem.Datum datum) {
        return datum.row().terms().stream()
                .skip(1)
                .map(CellInversion.Term::index)
                .toList();
    }

    /** Returns a root mean square in errors, with large residuals counted as Student's t counts them. */
    private static double misfit(List<TravelTimeSystem.Datum> data, CellSystem.Model answer) {
        return 2
                * Math.sqrt(data.stream()
                        .mapToDouble(datum -> Scatter.loss(
                                datum.residualS(answer) / datum.row().sigmaS()))
                        .average()
                        .orElse(Double.NaN));
    }
}
