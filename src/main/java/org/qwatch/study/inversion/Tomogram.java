package org.qwatch.study.inversion;

import java.util.List;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Grid;

/** An image with every test of it. The same rays and settings give the same result on any number of threads. */
public record Tomogram(
        RaySet raySet,
        RayCoverage coverage,
        Image image,
        List<Checkerboard> checkerboards,
        List<Spike> spikes,
        @Nullable MonteCarlo monteCarlo) {
    /** Takes rays with sources in two places or more, and spikes inside the grid. */
    public static Tomogram run(RaySet raySet, ResolutionSettings tests, DoubleConsumer progress) {
        ParallelTasks work = new ParallelTasks(progress);
        Grid grid = raySet.grid();
        RayCoverage coverage = RayCoverage.of(raySet);
        Image.Made made = Image.make(raySet, coverage, tests, work.part(0, 0.3));
        List<Double> sidesKm = tests.checkersKm();
        List<Checkerboard> checkerboards = work.part(0.3, 0.33)
                .each(sidesKm.size(), i -> Checkerboard.test(made.inversion(), coverage, sidesKm.get(i), tests));
        List<Integer> places = tests.spikes().isEmpty()
                ? Spike.places(grid, coverage)
                : tests.spikes().stream().map(grid::cell).toList();
        List<Spike> spikes =
                work.part(0.33, 0.36).each(places.size(), i -> Spike.test(made.inversion(), coverage, places.get(i)));
        MonteCarlo monteCarlo = tests.draws() == 0 ? null : MonteCarlo.test(made, coverage, tests, work.part(0.36, 1));
        progress.accept(1);
        return new Tomogram(raySet, coverage, made.image(), checkerboards, spikes, monteCarlo);
    }
}
