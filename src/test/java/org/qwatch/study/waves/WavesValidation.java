package org.qwatch.study.waves;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.Bench;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.event.Event;
import org.qwatch.model.event.Observation;
import org.qwatch.model.event.Recording;
import org.qwatch.model.waveform.Time;
import org.qwatch.numerics.Band;
import org.qwatch.numerics.Fourier;
import org.qwatch.numerics.Stats;
import org.qwatch.stage.Pipeline;
import org.qwatch.stage.measure.MeasureSettings;
import org.qwatch.stage.measure.Measurer;
import org.qwatch.stage.measure.Methods;

/** Prints the figures of the waves in docs/validation.md. */
class WavesValidation {
    @TempDir
    Path folder;

    @Test
    void uniformRock() throws Exception {
        for (RickerSource.Kind kind : RickerSource.Kind.values()) {
            for (double spacingM : new double[] {5, 10}) {
                for (Medium rock :
                        List.of(Experiments.ELASTIC, Experiments.rock(100.0, 50.0), Experiments.rock(20.0, 20.0))) {
                    System.out.printf(
                            "%s at %.0f m, Qp %s: %.2f%% from the closed form%n",
                            kind, spacingM, rock.qp(), 100 * Experiments.analyticMisfit(rock, kind, spacingM));
                }
            }
            System.out.printf("%s: edges return %.4f%%%n", kind, 100 * Experiments.edgeReturn(kind, 10));
        }
        for (double q : new double[] {20, 50, 100}) {
            System.out.printf(
                    "Q %.0f returns %.1f for P and %.1f for S%n",
                    q, Experiments.spectralRatioQ(q, Phase.P), Experiments.spectralRatioQ(q, Phase.S));
        }
    }

    @Test
    void surface() throws Exception {
        for (double spacingM : new double[] {5, 10}) {
            for (double slopeDeg : new double[] {0, 15, 30, 45, 60}) {
                System.out.printf(
                        "Rayleigh speed at %.1f m on %.0f°: %+.2f%%%n",
                        spacingM, slopeDeg, 100 * Experiments.rayleighError(folder, slopeDeg, spacingM));
            }
        }
    }

    @Test
    void crags() throws Exception {
        WaveModel.Body lake =
                new WaveModel.Body(List.of(-1.0, 300.0), List.of(-600.0, -50.0), 1500, 0, 1000, null, null);
        WaveModel.Body dyke =
                new WaveModel.Body(List.of(700.0, 730.0), List.of(-600.0, 400.0), 1000, 0, 2270, null, null);
        WaveModel.Body sill =
                new WaveModel.Body(List.of(-1.0, 1001.0), List.of(100.0, 160.0), 1000, 0, 2270, null, null);
        for (int seed = 0; seed < 7; seed++) {
            Synthetics.Motion motion = Experiments.underCrags(
                    folder,
                    seed,
                    1000,
                    seed < 4 ? List.of() : List.of(List.of(lake, dyke, sill).get(seed - 4)));
            double peak = Experiments.peak(motion, 0, 1);
            System.out.printf(
                    "Crags %d: %.1e of the peak from 24 to 30 s, %.1e from 54 to 60 s%n",
                    seed, Experiments.peak(motion, 0.4, 0.5) / peak, Experiments.peak(motion, 0.9, 1) / peak);
        }
    }

    @Test
    void conduits() throws Exception {
        for (int[] conduit :
                new int[][] {{300, 50}, {600, 50}, {1000, 50}, {1000, 20}, {600, 20}, {600, 100}, {600, 1_000_000}}) {
            Path file = Path.of("config/jousset-2004.yaml");
            Mesh mesh = new Mesh(
                    file,
                    WaveModel.read(
                            file,
                            List.of(
                                    "bodies.0.z-m.1=" + (100 + conduit[0]),
                                    "bodies.0.qp=" + conduit[1],
                                    "grid.spacing-m=10",
                                    "source.z-m=" + (100 + conduit[0] * 7 / 12))));
            Synthetics result = Experiments.run(mesh);
            System.out.printf(
                    "%d m, Q %d: %s; peaks at %s Hz%n",
                    conduit[0],
                    conduit[1],
                    SyntheticCoda.of(mesh, result),
                    DoubleStream.of(SyntheticCoda.Amplitudes.of(
                                            result.motions().get(0).z(), result.rateHz(), 10)
                                    .peaksHz())
                            .mapToObj("%.2f"::formatted)
                            .toList());
        }
    }

