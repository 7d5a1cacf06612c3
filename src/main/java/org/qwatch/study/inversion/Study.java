package org.qwatch.study.inversion;

import java.util.List;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Grid;

/** An image with every test of it. The same survey and trials give the same study on any number of threads. */
public record Study(
        Survey survey,
        Sampling sampling,
        Image image,
        List<Checkerboard> checkerboards,
        List<Spike> spikes,
        @Nullable Randomness randomness) {
    /** Takes a survey with sources in two places or more, and spikes inside the grid. */
    public static Study run(Survey survey, Trials trials, DoubleConsumer progress) {
        Workload work = new Workload(progress);
        Grid grid = survey.grid();
        Sampling sampling = Sampling.of(survey);
        Image.Made made = Image.make(survey, sampling, trials, work.part(0, 0.3));
        List<Double> sidesKm = trials.checkersKm();
        List<Checkerboard> checkerboards = work.part(0.3, 0.33)
                .each(sidesKm.size(), i -> Checkerboard.test(made.inversion(), sampling, sidesKm.get(i), trials));
        List<Integer> places = trials.spikes().isEmpty()
                ? Spike.places(grid, sampling)
                : trials.spikes().stream().map(grid::cell).toList();
        List<Spike> spikes =
                work.part(0.33, 0.36).each(places.size(), i -> Spike.test(made.inversion(), sampling, places.get(i)));
        Randomness randomness =
                trials.draws() == 0 ? null : Randomness.test(made, sampling, trials, work.part(0.36, 1));
        progress.accept(1);
        return new Study(survey, sampling, made.image(), checkerboards, spikes, randomness);
    }
}
