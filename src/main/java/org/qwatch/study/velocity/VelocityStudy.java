package org.qwatch.study.velocity;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.metadata.CorrectionTable;
import org.qwatch.format.text.InputException;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.VelocityModel;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.inversion.CellInversion;
import org.qwatch.numerics.Stats;
import org.qwatch.stage.Pipeline;
import org.qwatch.study.inversion.CellSystem;
import org.qwatch.study.inversion.LCurve;
import org.qwatch.study.report.StudySummary;

/**
 * The way from picks to a model: relocation in the configured model, a best 1-D model with station corrections, then Vp
 * and Vs in three dimensions. Each iteration traces every ray anew, solves, and locates every event again.
 */
public final class VelocityStudy {
    private static final int RELOCATIONS = 3;
    private static final int LAYERED_ITERATIONS = 4;

    /** A layer may depart from the start by 20%, and from its neighbour's departure by 4%. */
    private static final CellInversion.Prior LAYERED = new CellInversion.Prior(1, 0.2, 1, 0.04);

    /** Expected corrections, in errors of a pick. In 3-D they are small, so that structure goes into the model. */
    private static final double LAYERED_CORRECTION = 3;

    private static final double GRIDDED_CORRECTION = 0.5;

    /** Rays are a guide only so far: no value moves by more in one iteration. */
    private static final double LONGEST_STEP = 0.15;

    /**
     * How the 3-D model is made and tested.
     *
     * @param dampingS null to choose it by cross-validation
     * @param smoothingKm the length below which smoothing outweighs damping
     * @param checkersKm the side of a cube in each checkerboard
     */
    public record Settings(
            int iterations, @Nullable Double dampingS, double smoothingKm, List<Double> checkersKm, long seed) {}

    /** What the study found. The curve has no knots if the damping was given. */
    record Outcome(
            Arrivals arrivals,
            SurfaceWaves surfaceWaves,
            Settings settings,
            Solution layered,
            Solution last,
            List<Misfit> misfits,
            LCurve curve,
            VelocityResolution resolution) {}

    private final Volcano volcano;
    private final Grid nodes;
    private final Arrivals arrivals;
    private final SurfaceWaves surfaceWaves;
    private final Settings settings;
    private final List<Misfit> misfits = new ArrayList<>();

    public VelocityStudy(Volcano volcano, Arrivals arrivals, SurfaceWaves surfaceWaves, Settings settings) {
        this.volcano = volcano;
        this.arrivals = arrivals;
        this.surfaceWaves = surfaceWaves;
        this.settings = settings;
        nodes = TrialModel.nodes(volcano.grid());
    }

    /** Runs the study once, writes its files, and returns it in words. */
    public StudySummary write(Path directory, Pipeline pipeline, DoubleConsumer progress) throws IOException {
        Outcome outcome = run(progress);
        VelocityTables tables = new VelocityTables(volcano, outcome);
        tables.write(directory);
        return new VelocityReport(pipeline, outcome, tables).write(directory);
    }

    private Outcome run(DoubleConsumer progress) {
        Solution solution = relocated();
        for (int i = 0; i < LAYERED_ITERATIONS; i++) {
            TravelTimeSystem system = system(solution, waves(solution));
            solution = next(solution, system, LAYERED, false, true);
            progress.accept(0.25 * (i + 1) / LAYERED_ITERATIONS);
        }
        Solution layered = solution;
        note(Misfit.Stage.ONE_D, layered, waves(layered));

        TrialModel freed = layered.speeds().freed(nodes);
        solution = locate(freed, freed.model(true), layered.delaysS(), layered, true, true);
        Double givenS = settings.dampingS();
        LCurve curve = new LCurve(List.of(), givenS == null ? Double.NaN : givenS, false);
        for (int i = 0; i < settings.iterations(); i++) {
            TravelTimeSystem system = system(solution, waves(solution));
            // The choice is made again once the rays and the weights have seen the structure.
            if (givenS == null && (i == 0 || i == 2)) {
                curve = CrossValidation.choose(system, solution, settings.smoothingKm(), settings.seed());
            }
            solution = next(solution, system, prior(solution, curve), i < settings.iterations() - 2, true);
            progress.accept(0.25 + 0.55 * (i + 1) / settings.iterations());
        }
        SurfaceWaves.Fit waves = waves(solution);
        note(Misfit.Stage.THREE_D, solution, waves);

        solution = locate(solution.speeds(), solution.model(), solution.delaysS(), solution, false, true);
        TravelTimeSystem system = system(solution, waves);
        CellInversion.Prior prior = prior(solution, curve);
        Solution last = next(solution, system, prior, false, false);
        note(Misfit.Stage.FINAL, last, waves(last));
        progress.accept(0.9);
        VelocityResolution resolution =
                VelocityResolution.test(last, system, prior, waves, settings.checkersKm(), settings.seed());
        progress.accept(1);
        return new Outcome(arrivals, surfaceWaves, settings, layered, last, List.copyOf(misfits), curve, resolution);
    }

