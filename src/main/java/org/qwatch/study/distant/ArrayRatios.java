package org.qwatch.study.distant;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.qwatch.model.measurement.LogSpectrum;
import org.qwatch.numerics.Band;
import org.qwatch.stage.measure.SharedSpectrum;
import org.qwatch.stage.measure.SpectralRatio;

/**
 * Relative t* by the monitor's spectral ratios, with the bins of one window in place of whole hertz. The spectra are
 * plain Fourier transforms, since smoothing them lowers t* (Adams 2009, section 2.5).
 */
final class ArrayRatios {
    /** The window, in rises from the first peak: about three periods, with room for its taper. */
    private static final double FROM = -3;

    private static final double TO = 7;
    private static final double LEAST_SNR = 1.5;

    private ArrayRatios() {}

    static List<RelativeEstimate> of(List<Alignment.Aligned> stations, FirstPulse pulse, Band band) {
        int length = pulse.at(TO) - pulse.at(FROM);
        int bins = 2 * length;
        int top = Math.min(length - 1, (int) (band.highHz() * bins));
        int lowest = Math.max(2, (int) Math.ceil(band.lowHz() * bins));
        double[] perTstar = IntStream.rangeClosed(0, top)
                .mapToDouble(bin -> -Math.PI * bin / bins)
                .toArray();
        List<LogSpectrum> spectra = new ArrayList<>();
        for (Alignment.Aligned station : stations) {
            int start = pulse.at(FROM) + (int) Math.round(station.lag());
            double[] signal = station.trace().spectrum(start, length, bins);
            double[] noise = station.trace().noiseSpectrum(start, length, bins);
            double[] logs = new double[top + 1];
            double[] weights = new double[top + 1];
            for (int bin = lowest; bin <= top; bin++) {
                if (signal[bin] > LEAST_SNR * LEAST_SNR * noise[bin]) {
                    logs[bin] = Math.log(signal[bin] - noise[bin]) / 2;
                    weights[bin] = LogSpectrum.weight(noise[bin] / signal[bin]);
                }
            }
            spectra.add(new LogSpectrum(logs, weights));
        }
        double[] tstars = SpectralRatio.relativeS(spectra, top, perTstar);
        int[] known = IntStream.range(0, tstars.length)
                .filter(i -> !Double.isNaN(tstars[i]))
                .toArray();
        List<RelativeEstimate> readings = new ArrayList<>(Collections.nCopies(tstars.length, RelativeEstimate.NONE));
        if (known.length > 0) {
            List<LogSpectrum> used = SharedSpectrum.overlapping(
                    IntStream.of(known).mapToObj(spectra::get).toList(), top);
            SharedSpectrum split = SharedSpectrum.of(used, perTstar);
            for (int k = 0; k < known.length; k++) {
                LogSpectrum.Line line = split.lines().get(k);
                // Every other bin is independent, and the line has used two.
                double variance = used.get(k).misfit(split.shared(), perTstar, line)
                        / Math.max(1, used.get(k).count() / 2.0 - 2);
                readings.set(known[k], new RelativeEstimate(tstars[known[k]], Math.sqrt(variance / line.leverage())));
            }
        }
        return readings;
    }
}
