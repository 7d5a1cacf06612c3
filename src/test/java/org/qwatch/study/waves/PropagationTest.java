package org.qwatch.study.waves;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.model.earth.Phase;

class PropagationTest {
    @TempDir
    Path folder;

    @Test
    void aBuriedSourceMatchesTheClosedForm() throws Exception {
        assertThat(Experiments.analyticMisfit(Experiments.ELASTIC, RickerSource.Kind.EXPLOSION, 10))
                .isLessThan(0.02);
        assertThat(Experiments.analyticMisfit(Experiments.rock(40.0, 20.0), RickerSource.Kind.VERTICAL_FORCE, 10))
                .isLessThan(0.02);
    }

    @Test
    void spectralRatiosReturnQ() throws Exception {
        assertThat(Experiments.spectralRatioQ(50, Phase.P)).isCloseTo(50, withinPercentage(10));
    }

    @Test
    void rayleighWavesKeepTheirSpeedOnAnySlope() throws Exception {
        assertThat(Experiments.rayleighError(folder, 0, 10)).isCloseTo(0, within(0.01));
        assertThat(Experiments.rayleighError(folder, 30, 10)).isCloseTo(0, within(0.01));
    }

    @Test
    void edgesReturnNextToNothing() throws Exception {
        assertThat(Experiments.edgeReturn(RickerSource.Kind.VERTICAL_FORCE, 12.5))
                .isLessThan(0.01);
    }

    @Test
    void aMinuteUnderCragsDiesAway() throws Exception {
        Synthetics.Motion motion = Experiments.underCrags(folder, 0, 400, List.of());
        assertThat(Experiments.peak(motion, 0.9, 1)).isLessThan(1e-4 * Experiments.peak(motion, 0, 1));
    }

    @Test
    void oneThreadGivesWhatThreeGive() throws Exception {
        Mesh mesh = Experiments.mesh(
                200,
                2000,
                10,
                0.6,
                Experiments.rock(50.0, 30.0),
                List.of(),
                null,
                new RickerSource(90, 900.0, RickerSource.Kind.EXPLOSION, 10),
                Experiments.at(150, null));
        assertThat(new Propagation(mesh).run(3, fraction -> {}).motions().get(0).z())
                .containsExactly(new Propagation(mesh)
                        .run(1, fraction -> {})
                        .motions()
                        .get(0)
                        .z());
    }

    @Test
    void qIsConstantOverNarrowAndWideBands() {
        for (String band :
                List.of("{low-hz: 9, high-hz: 11}", "{low-hz: 2, high-hz: 25}", "{low-hz: 0.02, high-hz: 100}")) {
            WaveModel model =
                    WaveModel.read(Path.of("config/jousset-2004.yaml"), List.of("band=" + band, "bodies.0.qp=5"));
            Relaxation relaxation = new Relaxation(model);
            assertThat(relaxation.ripple(model)).as(band).isLessThan(0.05);
            assertThat(StatUtils.min(relaxation.ofP(model.media().get(1)).defects()))
                    .isPositive();
        }
    }
}
