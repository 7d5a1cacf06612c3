package org.qwatch.stage.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.event.Recording;
import org.qwatch.model.measurement.Measurement;
import org.qwatch.model.waveform.Cut;
import org.qwatch.model.waveform.Flaws;
import org.qwatch.model.waveform.Time;
import org.qwatch.numerics.Fourier;
import org.qwatch.numerics.Rows;
import org.qwatch.numerics.Stats;

/**
 * Coda Q by single backscattering, in which amplitude falls as exp(-π f t / Qc) / t with lapse time t from the origin, and
 * the direct S amplitude relative to that coda (Rodd 2016, sections 3.1.2 and 3.1.3). The coda starts at twice the lapse time
 * of S or, in rock that scatters so much that the shaking peaks later, of that peak. It is followed while above the noise.
 */
final class CodaDecay {
    private static final List<Double> CENTRES_HZ = List.of(3.0, 6.0, 12.0);
    private static final double WINDOW_S = 2;
    private static final int MOST_WINDOWS = 12;
    private static final int LEAST_WINDOWS = 5;
    private static final double LEAST_POWER_OVER_NOISE = 4;

    /** A decay that scatters more than this in log amplitude holds some other signal. */
    private static final double MOST_SCATTER = 0.35;

    private static final double REFERENCE_LAPSE_S = 10;
    private static final int PEAK_SEARCH_S = 6;

    private final Recording recording;
    private final Cut cut;
    private final List<Cut.Component> components;
    private final List<double[]> passed;

    private CodaDecay(Recording recording) {
        this.recording = recording;
        cut = recording.cut();
        components = Stream.concat(Stream.of(cut.vertical()), cut.horizontals().stream())
                .toList();
        passed = components.stream()
                .map(component -> Instrument.HIGH_PASS.filter(component.samples(), 0, cut.length(), cut.rateHz()))
                .toList();
    }

    static List<Measurement.Coda> of(Recording recording, long originUs, double distanceKm, String instrument) {
        return new CodaDecay(recording).measure(originUs, distanceKm, instrument);
    }

    private List<Measurement.Coda> measure(long originUs, double distanceKm, String instrument) {
        double[] noise = power(recording.p().timeUs() - Time.micros(WINDOW_S + 0.2));
        if (noise == null) {
            return List.of();
        }
        double peakS = Time.seconds(peakUs() - originUs);
        double firstS = Math.max(2 * peakS, peakS + 1.5);
        List<double[]> windows = new ArrayList<>();
        List<Double> recordedHz = CENTRES_HZ.stream()
                .filter(hz -> 4 * hz / 3 <= 0.4 * cut.rateHz())
                .toList();
        List<Double> aboveNoiseHz = new ArrayList<>(recordedHz);
        for (int i = 0; i < MOST_WINDOWS && !aboveNoiseHz.isEmpty(); i++) {
            long startUs = originUs + Time.micros(firstS + i * WINDOW_S / 2);
            boolean intruded = Arrays.stream(recording.intrudersUs())
                    .anyMatch(time -> time > recording.s().timeUs() && time < startUs + Time.micros(WINDOW_S));
            double[] power = intruded ? null : power(startUs);
            if (power == null) {
                break;
            }
            aboveNoiseHz.removeIf(hz -> inBand(power, hz, 0) < LEAST_POWER_OVER_NOISE * inBand(noise, hz, 0));
            windows.add(power);
        }
        if (windows.size() < LEAST_WINDOWS) {
            return List.of();
        }
        double[] direct = power(recording.s().timeUs() - Time.micros(WINDOW_S / 3));
        List<Measurement.Coda> coda = new ArrayList<>();
        for (double centreHz : recordedHz) {
            double floor = inBand(noise, centreHz, 0);
            SimpleRegression decay = new SimpleRegression();
            double frequencies = 0;
            for (double[] window : windows) {
                double power = inBand(window, centreHz, 0);
                if (power < LEAST_POWER_OVER_NOISE * floor) {
                    break;
                }
                double lapseS = firstS + (decay.getN() + 1) * WINDOW_S / 2;
                decay.addData(lapseS, Math.log(power - floor) / 2 + Math.log(lapseS));
                frequencies += inBand(window, centreHz, 1) / power;
            }
            if (decay.getN() >= LEAST_WINDOWS && Math.sqrt(decay.getMeanSquareError()) < MOST_SCATTER) {
                // A sloping spectrum puts the band's energy off its centre, and it decays at that frequency.
                double inverseQ = -decay.getSlope() / (Math.PI * frequencies / decay.getN());
                double logCoda = decay.predict(REFERENCE_LAPSE_S) - Math.log(REFERENCE_LAPSE_S);
                double normalised = direct == null
                        ? Double.NaN
                        : Math.log(inBand(direct, centreHz, 0)) / 2 + Math.log(distanceKm) - logCoda;
                coda.add(new Measurement.Coda(
                        cut.vertical().channel().stationId(), instrument, centreHz, inverseQ, normalised));
            }
        }
        return coda;
    }

    /** Returns the start of the loudest of the seconds that follow S. */
    private long peakUs() {
        int s = cut.index(recording.s().timeUs());
        int second = cut.count(1);
        int peak = s;
        double most = 0;
        for (int at = s; at <= s + PEAK_SEARCH_S * second; at += second / 2) {
            double power = 0;
            for (double[] component : passed) {
                power += Stats.power(component, at, at + second);
            }
            if (power > most) {
                most = power;
                peak = at;
            }
        }
        return cut.timeUs(peak);
    }

    /** Returns the power of all components in the window that starts at a time, or null if it is flawed. */
    private double @Nullable [] power(long startUs) {
        int from = cut.index(startUs);
        int to = from + cut.count(WINDOW_S);
        double[] total = new double[(to - from - 1) / 2];
        for (int i = 0; i < components.size(); i++) {
            Cut.Component component = components.get(i);
            if (Flaws.hasGap(component.samples(), from, to)
                    || component.clipLevels().touches(component.samples(), from, to)) {
                return null;
            }
            double[] power = Fourier.power(Arrays.copyOfRange(passed.get(i), from, to), 0.5);
            Rows.add(total, total.length, power, 1);
        }
        return total;
    }

    /** Sums power, times frequency to the power 0 or 1, over the octave from 2/3 to 4/3 of a centre. */
    private static double inBand(double[] power, double centreHz, int moment) {
        double sum = 0;
        for (int bin = (int) Math.round(2 * centreHz / 3 * WINDOW_S);
                bin <= Math.round(4 * centreHz / 3 * WINDOW_S);
                bin++) {
            sum += power[bin] * (moment == 0 ? 1 : bin / WINDOW_S);
        }
        return sum;
    }
}
