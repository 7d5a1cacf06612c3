package org.qwatch.study.inversion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.LayeredModel;
import org.qwatch.model.earth.LocalFrame;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Volcano;
import org.qwatch.numerics.Lsqr;
import org.qwatch.numerics.Stats;
import org.qwatch.study.tomography.RockLaw;

/** The numerics, on straight rays through a small grid. */
class StudyTest {
    private static final double SPEED_KM_S = 4;
    private static final double NOISE_S = 0.003;
    private static final Grid GRID = new Grid(4, 1, List.of(0.0, 2.0), 4);
    private static final Volcano VOLCANO = new Volcano(
            "test",
            new LocalFrame(0, 0),
            new LayeredModel(List.of(new LayeredModel.Row(0, SPEED_KM_S, 2)), LayeredModel.Interpolation.LAYERS),
            GRID,
            List.of());
    private static final Lsqr.Limits LIMITS = new Lsqr.Limits(400, 1e-8, 1e8);
    private static final InversionSettings PLAIN = new InversionSettings(0.1, 0.3, 1, LIMITS, false, false, false, 5);
    private static final ResolutionSettings TRIALS = new ResolutionSettings(List.of(), 0.02, List.of(), 30, 0, 1);
    private static final ParallelTasks QUIET = new ParallelTasks(fraction -> {});

    /** Returns the paths of 60 events to 9 stations in Q = 100. The stated errors are ten times too large. */
    private static List<MeasuredPath> paths(long noiseSeed, double noiseS, ToDoubleFunction<MeasuredPath> extraS) {
        SplittableRandom places = new SplittableRandom(7);
        SplittableRandom noise = new SplittableRandom(noiseSeed);
        List<MeasuredPath> paths = new ArrayList<>();
        for (int event = 0; event < 60; event++) {
            Point source = new Point(places.nextDouble(-4, 4), places.nextDouble(-4, 4), places.nextDouble(1, 4));
            for (int station = 0; station < 9; station++) {
                int row = station / 3;
                Point receiver = new Point(station % 3 * 2.8 - 2.8, row * 2.8 - 2.8, 0);
                MeasuredPath bare = new MeasuredPath("e" + event, "s" + station, "", source, receiver, 0, 10 * NOISE_S);
                paths.add(with(
                        bare,
                        0.01 * source.distanceKm(receiver) / SPEED_KM_S
                                + extraS.applyAsDouble(bare)
                                + noiseS * noise.nextGaussian()));
            }
        }
        return paths;
    }

    private static MeasuredPath with(MeasuredPath path, double tstarS) {
        return new MeasuredPath(
                path.eventId(),
                path.station(),
                path.instrument(),
                path.source(),
                path.receiver(),
                tstarS,
                path.errorS());
    }

    private static RaySet raySet(InversionSettings method, List<MeasuredPath> paths) {
        return RaySet.absolute(VOLCANO, Phase.P, method, paths);
    }

    private static double[] known(double[] values) {
        return DoubleStream.of(values).filter(Double::isFinite).toArray();
    }

    @Test
    void theBackgroundIsFoundLayerByLayer() {
        ToDoubleFunction<MeasuredPath> deepLossS = path -> 0.02
                * Math.max(0, 1 - 2 / path.source().depthKm())
                * path.source().distanceKm(path.receiver())
                / SPEED_KM_S;
        Image image = Image.of(raySet(PLAIN, paths(1, 0, deepLossS)), TRIALS);
        assertThat(image.background().layers().get(0)).isCloseTo(0.01, withinPercentage(2));
        assertThat(image.background().layers().get(1)).isCloseTo(0.03, withinPercentage(2));
    }

    @Test
    void errorsAreScaledToTheNoiseThatTheDataHold() {
        Image image = Image.of(raySet(PLAIN, paths(1, NOISE_S, path -> 0)), TRIALS);
        assertThat(image.fit().noiseS()).isCloseTo(NOISE_S, withinPercentage(8));
        assertThat(image.background().uniform()).isCloseTo(0.01, withinPercentage(4));
    }

