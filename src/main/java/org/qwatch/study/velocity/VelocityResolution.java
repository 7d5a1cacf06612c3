package org.qwatch.study.velocity;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.inversion.CellInversion;
import org.qwatch.study.inversion.CellSystem;
import org.qwatch.study.inversion.Checkerboard;
import org.qwatch.study.inversion.RayCoverage;
import org.qwatch.study.noise.StationPair;

/** Where the rays of a solution pass, and what they make of checkerboards while the hypocentres and corrections are free. */
record VelocityResolution(RayCoverage p, RayCoverage s, List<Board> boards) {
    private static final int LEAST_RAYS = 5;

    /** The fast squares are this much above the reference in ln speed, and the slow as much below. */
    private static final double AMPLITUDE = 0.05;

    /** A surface wave counts as a ray where it depends on a node by this share of its largest dependence. */
    private static final double FELT = 0.2;

    /** A checkerboard of one speed, in per cent. */
    record Board(Phase phase, Checkerboard board) {

        String speed() {
            return phase == Phase.P ? "Vp" : "Vs";
        }
    }

    static VelocityResolution test(
            Solution solution,
            TravelTimeSystem system,
            CellInversion.Prior prior,
            SurfaceWaves.Fit surfaceWaves,
            List<Double> sidesKm,
            long seed) {
        Grid grid = solution.speeds().perturbation().grid();
        RayCoverage p = RayCoverage.of(grid, rays(solution, Phase.P), LEAST_RAYS);
        List<RayCoverage.Traced> shear = new ArrayList<>(rays(solution, Phase.S));
        for (int i = 0; i < surfaceWaves.data().size(); i++) {
            StationPair pair = surfaceWaves.pairs().get(i);
            shear.add(felt(surfaceWaves.data().get(i).row().crossing(), grid, pair.a() + " " + pair.b()));
        }
        RayCoverage s = RayCoverage.of(grid, shear, LEAST_RAYS);
        List<Board> boards = new ArrayList<>();
        SplittableRandom random = new SplittableRandom(seed);
        for (double sideKm : sidesKm) {
            Perturbation input = board(solution.speeds().perturbation(), sideKm);
            Perturbation clean = recovered(system, prior, input, () -> 0);
            Perturbation noisy = recovered(system, prior, input, random::nextGaussian);
            for (Phase phase : Phase.values()) {
                RayCoverage coverage = phase == Phase.P ? p : s;
                Function<Perturbation, double[]> percent =
                        each -> coverage.masked(cell -> -100 * each.slower(phase, cell));
                boards.add(new Board(
                        phase,
                        new Checkerboard(
                                sideKm,
                                200 * AMPLITUDE,
                                percent.apply(input),
                                percent.apply(clean),
                                percent.apply(noisy))));
            }
        }
        return new VelocityResolution(p, s, List.copyOf(boards));
    }

    RayCoverage of(Phase phase) {
        return phase == Phase.P ? p : s;
    }

    private static List<RayCoverage.Traced> rays(Solution solution, Phase phase) {
        Grid grid = solution.speeds().perturbation().grid();
        return solution.sound().parallelStream()
                .flatMap(event -> solution.kept(event).stream()
                        .map(Relocation.Residual::arrival)
                        .filter(arrival -> arrival.phase() == phase)
                        .map(arrival -> new RayCoverage.Traced(
                                arrival.pick().channel().stationId(),
                                grid.cross(solution.model().ray(phase, event.point(), arrival.receiver())))))
                .toList();
    }

    private static RayCoverage.Traced felt(Grid.Crossing kernel, Grid grid, String name) {
        double least =
                FELT * DoubleStream.of(kernel.seconds()).map(Math::abs).max().orElse(0);
        int[] cells = IntStream.range(0, kernel.cells().length)
                .filter(i -> kernel.cells()[i] < grid.cells() && Math.abs(kernel.seconds()[i]) >= least)
                .map(i -> kernel.cells()[i])
                .toArray();
        return new RayCoverage.Traced(
                name, new Grid.Crossing(cells, new double[cells.length], new double[cells.length]));
    }

    /** Returns cubes of fast and slow rock, alike in Vp and Vs. */
    private static Perturbation board(Perturbation like, double sideKm) {
        Grid grid = like.grid();
        double[] values = new double[like.values().length];
        for (int cell = 0; cell < grid.cells(); cell++) {
            Point centre = grid.centre(cell);
            values[cell] = AMPLITUDE
                    * (2 * Checkerboard.colour(centre, sideKm, (int) ((centre.depthKm() - grid.topKm()) / sideKm)) - 1);
        }
        return like.with(values);
    }

    private static Perturbation recovered(
            TravelTimeSystem system, CellInversion.Prior prior, Perturbation input, DoubleSupplier noise) {
        List<TravelTimeSystem.Datum> made = system.data().stream()
                .map(datum -> datum.with(
                        input.delayS(datum.row().crossing()) + datum.row().sigmaS() * noise.getAsDouble()))
                .toList();
        return input.with(system.solve(made, prior, CellSystem.Model.zero(input.values().length))
                .cells());
    }
}
