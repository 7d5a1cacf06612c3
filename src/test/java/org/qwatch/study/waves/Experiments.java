package org.qwatch.study.waves;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.qwatch.model.earth.Phase;
import org.qwatch.numerics.Stats;

/** Numerical experiments with known answers, in the paper's rock and with a source of 10 Hz. */
final class Experiments {
    static final Medium ELASTIC = rock(null, null);

    /** The root of Rayleigh's equation for a Poisson solid. */
    static final double RAYLEIGH_M_S = 1732 * Math.sqrt(2 - 2 / Math.sqrt(3));

    private Experiments() {}

    static Medium rock(Double qp, Double qs) {
        return new Medium(3000, 1732, 2500, qp, qs);
    }

    static Mesh mesh(
            double widthM,
            double depthM,
            double spacingM,
            double durationS,
            Medium rock,
            List<WaveModel.Body> bodies,
            Path profile,
            RickerSource source,
            WaveModel.Receiver... receivers) {
        return new Mesh(
                Path.of("model.yaml"),
                new WaveModel(
                        new WaveModel.Extent(widthM, depthM, spacingM, null),
                        durationS,
                        new WaveModel.ConstantQBand(source.peakHz() / 5, source.highestHz()),
                        rock,
                        bodies,
                        profile,
                        source,
                        List.of(receivers)));
    }

    static Synthetics run(Mesh mesh) throws InterruptedException {
        return new Propagation(mesh).run(2, fraction -> {});
    }

    static WaveModel.Receiver at(double xM, Double zM) {
        return new WaveModel.Receiver("X" + (int) xM + "Z" + (zM == null ? "" : zM.intValue()), xM, zM);
    }

    static Path profile(Path folder, double widthM, DoubleUnaryOperator elevationM) throws IOException {
        return Files.writeString(
                folder.resolve("profile.csv"),
                IntStream.rangeClosed(0, (int) widthM)
                        .mapToObj(x -> x + "," + elevationM.applyAsDouble(x))
                        .collect(Collectors.joining("\n", "x_m,elevation_m\n", "\n")));
    }

    /** Returns the worst RMS difference from the closed form, as a share of its RMS, at receivers off the grid's points. */
    static double analyticMisfit(Medium rock, RickerSource.Kind kind, double spacingM) throws InterruptedException {
        RickerSource source = new RickerSource(101, 1403.0, kind, 10);
        Mesh mesh = mesh(1200, 2200, spacingM, 0.95, rock, List.of(), null, source, at(1102, 1403.0), at(804, 2107.0));
        Synthetics result = run(mesh);
        double worst = 0;
        for (int i = 0; i < 2; i++) {
            Mesh.Position at = mesh.receivers.get(i);
            double[][] exact = new WholeSpace(rock, source)
                    .velocity(at.xM() - source.xM(), at.zM() - source.zM(), result.rateHz());
            Synthetics.Motion motion = result.motions().get(i);
            double wrong = 0;
            double all = 0;
            for (int n = 0; n < motion.x().length; n++) {
                wrong += Stats.square(motion.x()[n] - exact[0][n]) + Stats.square(motion.z()[n] - exact[1][n]);
                all += Stats.square(exact[0][n]) + Stats.square(exact[1][n]);
            }
            worst = Math.max(worst, Math.sqrt(wrong / all));
        }
        return worst;
    }

    /** Returns Q from the slope, over 4 to 20 Hz, of the ratio of the spectra at 900 and 1500 m, beyond the near field. */
    static double spectralRatioQ(double q, Phase phase) throws InterruptedException {
        boolean p = phase == Phase.P;
        RickerSource source =
                new RickerSource(50, 2000.0, p ? RickerSource.Kind.EXPLOSION : RickerSource.Kind.VERTICAL_FORCE, 10);
        Synthetics result =
                run(mesh(1600, 2100, 10, 1.2, rock(q, q), List.of(), null, source, at(950, 2000.0), at(1550, 2000.0)));
        List<double[]> traces =
                result.motions().stream().map(each -> p ? each.x() : each.z()).toList();
        SimpleRegression line = new SimpleRegression();
        for (double hz = 4; hz <= 20; hz++) {
            line.addData(
                    hz,
                    Math.log(at(traces.get(1), hz, result.rateHz()).abs()
                            / at(traces.get(0), hz, result.rateHz()).abs()));
        }
        return -Math.PI * 600 / (p ? 3000 : 1732) / line.getSlope();
    }

