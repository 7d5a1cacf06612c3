package org.qwatch.study.distant;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qwatch.numerics.Band;
import org.qwatch.numerics.Stats;

/**
 * One event and phase, measured. As Adams (2009, section 2.5) proposes, t* is estimated in several ways and windows, and
 * these are weighted by their misfits. Times are in samples, and frequencies in cycles per sample.
 */
record ArrayMeasurement(Band band, FirstPulse pulse, double[] stack, List<AtStation> stations) {
    static final int LEAST_STATIONS = 3;

    /** The ends of the windows that are matched, in rises after the first peak: to about the end of the swing. */
    private static final double[] MATCHED_RISES = {0.6, 1};

    /** The first swing's peak over the RMS of the noise. */
    private static final double LEAST_SNR = 3;

    /** The estimates are each less their mean over the stations. */
    record AtStation(Alignment.Aligned aligned, RelativeEstimate best, double matched, double ratio, double snr) {}

    /** Returns null, having said why for each trace, if too few can be measured. */
    static @Nullable ArrayMeasurement of(List<ArrayTrace> all, BiConsumer<String, OmittedRecord.Cause> omitted) {
        SignalBand signal = all.size() < LEAST_STATIONS ? null : SignalBand.of(all);
        if (signal == null) {
            all.forEach(trace -> omitted.accept(
                    trace.station(),
                    all.size() < LEAST_STATIONS ? OmittedRecord.Cause.TOO_FEW_STATIONS : OmittedRecord.Cause.WEAK));
            return null;
        }
        Band band = signal.band();
        List<ArrayTrace> traces = new ArrayList<>();
        for (ArrayTrace trace : all) {
            if (0.8 * trace.nyquist() < band.highHz()) {
                omitted.accept(trace.station(), OmittedRecord.Cause.LOW_RATE);
            } else {
                traces.add(trace.filtered(band));
            }
        }
        List<Alignment.Aligned> aligned = new Alignment(signal.onset()).of(traces);
        FirstPulse pulse = FirstPulse.of(Alignment.stack(aligned), signal.onset());
        List<Alignment.Aligned> alike = new ArrayList<>();
        for (Alignment.Aligned each : aligned) {
            if (!(snr(each, pulse) >= LEAST_SNR)) {
                omitted.accept(each.trace().station(), OmittedRecord.Cause.WEAK);
            } else if (each.correlation() < Alignment.LEAST_CORRELATION) {
                omitted.accept(each.trace().station(), OmittedRecord.Cause.UNLIKE);
            } else {
                alike.add(each);
            }
        }
        if (alike.size() < LEAST_STATIONS) {
            alike.forEach(each -> omitted.accept(each.trace().station(), OmittedRecord.Cause.TOO_FEW_STATIONS));
            return null;
        }
        double[] stack = Alignment.stack(alike);
        PulseMatch match = new PulseMatch(stack, pulse, band);
        List<List<RelativeEstimate>> matches = DoubleStream.of(MATCHED_RISES)
                .mapToObj(rises -> alike.parallelStream()
                        .map(each -> match.fit(each, rises))
                        .toList())
                .toList();
        List<RelativeEstimate> ratios = ArrayRatios.of(alike, pulse, band);
        List<RelativeEstimate> matched = combine(matches);
        List<RelativeEstimate> best = combine(List.of(matched, ratios));
        List<AtStation> stations = new ArrayList<>();
        for (int i = 0; i < alike.size(); i++) {
            // A slope alone cannot show that the wave is the same as elsewhere.
            if (matched.get(i).isKnown()) {
                stations.add(new AtStation(
                        alike.get(i),
                        best.get(i),
                        matched.get(i).tstar(),
                        ratios.get(i).tstar(),
                        snr(alike.get(i), pulse)));
            } else {
                omitted.accept(alike.get(i).trace().station(), OmittedRecord.Cause.UNLIKE);
            }
        }
        if (stations.size() < LEAST_STATIONS) {
            stations.forEach(
                    each -> omitted.accept(each.aligned().trace().station(), OmittedRecord.Cause.TOO_FEW_STATIONS));
            return null;
        }
        double ofBest = mean(stations, each -> each.best().tstar());
        double ofMatched = mean(stations, AtStation::matched);
        double ofRatio = mean(stations, AtStation::ratio);
        return new ArrayMeasurement(
                band,
                pulse,
                stack,
                stations.stream()
                        .map(each -> new AtStation(
                                each.aligned(),
                                new RelativeEstimate(
                                        each.best().tstar() - ofBest,
                                        each.best().sigma()),
                                each.matched() - ofMatched,
                                each.ratio() - ofRatio,
                                each.snr()))
                        .toList());
    }

    static <T> double mean(List<T> items, ToDoubleFunction<T> value) {
        return items.stream()
                .mapToDouble(value)
                .filter(Double::isFinite)
                .average()
                .orElse(Double.NaN);
    }

    private static double snr(Alignment.Aligned each, FirstPulse pulse) {
        int lag = (int) Math.round(each.lag());
        double peak = Arrays.stream(each.trace().samples(), pulse.at(-1) + lag, pulse.at(2) + lag)
                .map(Math::abs)
                .max()
                .orElseThrow();
        return peak / Math.sqrt(each.trace().power(pulse.at(-1.5) + lag - 10 * ArrayTrace.UNIT, pulse.at(-1.5) + lag));
    }

    /**
     * Returns each station's weighted mean over estimators. They read one record, so their errors do not average away,
     * and their disagreement adds to them. One misfit can be small by luck, so each error is pooled with its estimator's
     * typical one. Misfits of different kinds cannot be compared, so they weigh the stations within an
     * estimator, and each estimator is scaled to count alike on the whole.
     */
    private static List<RelativeEstimate> combine(List<List<RelativeEstimate>> estimators) {
        double common = estimators.stream()
                .mapToDouble(readings -> Stats.median(readings, RelativeEstimate::sigma))
                .filter(sigma -> sigma > 0)
                .min()
                .orElse(Double.NaN);
        List<List<RelativeEstimate>> levelled = estimators.stream()
                .map(readings -> {
                    double level = mean(readings, RelativeEstimate::tstar);
                    double typical = Stats.median(readings, RelativeEstimate::sigma);
                    return readings.stream()
                            .map(each -> new RelativeEstimate(
                                    each.tstar() - level,
                                    common * Math.hypot(each.sigma() / typical, 1) / Math.sqrt(2)))
                            .toList();
                })
                .toList();
        return IntStream.range(0, estimators.get(0).size())
                .mapToObj(station -> ofStation(levelled, station))
                .toList();
    }

    private static RelativeEstimate ofStation(List<List<RelativeEstimate>> levelled, int station) {
        List<RelativeEstimate> own = levelled.stream()
                .map(readings -> readings.get(station))
                .filter(RelativeEstimate::isKnown)
                .toList();
        double weight = mean(own, each -> 1 / Stats.square(each.sigma()));
        double tstar = mean(own, each -> each.tstar() / Stats.square(each.sigma())) / weight;
        return new RelativeEstimate(
                tstar,
                Math.sqrt((1 + mean(own, each -> Stats.square((each.tstar() - tstar) / each.sigma()))) / weight));
    }
}
