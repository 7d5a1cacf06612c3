package org.qwatch.stage.measure;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.qwatch.model.measurement.LogSpectrum;

/**
 * Relative t* from the slope of each spectrum's ratio to the event's mean spectrum (Evans and Zucca 1988), averaged over
 * bands with several upper edges (Adams 2009, section 2.2.2). It needs no source model.
 */
public final class SpectralRatio {
    private static final double[] BAND_SHARES = {0.6, 0.8, 1};
    private static final int LEAST_FREQUENCIES = 6;

    private SpectralRatio() {}

    /** Returns t* per spectrum, up to a constant; NaN for one that shares too little of its band with the others. */
    static double[] relativeS(List<Spectrum> spectra, double[] perTstar) {
        int topHz = spectra.stream().mapToInt(spectrum -> spectrum.highHz).max().orElseThrow();
        return relativeS(spectra.stream().map(Spectrum::inBand).toList(), topHz, perTstar);
    }

    /** Does the same for spectra on any even frequencies, which {@code topHz} and {@code perTstar} then count in. */
    public static double[] relativeS(List<LogSpectrum> whole, int topHz, double[] perTstar) {
        double[] widest = inBand(whole, topHz, perTstar);
        double[] sums = new double[widest.length];
        double[] weights = new double[widest.length];
        for (double share : BAND_SHARES) {
            double[] estimates =
                    share == 1 ? widest : Relative.levelled(inBand(whole, (int) (share * topHz), perTstar), widest);
            for (int i = 0; i < sums.length; i++) {
                if (!Double.isNaN(estimates[i])) {
                    // The variance of a slope falls with the cube of the bandwidth.
                    sums[i] += estimates[i] * share * share * share;
                    weights[i] += share * share * share;
                }
            }
        }
        Arrays.setAll(sums, i -> sums[i] / weights[i]);
        return sums;
    }

    private static double[] inBand(List<LogSpectrum> whole, int highHz, double[] perTstar) {
        List<LogSpectrum> cut = SharedSpectrum.overlapping(whole, highHz);
        int[] usable = IntStream.range(0, cut.size())
                .filter(i -> cut.get(i).count() >= LEAST_FREQUENCIES)
                .toArray();
        double[] estimates = Relative.unknown(cut.size());
        if (usable.length >= 2) {
            SharedSpectrum split =
                    SharedSpectrum.of(Arrays.stream(usable).mapToObj(cut::get).toList(), perTstar);
            for (int i = 0; i < usable.length; i++) {
                estimates[usable[i]] = split.lines().get(i).slope();
            }
        }
        return estimates;
    }
}
