package org.qwatch.study.inversion;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * What inversions of random t* make of each cell (Rodd 2016, section 4.6.2). A draw is Gaussian noise about the
 * background, with the weighted variance of the real residuals. Draws and real data alike are inverted without the bound
 * on 1/Q. That makes the inversion linear, so a draw's model is the sum of the responses to its single rays.
 *
 * @param near Rodd's probability of randomness: the share of draws within one jackknife error of the real value
 * @param beyond the share of draws that depart from the background at least as far as the real value: a p-value
 */
public record MonteCarlo(int draws, double[] near, double[] beyond) {
    private static final int BATCH = 50;
    private static final long MOST_RESPONSE_VALUES = 25_000_000;

    private record Counts(int[] near, int[] beyond) {}

    static MonteCarlo test(Image.Made made, RayCoverage coverage, ResolutionSettings tests, ParallelTasks work) {
        int rays = made.residualsS().length;
        boolean summed = rays < tests.draws() && (long) rays * coverage.resolved().length <= MOST_RESPONSE_VALUES;
        return test(made, coverage, tests, summed, work);
    }

    static MonteCarlo test(
            Image.Made made, RayCoverage coverage, ResolutionSettings tests, boolean summed, ParallelTasks work) {
        Inversion inversion = made.inversion();
        int[] cells = coverage.resolved();
        Function<List<double[]>, List<float[]>> invert = summed
                ? superposition(inversion, cells, work.part(0, 0.8))
                : batch -> batch.stream()
                        .map(draw -> respond(inversion, draw, cells))
                        .toList();
        float[] real = respond(inversion, made.residualsS(), cells);
        double spread = Equation.misfit(inversion.equations(), made.residualsS());
        int draws = tests.draws();
        List<Counts> batches = work.part(summed ? 0.8 : 0, 1).each((draws + BATCH - 1) / BATCH, batch -> {
            SplittableRandom random = new SplittableRandom(new SplittableRandom(tests.seed()).nextLong() + batch);
            List<double[]> noise = IntStream.range(0, Math.min(BATCH, draws - batch * BATCH))
                    .mapToObj(draw -> Equation.values(
                            inversion.equations(), each -> spread * each.errorS() * random.nextGaussian()))
                    .toList();
            Counts counts = new Counts(new int[cells.length], new int[cells.length]);
            for (float[] model : invert.apply(noise)) {
                for (int i = 0; i < cells.length; i++) {
                    counts.near()[i] +=
                            Math.abs(model[i] - real[i]) <= made.image().sigma()[cells[i]] ? 1 : 0;
                    counts.beyond()[i] += Math.abs(model[i]) >= Math.abs(real[i]) ? 1 : 0;
                }
            }
            return counts;
        });
        return new MonteCarlo(
                draws,
                coverage.spread(i ->
                        batches.stream().mapToInt(counts -> counts.near()[i]).sum() / (double) draws),
                coverage.spread(i -> (1
                                + batches.stream()
                                        .mapToInt(counts -> counts.beyond()[i])
                                        .sum())
                        / (1.0 + draws)));
    }

    private static Function<List<double[]>, List<float[]>> superposition(
            Inversion inversion, int[] cells, ParallelTasks work) {
        int rays = inversion.equations().size();
        List<float[]> responses = work.each(rays, ray -> {
            double[] unit = new double[rays];
            unit[ray] = 1;
            return respond(inversion, unit, cells);
        });
        return batch -> {
            List<float[]> models =
                    batch.stream().map(draw -> new float[cells.length]).toList();
            for (int ray = 0; ray < rays; ray++) {
                for (int draw = 0; draw < batch.size(); draw++) {
                    add(models.get(draw), (float) batch.get(draw)[ray], responses.get(ray));
                }
            }
            return models;
        };
    }

    private static void add(float[] sum, float factor, float[] values) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += factor * values[i];
        }
    }

    private static float[] respond(Inversion inversion, double[] residualsS, int[] cells) {
        double[] departures = inversion.respond(residualsS).cells();
        float[] values = new float[cells.length];
        for (int i = 0; i < cells.length; i++) {
            values[i] = (float) departures[cells[i]];
        }
        return values;
    }
}
