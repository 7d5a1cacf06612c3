package org.qwatch.study.distant;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Volcano;
import org.qwatch.study.inversion.InversionSettings;
import org.qwatch.study.inversion.RayCoverage;
import org.qwatch.study.inversion.RaySet;
import org.qwatch.study.inversion.ResolutionSettings;
import org.qwatch.study.inversion.Tomogram;

/**
 * One phase's inversions. A delay is linear in the relative change of slowness just as t* is in 1/Q, so the same study
 * serves both.
 */
record RelativeImage(Phase phase, Tomogram attenuation, Tomogram slowness) {
    /** The contrast of the velocity's checkerboard. */
    private static final double SLOWNESS_CONTRAST = 0.06;

    /** Returns null if no cell would be resolved. */
    static @Nullable RelativeImage of(
            Volcano volcano,
            Phase phase,
            List<RelativeValue> values,
            InversionSettings method,
            ResolutionSettings tests,
            DoubleConsumer progress) {
        RaySet losses = attenuation(volcano, phase, values, method);
        if (RayCoverage.of(losses).resolved().length == 0) {
            return null;
        }
        Map<String, Double> meanSiteS = values.stream()
                .collect(Collectors.groupingBy(
                        each -> each.event().id(),
                        Collectors.averagingDouble(each -> each.prediction().siteS())));
        RaySet delays = RaySet.relative(
                volcano,
                phase,
                method,
                values.stream()
                        .map(each -> each.path(
                                each.delayS()
                                        - each.prediction().siteS()
                                        + requireNonNull(
                                                meanSiteS.get(each.event().id())),
                                each.delaySigmaS()))
                        .toList());
        return new RelativeImage(
                phase,
                Tomogram.run(losses, tests, share -> progress.accept(0.7 * share)),
                Tomogram.run(
                        delays,
                        new ResolutionSettings(
                                tests.checkersKm(),
                                SLOWNESS_CONTRAST,
                                tests.spikes(),
                                tests.jackknifeParts(),
                                0,
                                tests.seed()),
                        share -> progress.accept(0.7 + 0.3 * share)));
    }

    static RaySet attenuation(Volcano volcano, Phase phase, List<RelativeValue> values, InversionSettings method) {
        return RaySet.relative(
                volcano,
                phase,
                method,
                values.stream()
                        .map(each -> each.path(each.tstarS(), each.sigmaS()))
                        .toList());
    }
}
