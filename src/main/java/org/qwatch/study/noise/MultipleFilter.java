package org.qwatch.study.noise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;
import org.jtransforms.fft.DoubleFFT_1D;
import org.qwatch.numerics.Stats;

/**
 * Group velocity by multiple-filter analysis (Dziewonski and others 1969; Villagómez, equation 3.1). The correlation
 * passes Gaussian filters exp(−α (ω/ωₙ − 1)²), and the group arrives at the peak of each envelope. Among the peaks, one
 * ridge is followed across the periods, so that a stray arrival at one of them is not taken for the wave.
 */
final class MultipleFilter {
    /** Wide filters, for paths of a few wavelengths: narrower ones ring for longer than the wave travels. */
    private static final double ALPHA = 8;

    /** The ratio between the periods that the ridge is followed on. */
    private static final double RUNG = 1.06;

    /** What a jump in ln time costs the ridge, where a period's highest peak earns 1. */
    private static final double JUMP_COST = 6;

    /** Villagómez's rule: a curve ends where its amplitude falls below this share of its largest. */
    private static final double LEAST_AMPLITUDE = 0.1;

    /** Noise alone reaches this at about one independent lag in 3,000. */
    private static final double LEAST_SNR = 4;

    /** Nearer than this, the arrivals at positive and negative lags overlap. */
    private static final double LEAST_WAVELENGTHS = 1.5;

    private static final double MOST_ERROR = 0.1;
    private static final int LEAST_SUB_STACKS = 3;

    /** The median of the envelope of Gaussian noise, in its standard deviations. */
    private static final double NOISE_MEDIAN = 1.177;

    /** Whether a measurement stands, or why not. */
    enum Verdict {
        ACCEPTED,
        NO_ARRIVAL,
        WEAK,
        LOW_SNR,
        TOO_NEAR,
        UNSTEADY
    }

    record Reading(GroupVelocity velocity, double snr, Verdict verdict) {}

    private record Peak(double seconds, double amplitude, double snr) {}

    /** The best ridge that ends on a peak. */
    private record Ridge(
            double periodS,
            Peak peak,
            double score,
            @Nullable Ridge before) {}

    private final Correlation correlation;
    private final DispersionRange search;
    private final int length;
    private final DoubleFFT_1D transform;

    MultipleFilter(Correlation correlation, DispersionRange search) {
        this.correlation = correlation;
        this.search = search;
        length = 4 * Integer.highestOneBit(correlation.stack().length);
        transform = new DoubleFFT_1D(length);
    }

    /** Returns a reading for each period of the search. */
    List<Reading> read() {
        Map<Double, Peak> ridge = ridge(spectrum(correlation.stack()));
        double strongest =
                ridge.values().stream().mapToDouble(Peak::amplitude).max().orElse(0);
        List<double[]> parts =
                correlation.subStacks().stream().map(this::spectrum).toList();
        return search.periodsS().stream()
                .map(periodS -> reading(periodS, ridge.get(periodS), strongest, parts))
                .toList();
    }

    private Reading reading(double periodS, @Nullable Peak peak, double strongest, List<double[]> parts) {
        StationPair pair = correlation.pair();
        if (peak == null) {
            return new Reading(
                    new GroupVelocity(pair, periodS, Double.NaN, Double.NaN), Double.NaN, Verdict.NO_ARRIVAL);
        }
        double[] timesS = parts.stream()
                .flatMap(part -> peaks(part, periodS).stream()
                        .min(Comparator.comparingDouble(each -> Math.abs(each.seconds() - peak.seconds())))
                        .stream())
                .mapToDouble(Peak::seconds)
                .toArray();
        // Noise shifts a peak by about the envelope's width over the SNR, which stands in where sub-stacks are lacking.
        double errorS = Math.sqrt(2 * ALPHA) * periodS / (2 * Math.PI) / peak.snr() / Math.sqrt(2);
        if (timesS.length >= LEAST_SUB_STACKS) {
            errorS = Math.max(errorS, Math.sqrt(StatUtils.variance(timesS, peak.seconds()) / timesS.length));
        }
        Verdict verdict = Verdict.ACCEPTED;
        if (peak.seconds() < LEAST_WAVELENGTHS * periodS) {
            verdict = Verdict.TOO_NEAR;
        } else if (peak.amplitude() < LEAST_AMPLITUDE * strongest) {
            verdict = Verdict.WEAK;
        } else if (!(peak.snr() >= LEAST_SNR)) {
            verdict = Verdict.LOW_SNR;
        } else if (errorS > MOST_ERROR * peak.seconds()) {
            verdict = Verdict.UNSTEADY;
        }
        double groupKmS = pair.distanceKm() / peak.seconds();
        return new Reading(
                new GroupVelocity(pair, periodS, groupKmS, groupKmS * errorS / peak.seconds()), peak.snr(), verdict);
    }