    @Test
    void jackknifeErrorsMatchTheScatterOfRepeatedExperiments() {
        List<double[]> models = LongStream.range(0, 40)
                .mapToObj(seed -> raySet(PLAIN, paths(seed, NOISE_S, path -> 0)))
                .map(raySet ->
                        new Inversion(raySet, raySet.equations(), 0.3).fit().inverseQ())
                .toList();
        double[] sigma =
                Image.of(raySet(PLAIN, paths(99, NOISE_S, path -> 0)), TRIALS).sigma();
        double[] ratios = IntStream.range(0, GRID.cells())
                .mapToDouble(cell -> sigma[cell]
                        / Math.sqrt(StatUtils.variance(models.stream()
                                .mapToDouble(model -> model[cell])
                                .toArray())))
                .toArray();
        assertThat(Stats.median(ratios)).isBetween(0.8, 1.25);
    }

    @Test
    void inverseQIsNeverNegative() {
        List<MeasuredPath> paths = paths(1, 0, path -> path.station().equals("s4") ? -0.03 : 0);
        assertThat(StatUtils.min(known(Image.of(raySet(PLAIN, paths), TRIALS).inverseQ())))
                .isZero();
    }

    @Test
    void termsTakeUpASiteAndASourceThatWouldOtherwiseBeImaged() {
        List<MeasuredPath> paths = paths(
                1,
                0.001,
                path -> (path.station().equals("s4") ? 0.02 : 0)
                        + (path.eventId().equals("e3") ? 0.015 : 0));
        assertThat(StatUtils.max(known(Image.of(raySet(PLAIN, paths), TRIALS).inverseQ())))
                .isGreaterThan(0.02);
        Image image = Image.of(raySet(new InversionSettings(0.1, 0.3, 1, LIMITS, true, true, false, 5), paths), TRIALS);
        assertThat(StatUtils.max(known(image.inverseQ()))).isLessThan(0.013);
        ToDoubleFunction<String> termS = name -> image.terms().stream()
                .filter(term -> term.name().equals(name))
                .mapToDouble(Image.Term::tstarS)
                .sum();
        assertThat(termS.applyAsDouble("s4") - termS.applyAsDouble("s1")).isCloseTo(0.02, within(0.002));
        assertThat(termS.applyAsDouble("e3") - termS.applyAsDouble("e4")).isCloseTo(0.015, within(0.002));
    }

    @Test
    void aSwarmIsOneRayWithAnErrorThatStaysLarge() {
        MeasuredPath path = paths(1, 0, any -> 0).get(0);
        List<MeasuredPath> swarm =
                IntStream.range(0, 1000).mapToObj(i -> with(path, i % 2 * 0.02)).toList();
        assertThat(raySet(PLAIN, swarm).equations()).singleElement().satisfies(ray -> {
            assertThat(ray.tstarS()).isCloseTo(0.01, within(1e-9));
            assertThat(ray.errorS()).isCloseTo(path.errorS() * Math.sqrt(0.5), withinPercentage(1));
            assertThat(DoubleStream.of(ray.crossing().lengthsKm()).sum())
                    .isCloseTo(path.source().distanceKm(path.receiver()), within(1e-6));
        });
    }

    @Test
    void raysToOneStationResolveNothing() {
        List<MeasuredPath> paths = paths(1, 0, any -> 0).stream()
                .filter(path -> path.station().equals("s4"))
                .toList();
        RayCoverage coverage = RayCoverage.of(raySet(PLAIN, paths));
        assertThat(IntStream.of(coverage.rays())).anyMatch(rays -> rays >= PLAIN.leastRays());
        assertThat(coverage.resolved()).isEmpty();
    }

