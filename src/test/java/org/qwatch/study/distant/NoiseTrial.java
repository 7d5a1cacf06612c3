package org.qwatch.study.distant;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/**
 * Adams's (2009, section 2.4) array: 20 stations record S waves of about 10 s, with t* spread over ±2.5 s.
 *
 * @param measured the share of records that gave a value
 * @param matchedS the mean absolute error of waveform matching, as {@code ratioS} is of spectral ratios and {@code bestS} of both
 * @param withinTwoSigma the share of errors
 * @param misfitCorrelation between the size of the error and the error that the misfit implies
 */
record NoiseTrial(
        double measured,
        double matchedS,
        double ratioS,
        double bestS,
        double withinTwoSigma,
        double misfitCorrelation) {
    private static final int STATIONS = 20;
    private static final double RATE_HZ = 10;

    static NoiseTrial of(int events, double scatterSnr, double ambientSnr) {
        Random random = new Random(1);
        List<double[]> errors = new ArrayList<>();
        for (int event = 0; event < events; event++) {
            Wavelet wavelet = new Wavelet(RATE_HZ, random.nextDouble(0.08, 0.2), random);
            double[] tstarsS = random.doubles(STATIONS, 1.5, 6.5).toArray();
            ArrayMeasurement readings = ArrayMeasurement.of(
                    IntStream.range(0, STATIONS)
                            .mapToObj(i -> new ArrayTrace(
                                    String.valueOf(i),
                                    wavelet.record(
                                            ArrayTrace.CENTRE / RATE_HZ + random.nextGaussian(),
                                            tstarsS[i],
                                            scatterSnr,
                                            ambientSnr,
                                            random),
                                    0,
                                    2800,
                                    0.5,
                                    true))
                            .toList(),
                    (station, cause) -> {});
            List<ArrayMeasurement.AtStation> stations = readings == null ? List.of() : readings.stations();
            ToDoubleFunction<ArrayMeasurement.AtStation> truth =
                    each -> tstarsS[Integer.parseInt(each.aligned().trace().station())];
            for (ArrayMeasurement.AtStation each : stations) {
                double trueS = truth.applyAsDouble(each) - ArrayMeasurement.mean(stations, truth);
                errors.add(new double[] {
                    Math.abs(each.matched() / RATE_HZ - trueS),
                    Math.abs(each.ratio() / RATE_HZ - trueS),
                    Math.abs(each.best().tstar() / RATE_HZ - trueS),
                    each.best().sigma() / RATE_HZ
                });
            }
        }
        SimpleRegression line = new SimpleRegression();
        errors.forEach(each -> line.addData(each[3], each[2]));
        return new NoiseTrial(
                errors.size() / (double) (events * STATIONS),
                ArrayMeasurement.mean(errors, each -> each[0]),
                ArrayMeasurement.mean(errors, each -> each[1]),
                ArrayMeasurement.mean(errors, each -> each[2]),
                ArrayMeasurement.mean(errors, each -> each[2] < 2 * each[3] ? 1 : 0),
                line.getR());
    }
}