    /** Locates in the configured model. The scatter shrinks from pass to pass, so a far-off start is not taken for bad picks. */
    private Solution relocated() {
        VelocityModel model = volcano.velocity();
        double[] delaysS = arrivals.terms().stream()
                .mapToDouble(key -> volcano.corrections().delayS(key.station(), key.phase()))
                .toArray();
        List<Relocation.Located> listed = arrivals.earthquakes().parallelStream()
                .map(each -> new Relocation(each, nodes, model, delaysS, true).at(each.listed(), 0))
                .toList();
        TrialModel speeds = TrialModel.averaged(model, nodes);
        Solution solution = new Solution(speeds, model, delaysS, listed, PickErrors.of(listed));
        SurfaceWaves.Fit waves = waves(solution);
        note(Misfit.Stage.LISTED, solution, waves);
        for (int pass = 0; pass < RELOCATIONS; pass++) {
            solution = locate(speeds, model, delaysS, solution, true, pass < RELOCATIONS - 1);
        }
        note(Misfit.Stage.RELOCATED, solution, waves);
        return locate(speeds, speeds.model(false), delaysS, solution, true, false);
    }

    private SurfaceWaves.Fit waves(Solution solution) {
        return surfaceWaves.fit(solution.model(), solution.speeds().perturbation());
    }

    private CellInversion.Prior prior(Solution solution, LCurve curve) {
        return CrossValidation.prior(nodes, solution.errors(), curve.dampingS(), settings.smoothingKm());
    }

    /** In 1-D no pick is dropped, for all of a station's may be outliers until it has its correction. */
    private TravelTimeSystem system(Solution solution, SurfaceWaves.Fit waves) {
        if (solution.sound().isEmpty()) {
            throw new InputException(
                    "the picks place no event in or near the grid; check the stations' coordinates, or widen the grid");
        }
        boolean layered = solution.speeds().isLayered();
        return new TravelTimeSystem(
                solution,
                nodes,
                arrivals.terms(),
                waves.data(),
                layered ? LAYERED_CORRECTION : GRIDDED_CORRECTION,
                !layered);
    }

    private Solution next(
            Solution solution, TravelTimeSystem system, CellInversion.Prior prior, boolean draft, boolean holdOut) {
        CellSystem.Model answer = system.solve(system.data(), prior, system.present());
        double[] before = solution.speeds().perturbation().values();
        double[] values = new double[before.length];
        Arrays.setAll(values, i -> Stats.clamp(answer.cells()[i], before[i] - LONGEST_STEP, before[i] + LONGEST_STEP));
        double[] delaysS = DoubleStream.of(system.delaysS(answer))
                .map(delayS -> Stats.clamp(delayS, -CorrectionTable.MOST_DELAY_S, CorrectionTable.MOST_DELAY_S))
                .toArray();
        TrialModel speeds = solution.speeds().with(values);
        return locate(speeds, speeds.model(draft), delaysS, solution, holdOut, false);
    }

    private Solution locate(
            TrialModel speeds,
            VelocityModel model,
            double[] delaysS,
            Solution before,
            boolean holdOut,
            boolean afresh) {
        // Each station's times are solved at first use. Asking for all at once spreads that over the cores.
        record Target(Phase phase, Point receiver) {}
        arrivals.earthquakes().stream()
                .flatMap(each -> each.arrivals().stream())
                .map(arrival -> new Target(arrival.phase(), arrival.receiver()))
                .distinct()
                .toList()
                .parallelStream()
                .forEach(target -> {
                    double unused =
                            model.timesTo(target.phase(), target.receiver()).applyAsDouble(target.receiver());
                });
        List<Relocation.Located> events = before.events().parallelStream()
                .map(event -> new Relocation(event.earthquake(), nodes, model, delaysS, holdOut)
                        .from(event.point(), before.errors(), afresh))
                .toList();
        return new Solution(speeds, model, delaysS, events, holdOut ? PickErrors.of(events) : before.errors());
    }

    private void note(Misfit.Stage stage, Solution solution, SurfaceWaves.Fit waves) {
        misfits.add(Misfit.of(stage, solution.events(), waves.misfit()));
    }
}