    /** Evans and Zucca (1988, figure 10) give the kernel: 1, 2, 3, 2, 1 along each axis. */
    @Test
    void offsetAndAverageSpreadsOneCellOverThePublishedKernel() {
        int centre = 3 * GRID.side() + 4;
        Grid.Crossing[] rays = IntStream.range(0, GRID.cells())
                .mapToObj(cell -> new Grid.Crossing(new int[] {cell}, new double[] {1}, new double[] {1}))
                .toArray(Grid.Crossing[]::new);
        List<Equation> equations = Stream.of(rays)
                .map(ray -> new Equation(0, "s", ray, 1, ray.cells()[0] == centre ? 81 : 0, 1, List.of()))
                .toList();
        double[] model = new BlockInversion(
                        GRID, equations, new InversionSettings(1, null, 0.1, LIMITS, false, false, true, 1), 1e-4)
                .solve(Equation.values(equations, Equation::tstarS), LIMITS)
                .cells();
        assertThat(Arrays.copyOfRange(model, centre - 3, centre + 4))
                .containsExactly(new double[] {0, 3, 6, 9, 6, 3, 0}, within(1e-3));
        assertThat(model[centre + 2 * GRID.side() + 2]).isCloseTo(1, within(1e-3));
    }

    @Test
    void summedResponsesGiveWhatInvertingEachDrawGivesAndNoiseIsNotSignificant() {
        RaySet raySet = raySet(PLAIN, paths(1, NOISE_S, path -> 0));
        RayCoverage coverage = RayCoverage.of(raySet);
        ResolutionSettings tests = new ResolutionSettings(List.of(), 0.02, List.of(), 10, 300, 1);
        Image.Made made = Image.make(raySet, coverage, tests, QUIET);
        MonteCarlo summed = MonteCarlo.test(made, coverage, tests, true, QUIET);
        MonteCarlo inverted = MonteCarlo.test(made, coverage, tests, false, QUIET);
        assertThat(known(summed.near())).containsExactly(known(inverted.near()), within(1.5 / 300));
        assertThat(known(summed.beyond())).containsExactly(known(inverted.beyond()), within(1.5 / 300));
        assertThat(StatUtils.mean(known(summed.beyond()))).isBetween(0.4, 0.6);
    }

    @Test
    void theCornerOfAnLIsItsKneeAndWithoutOneTheBestPredictionIsTaken() {
        IntFunction<LCurve.Knot> bent =
                i -> new LCurve.Knot(Math.pow(2, i), 1 + Math.pow(2, i - 6.3), 1 + Math.pow(2, 6.3 - i), 1);
        LCurve curve = LCurve.of(IntStream.range(0, 15).mapToObj(bent).toList());
        assertThat(curve.distinct()).isTrue();
        assertThat(curve.dampingS()).isCloseTo(Math.pow(2, 6.3), withinPercentage(4));
        IntFunction<LCurve.Knot> bowed = i -> new LCurve.Knot(i, 1 + i, 20 - i, 1 + Math.abs(i - 9));
        assertThat(LCurve.of(IntStream.range(0, 15).mapToObj(bowed).toList()))
                .extracting(LCurve::dampingS, LCurve::distinct)
                .containsExactly(9.0, false);
    }

    @Test
    void aSpikesWidthIsThatOfAGaussianAtHalfItsHeight() {
        Grid fine = new Grid(10, 0.1, List.of(0.0), 1);
        double[] bell = IntStream.range(0, fine.cells())
                .mapToObj(fine::centre)
                .mapToDouble(at -> Math.exp(-Stats.square(at.eastKm()) / 2 - Stats.square(at.northKm() / 2) / 2))
                .toArray();
        Spike.Width width = Spike.width(fine, bell, 0.5);
        assertThat(width.eastKm()).isCloseTo(2.355, within(0.11));
        assertThat(width.northKm()).isCloseTo(4.71, within(0.11));
    }

    /** Rodd (2016, section 4.7.1) reads 1/Q = 0.01 as 1050 to 1100 °C, and 0.02 to 0.03 as 1150 °C. */
    @Test
    void temperaturesAreNearRodds() {
        assertThat(RockLaw.PERIDOTITE.celsius(0.01, 10)).isBetween(1040.0, 1100.0);
        assertThat(RockLaw.PERIDOTITE.celsius(0.025, 10)).isCloseTo(1150, within(20.0));
    }
}