    private Map<Double, Peak> ridge(double[] spectrum) {
        Set<Double> ladder = new TreeSet<>(search.periodsS());
        for (double periodS = search.shortestS(); periodS < search.longestS(); periodS *= RUNG) {
            ladder.add(periodS);
        }
        List<Ridge> ends = List.of();
        for (double periodS : ladder) {
            List<Peak> peaks = peaks(spectrum, periodS);
            double highest = peaks.stream().mapToDouble(Peak::amplitude).max().orElse(0);
            List<Ridge> next = new ArrayList<>();
            for (Peak peak : peaks) {
                ToDoubleFunction<Ridge> joined = end -> end.score()
                        - JUMP_COST
                                * Math.abs(Math.log(peak.seconds() / end.peak().seconds()));
                Ridge before =
                        ends.stream().max(Comparator.comparingDouble(joined)).orElse(null);
                next.add(new Ridge(
                        periodS,
                        peak,
                        peak.amplitude() / highest + (before == null ? 0 : joined.applyAsDouble(before)),
                        before));
            }
            ends = next.isEmpty() ? ends : next;
        }
        Map<Double, Peak> ridge = new HashMap<>();
        for (Ridge at = ends.stream()
                        .max(Comparator.comparingDouble(Ridge::score))
                        .orElse(null);
                at != null;
                at = at.before()) {
            ridge.put(at.periodS(), at.peak());
        }
        return ridge;
    }

    private double[] spectrum(double[] lags) {
        double[] spectrum = Arrays.copyOf(lags, length);
        transform.realForward(spectrum);
        return spectrum;
    }

    /** Returns the envelope's maxima between the search's velocities, each placed by a parabola. */
    private List<Peak> peaks(double[] spectrum, double periodS) {
        double rateHz = correlation.rateHz();
        if (periodS * rateHz < 2.5) {
            return List.of();
        }
        double[] analytic = new double[2 * length];
        for (int at = 2; at < length; at += 2) {
            double gain = Math.exp(-ALPHA * Stats.square(at / 2.0 * rateHz / length * periodS - 1));
            analytic[at] = gain * spectrum[at];
            analytic[at + 1] = gain * spectrum[at + 1];
        }
        transform.complexInverse(analytic, true);
        double[] envelope = new double[correlation.stack().length];
        Arrays.setAll(envelope, i -> Math.sqrt(Stats.square(analytic[2 * i]) + Stats.square(analytic[2 * i + 1])));
        double noise = Stats.median(envelope) / NOISE_MEDIAN;
        double km = correlation.pair().distanceKm();
        List<Peak> peaks = new ArrayList<>();
        double last = Math.min(envelope.length - 2, km / search.slowestKmS() * rateHz);
        for (int i = Math.max(1, (int) Math.ceil(km / search.fastestKmS() * rateHz)); i <= last; i++) {
            double rise = envelope[i] - envelope[i - 1];
            double fall = envelope[i] - envelope[i + 1];
            if (rise > 0 && fall >= 0) {
                // A filter's width falls with period, and with it the amplitude that a flat spectrum gives.
                peaks.add(new Peak(
                        (i + (rise - fall) / (2 * (rise + fall))) / rateHz,
                        envelope[i] * periodS,
                        envelope[i] / noise));
            }
        }
        return List.copyOf(peaks);
    }
}