    /**
     * Square bodies with 0.03 more in 1/Q lie 3 km deep, between a source at 6 km and the first of six stations.
     */
    @Test
    void lossyBodies() throws Exception {
        double[] before = tstarsS(List.of());
        for (double slower : new double[] {1, 0.9}) {
            for (double widthM : new double[] {500, 1000, 2000, 4000}) {
                double q = 1 / 0.035;
                double[] after = tstarsS(List.of(new WaveModel.Body(
                        List.of(2200 - widthM / 2, 2200 + widthM / 2),
                        List.of(3000 - widthM / 2, 3000 + widthM / 2),
                        4000 * slower,
                        2300 * slower,
                        2500,
                        q,
                        q)));
                double raysS = widthM / 4000 * (0.035 / slower - 0.005);
                System.out.printf(
                        "%.1f km at %.0f%% of the speed: rays %.1f ms, measured %.1f ms (%.0f%%); at each station %s%n",
                        widthM / 1000,
                        100 * slower,
                        1e3 * raysS,
                        1e3 * (after[0] - before[0]),
                        100 * (after[0] - before[0]) / raysS,
                        IntStream.range(0, after.length)
                                .mapToObj(i -> "%.1f".formatted(1e3 * (after[i] - before[i])))
                                .toList());
            }
        }
    }

    private static double[] tstarsS(List<WaveModel.Body> bodies) throws InterruptedException {
        RickerSource source = new RickerSource(2200, 6000.0, RickerSource.Kind.EXPLOSION, 13);
        Mesh mesh = Experiments.mesh(
                7400,
                6200,
                12.5,
                3.2,
                new Medium(4000, 2300, 2500, 200.0, 200.0),
                bodies,
                null,
                source,
                DoubleStream.of(0, 500, 1000, 2000, 3500, 5000)
                        .mapToObj(x -> Experiments.at(2200 + x, null))
                        .toArray(WaveModel.Receiver[]::new));
        Synthetics result = Experiments.run(mesh);
        Random noise = new Random(1);
        List<Recording> recordings = IntStream.range(0, mesh.receivers.size())
                .mapToObj(i -> earthquake(mesh, i, result, noise))
                .toList();
        Event event = new Event(
                "e", Time.micros(source.delayS()), new Location(0, 0, 6), 0, 0, 0, 90, Event.Quality.GOOD, List.of());
        Pipeline bench = Bench.pipeline();
        return new Measurer(bench.volcano(), bench.network(), MeasureSettings.DEFAULTS, Methods.DEFAULTS, "")
                .measure(new Observation(event, recordings)).paths().stream()
                        .mapToDouble(path ->
                                path.fit() == null ? Double.NaN : path.fit().tstarS())
                        .toArray();
    }

    /** Replaces the line source's Ricker pulse by a point source's Brune pulse with a corner at 10 Hz, and adds noise. */
    private static Recording earthquake(Mesh mesh, int receiver, Synthetics result, Random noise) {
        double[] z = result.motions().get(receiver).z();
        double[] work = new double[8192];
        for (int i = 0; i < z.length; i++) {
            work[i] = z[i] * (2 * i < z.length ? 1 : Fourier.tukey(i, z.length, 0.1));
        }
        Fourier.forward(work);
        work[0] = 0;
        work[1] = 0;
        RickerSource source = mesh.model.source();
        for (int bin = 1; bin < work.length / 2; bin++) {
            double hz = bin * result.rateHz() / work.length;
            Complex value = hz > 48
                    ? Complex.ZERO
                    : new Complex(work[2 * bin], work[2 * bin + 1])
                            .multiply(new Complex(0, hz).sqrt())
                            .divide(new Complex(1, hz / 10).pow(2))
                            .multiply(Band.above(0.7).response(hz, result.rateHz()))
                            .multiply(Stats.square(Math.sin(Math.PI / 2 * Math.min(1, (48 - hz) / 6)))
                                    / source.spectrum(hz).abs());
            work[2 * bin] = value.getReal();
            work[2 * bin + 1] = value.getImaginary();
        }
        Fourier.inverse(work);
        Recording recording = SyntheticCoda.recording(
                mesh, mesh.receivers.get(receiver), Arrays.copyOf(work, z.length), result.rateHz());
        float[] samples = recording.cut().vertical().samples();
        double level = 1e9 * StatUtils.max(DoubleStream.of(work).map(Math::abs).toArray()) / 200;
        for (int i = 0; i < samples.length; i++) {
            samples[i] += (float) (level * noise.nextGaussian());
        }
        return recording;
    }
}
