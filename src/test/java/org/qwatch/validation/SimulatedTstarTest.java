package org.qwatch.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.Replayed;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.measurement.EventClass;
import org.qwatch.model.measurement.Measurement;
import org.qwatch.model.measurement.PathMeasurement;
import org.qwatch.numerics.Stats;
import org.qwatch.simulate.Plan;
import org.qwatch.simulate.Scenario;
import org.qwatch.simulate.Simulation;

/** t* from simulated waveforms through the whole path, against the truth. */
class SimulatedTstarTest {
    @TempDir
    Path directory;

    @Test
    void cleanRecordsGiveTstarCornerAndMoment() throws IOException {
        Simulation simulation = new Simulation(Plan.of(Scenario.CLEAN, 1));
        Replayed replayed = Replayed.of(simulation, directory);
        Accuracy p = Accuracy.of(simulation, replayed, Phase.P);
        Accuracy s = Accuracy.of(simulation, replayed, Phase.S);
        List<Accuracy.Pair> pairs = Accuracy.pairs(simulation, replayed, Phase.P);
        double magnitudeError = Stats.median(
                pairs,
                pair -> Math.abs(pair.measurement().source().magnitude()
                        - pair.truth().quake().magnitude()));
        double ratio = contrastPer10Ms(pairs, PathMeasurement.Fit::ratioS);
        double waveform = contrastPer10Ms(pairs, PathMeasurement.Fit::waveformS);
        System.out.printf(
                "clean P: %s%nclean S: %s%nmedian Mw error %.2f; a 10 ms contrast is %.1f ms by ratios, %.1f ms by waveforms%n",
                p, s, magnitudeError, ratio, waveform);

        assertThat(p.accepted()).isGreaterThanOrEqualTo(0.7);
        assertThat(p.biasMs()).isCloseTo(0, within(1.5));
        assertThat(p.rmsMs()).isLessThanOrEqualTo(4);
        assertThat(p.cornerError()).isLessThanOrEqualTo(0.05);
        assertThat(s.accepted()).isGreaterThanOrEqualTo(0.6);
        assertThat(s.rmsMs()).isLessThanOrEqualTo(6);
        assertThat(magnitudeError).isLessThan(0.1);
        assertThat(ratio).isCloseTo(10, withinPercentage(15));
        assertThat(waveform).isCloseTo(10, withinPercentage(15));
    }

    @Test
    void errorsAreHonestWithCoda() throws IOException {
        Simulation simulation = new Simulation(Plan.of(Scenario.CODA, 1).lasting(2));
        Accuracy p = Accuracy.of(simulation, Replayed.of(simulation, directory), Phase.P);
        System.out.println("coda P: " + p);

        assertThat(p.accepted()).isGreaterThanOrEqualTo(0.7);
        assertThat(p.rmsMs()).isLessThanOrEqualTo(13);
        assertThat(p.coverage()).isBetween(0.6, 0.76);
    }

    @Test
    void codaQComesBack() throws IOException {
        Replayed replayed =
                Replayed.of(new Simulation(Plan.of(Scenario.QUIET, 1).lasting(10)), directory);
        for (double centreHz : new double[] {3, 6, 12}) {
            List<Measurement.Coda> band = replayed.measurements().stream()
                    .flatMap(measurement -> measurement.coda().stream())
                    .filter(coda -> coda.centreHz() == centreHz)
                    .toList();
            double q = 1 / Stats.median(band, Measurement.Coda::inverseQ);
            System.out.printf(
                    "coda Q at %.0f Hz: %.0f from %d values, truth %.0f%n", centreHz, q, band.size(), 25 * centreHz);
            assertThat(q).isCloseTo(25 * centreHz, withinPercentage(10));
        }
        assertThat(replayed.measurements()).allMatch(measurement -> measurement.kind() == EventClass.VOLCANO_TECTONIC);
    }

    @Test
    void resonantEventsGiveFrequencyAndQAndNoTstar() throws IOException {
        Simulation simulation = new Simulation(new Plan(Scenario.LOW_FREQUENCY, 1, 1.5, 0, 0, 0, true, false));
        Replayed replayed = Replayed.of(simulation, directory);
        List<Measurement> found = replayed.measurements().stream()
                .filter(measurement -> measurement.kind() == EventClass.LOW_FREQUENCY)
                .toList();
        double frequencyError = Stats.median(
                found,
                event -> Math.abs(
                        event.dominantHz() / Accuracy.nearest(simulation, event).cornerHz() - 1));
        double qError = Stats.median(
                found,
                event -> Math.abs(
                        event.apparentQ() / Accuracy.nearest(simulation, event).resonanceQ() - 1));
        System.out.printf(
                "resonant: %d of %d classed low-frequency; median error %.1f%% in frequency, %.1f%% in Q%n",
                found.size(), simulation.quakes().size(), 100 * frequencyError, 100 * qError);

        assertThat(found.size()).isGreaterThan(simulation.quakes().size() * 8 / 10);
        assertThat(replayed.accepted(Phase.P)).isEmpty();
        assertThat(frequencyError).isLessThan(0.05);
        assertThat(qError).isLessThan(0.1);
    }

    /** Regresses the estimated on the true differences between each event's stations. */
    private static double contrastPer10Ms(List<Accuracy.Pair> pairs, ToDoubleFunction<PathMeasurement.Fit> estimate) {
        double product = 0;
        double square = 0;
        for (int i = 1; i < pairs.size(); i++) {
            Accuracy.Pair a = pairs.get(i - 1);
            Accuracy.Pair b = pairs.get(i);
            double found = estimate.applyAsDouble(a.path().fit())
                    - estimate.applyAsDouble(b.path().fit());
            if (a.truth().quake().equals(b.truth().quake()) && !Double.isNaN(found)) {
                product += found * (a.truth().tstarS() - b.truth().tstarS());
                square += Stats.square(a.truth().tstarS() - b.truth().tstarS());
            }
        }
        return 10 * product / square;
    }
}
