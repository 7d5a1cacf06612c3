package org.qwatch.study.distant;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Volcano;
import org.qwatch.study.inversion.Method;
import org.qwatch.study.inversion.Sampling;
import org.qwatch.study.inversion.Study;
import org.qwatch.study.inversion.Survey;
import org.qwatch.study.inversion.Trials;

/**
 * One phase's inversions. A delay is linear in the relative change of slowness just as t* is in 1/Q, so the same study
 * serves both.
 */
record RelativeImage(Phase phase, Study attenuation, Study slowness) {
    /** The contrast of the velocity's checkerboard. */
    private static final double SLOWNESS_CONTRAST = 0.06;

    /** Returns null if no cell would be resolved. */
    static @Nullable RelativeImage of(
            Volcano volcano,
            Phase phase,
            List<RelativeValue> values,
            Method method,
            Trials trials,
            DoubleConsumer progress) {
        Survey losses = attenuation(volcano, phase, values, method);
        if (Sampling.of(losses).resolved().length == 0) {
            return null;
        }
        Map<String, Double> meanSiteS = values.stream()
                .collect(Collectors.groupingBy(
                        each -> each.event().id(),
                        Collectors.averagingDouble(each -> each.approach().siteS())));
        Survey delays = Survey.relative(
                volcano,
                phase,
                method,
                values.stream()
                        .map(each -> each.path(
                                each.delayS()
                                        - each.approach().siteS()
                                        + requireNonNull(
                                                meanSiteS.get(each.event().id())),
                                each.delaySigmaS()))
                        .toList());
        return new RelativeImage(
                phase,
                Study.run(losses, trials, share -> progress.accept(0.7 * share)),
                Study.run(
                        delays,
                        new Trials(
                                trials.checkersKm(),
                                SLOWNESS_CONTRAST,
                                trials.spikes(),
                                trials.jackknifeParts(),
                                0,
                                trials.seed()),
                        share -> progress.accept(0.7 + 0.3 * share)));
    }

    static Survey attenuation(Volcano volcano, Phase phase, List<RelativeValue> values, Method method) {
        return Survey.relative(
                volcano,
                phase,
                method,
                values.stream()
                        .map(each -> each.path(each.tstarS(), each.sigmaS()))
                        .toList());
    }
}