    /** Returns the relative error in the phase speed at 10 Hz between 1200 and 2000 m down a uniform slope. */
    static double rayleighError(Path folder, double slopeDeg, double spacingM) throws Exception {
        double cos = Math.cos(Math.toRadians(slopeDeg));
        double tan = Math.tan(Math.toRadians(slopeDeg));
        double widthM = Math.ceil(2700 * cos);
        Synthetics result = run(mesh(
                widthM,
                300,
                spacingM,
                1.65,
                ELASTIC,
                List.of(),
                profile(folder, widthM, x -> (widthM - x) * tan),
                new RickerSource(300 * cos, null, RickerSource.Kind.VERTICAL_FORCE, 10),
                at(1500 * cos, null),
                at(2300 * cos, null)));
        Complex[] waves = new Complex[2];
        for (int i = 0; i < 2; i++) {
            Synthetics.Motion motion = result.motions().get(i);
            double arrivalS = 0.15 + (1200 + 800 * i) / RAYLEIGH_M_S;
            double[] normal = new double[motion.x().length];
            Arrays.setAll(
                    normal,
                    n -> (motion.z()[n] - tan * motion.x()[n])
                            * Math.exp(-Math.pow((n / result.rateHz() - arrivalS) / 0.18, 6)));
            waves[i] = at(normal, 10, result.rateHz());
        }
        double phase = 2 * Math.PI * 10 * 800 / RAYLEIGH_M_S;
        return phase
                        / (phase
                                - waves[1].divide(waves[0])
                                        .multiply(new Complex(0, phase).exp())
                                        .getArgument())
                - 1;
    }

    /** Returns the largest difference from a grid whose edges are out of reach, as a share of each receiver's peak. */
    static double edgeReturn(RickerSource.Kind kind, double spacingM) throws InterruptedException {
        List<Synthetics> runs = new ArrayList<>();
        for (double margin : new double[] {0, 1700}) {
            runs.add(run(mesh(
                    900 + 2 * margin,
                    600 + margin,
                    spacingM,
                    1.2,
                    ELASTIC,
                    List.of(),
                    null,
                    new RickerSource(margin + 100, 60.0, kind, 10),
                    at(margin + 880, null),
                    at(margin + 880, 580.0),
                    at(margin + 20, 580.0),
                    at(margin + 450, 300.0))));
        }
        double worst = 0;
        for (int i = 0; i < 4; i++) {
            Synthetics.Motion near = runs.get(0).motions().get(i);
            Synthetics.Motion far = runs.get(1).motions().get(i);
            double wrong = IntStream.range(0, far.x().length)
                    .mapToDouble(n -> Math.hypot(near.x()[n] - far.x()[n], near.z()[n] - far.z()[n]))
                    .max()
                    .orElseThrow();
            worst = Math.max(worst, wrong / peak(far, 0, 1));
        }
        return worst;
    }

    /** Runs a minute under random crags and a cliff, with slopes of 80° and more, in rock that loses nothing. */
    static Synthetics.Motion underCrags(Path folder, long seed, double widthM, List<WaveModel.Body> bodies)
            throws Exception {
        double[] phases = new Random(seed).doubles(3, 0, 2 * Math.PI).toArray();
        Path profile = profile(
                folder,
                widthM,
                x -> 200
                        + 120 * Math.sin(x / 70 + phases[0])
                        + 50 * Math.sin(x / 23 + phases[1])
                        + 12 * Math.sin(x / 6 + phases[2])
                        + (x > 0.6 * widthM ? 150 : 0));
        return run(mesh(
                        widthM,
                        300,
                        10,
                        60,
                        ELASTIC,
                        bodies,
                        profile,
                        new RickerSource(widthM / 2, 50.0, RickerSource.Kind.EXPLOSION, 8),
                        at(0.4 * widthM, null)))
                .motions()
                .get(0);
    }

    /** Returns the largest speed between two shares of the record. */
    static double peak(Synthetics.Motion motion, double from, double to) {
        return IntStream.range((int) (from * motion.x().length), (int) (to * motion.x().length))
                .mapToDouble(n -> Math.hypot(motion.x()[n], motion.z()[n]))
                .max()
                .orElseThrow();
    }

    private static Complex at(double[] samples, double hz, double rateHz) {
        Complex sum = Complex.ZERO;
        for (int n = 0; n < samples.length; n++) {
            sum = sum.add(new Complex(0, -2 * Math.PI * hz * n / rateHz).exp().multiply(samples[n]));
        }
        return sum;
    }
}
