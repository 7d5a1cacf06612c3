package org.qwatch.stage.change;

import java.util.List;
import org.qwatch.numerics.Stats;
import org.qwatch.stage.change.ChangeState.Priors;
import org.qwatch.stage.change.family.Families;

/**
 * Gives the paths of a repeating earthquake their smaller error. A stack knows only changes since its first event, so
 *
 * <pre>
 * t* = anchor + change against the stack + level
 * </pre>
 *
 * The anchor is one ordinary t* of that path, whose error becomes a term of the model. So a family that is born during
 * unrest is still compared with the baseline. The level makes the paths' mean that of the ordinary fit, which allows for
 * the corner frequency as a stack cannot.
 */
final class RepeatPaths {
    /** No repeat is surer than this share of a station's drift. */
    private static final double LEAST_DRIFTS = 0.5;

    private final Terms terms;
    private final Priors priors;
    private final double leastVariance;

    RepeatPaths(Terms terms, Priors priors, double driftS) {
        this.terms = terms;
        this.priors = priors;
        leastVariance = Stats.square(LEAST_DRIFTS * driftS);
    }

    /** Replaces, in both lists, the paths of one event that have a stack. */
    void sharpen(List<SiteSpectra.Slope> slopes, List<Terms.Design> designs, long event) {
        double weights = 0;
        double sum = 0;
        for (SiteSpectra.Slope slope : slopes) {
            Families.Direct repeat = slope.path().reading().repeat();
            if (repeat != null && !Double.isNaN(repeat.changeS() + terms.anchorS(repeat.stack()))) {
                double weight = 1 / (slope.variance() + variance(repeat));
                weights += weight;
                sum += weight * (slope.tstarS() - repeat.changeS() - terms.anchorS(repeat.stack()));
            }
        }
        if (weights > 0) {
            double wander = Stats.median(
                    slopes,
                    slope -> slope.path().reading().repeat() == null
                            ? Double.NaN
                            : slope.path().reading().repeat().wander());
            terms.loosen(slopes.get(0).path().reading().family(), wander, priors);
        }
        double levelS = weights == 0 ? 0 : sum / weights;
        for (int i = 0; i < slopes.size(); i++) {
            SiteSpectra.Slope slope = slopes.get(i);
            Families.Direct repeat = slope.path().reading().repeat();
            if (repeat != null) {
                double known = terms.anchorS(repeat.stack());
                double anchorS = Double.isNaN(known) ? slope.tstarS() - repeat.changeS() - levelS : known;
                double scatter = slope.variance() + Stats.square(priors.localS());
                designs.set(i, terms.withStack(designs.get(i), repeat, anchorS, scatter, event));
                // A path that its stack cannot measure keeps its ordinary t*, whose error is still the family's.
                if (!Double.isNaN(repeat.changeS())) {
                    slopes.set(
                            i,
                            new SiteSpectra.Slope(
                                    slope.path(), anchorS + repeat.changeS() + levelS, variance(repeat), true));
                }
            }
        }
    }

    private double variance(Families.Direct repeat) {
        return priors.repeatNoise() * Stats.square(repeat.sigmaS()) + leastVariance;
    }
}
