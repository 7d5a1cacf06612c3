package org.qwatch.study.waves;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.qwatch.model.earth.Location;
import org.qwatch.model.event.Recording;
import org.qwatch.model.measurement.EventClass;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.ClipLevels;
import org.qwatch.model.waveform.Cut;
import org.qwatch.model.waveform.Time;
import org.qwatch.numerics.Fourier;
import org.qwatch.stage.measure.Resonance;

/**
 * How the synthetic event would look to the monitor's measuring stage.
 *
 * @param dominantHz the highest peak of the first receiver's vertical coda; NaN without a fluid to ring
 * @param apparentQ of that coda, at that frequency; NaN if it does not decay
 */
record SyntheticCoda(EventClass kind, double dominantHz, double apparentQ) {
    /** The stage compares an event with the quiet before it. */
    private static final double QUIET_S = 8;

    /** A peak must stand this many times above the troughs on both sides, and reach this share of the highest. */
    private static final double LEAST_PROMINENCE = 2;

    private static final double LEAST_SHARE = 0.02;

    static SyntheticCoda of(Mesh mesh, Synthetics synthetics) {
        List<Recording> recordings = IntStream.range(0, mesh.receivers.size())
                .mapToObj(i -> recording(
                        mesh, mesh.receivers.get(i), synthetics.motions().get(i).z(), synthetics.rateHz()))
                .toList();
        // The stage wants two stations to agree, and one receiver agrees with itself.
        Resonance resonance =
                Resonance.of(recordings.size() == 1 ? List.of(recordings.get(0), recordings.get(0)) : recordings, true);
        Recording first = recordings.get(0);
        double[] vertical = synthetics.motions().get(0).z();
        int coda =
                (int) ((Time.seconds(first.s().timeUs()) + mesh.model.source().delayS()) * synthetics.rateHz());
        double[] late = new double[vertical.length];
        Arrays.setAll(late, i -> i < coda ? 0 : vertical[i]);
        Amplitudes spectrum =
                Amplitudes.of(late, synthetics.rateHz(), mesh.model.source().highestHz());
        double dominantHz = DoubleStream.of(spectrum.peaksHz())
                .boxed()
                .max(Comparator.comparingDouble(spectrum::at))
                .orElse(Double.NaN);
        boolean rings = dominantHz > 0 && mesh.model.media().stream().anyMatch(Medium::isFluid);
        return new SyntheticCoda(
                resonance.kind(),
                rings ? dominantHz : Double.NaN,
                rings ? Resonance.apparentQ(first, dominantHz) : Double.NaN);
    }

    /** Returns a record as the monitor would cut it, with its arrivals predicted through the rock. */
    static Recording recording(Mesh mesh, Mesh.Position receiver, double[] vertical, double rateHz) {
        int quiet = (int) Math.round(QUIET_S * rateHz);
        float[] samples = new float[quiet + vertical.length];
        for (int i = 0; i < vertical.length; i++) {
            samples[quiet + i] = (float) (1e9 * vertical[i]);
        }
        Cut.Component component = new Cut.Component(
                new ChannelId("SY", "X" + Math.round(receiver.xM()), "", "HHZ"), samples, ClipLevels.UNKNOWN);
        double distanceM = Math.hypot(receiver.xM() - mesh.source.xM(), receiver.zM() - mesh.source.zM());
        DoubleFunction<Recording.Timing> arrival = speedMS -> new Recording.Timing(
                Time.micros(mesh.model.source().delayS() + distanceM / speedMS), true, distanceM / speedMS);
        return new Recording(
                new Cut(-Time.micros(quiet / rateHz), rateHz, component, List.of()),
                new Location(0, 0, 0),
                arrival.apply(mesh.model.rock().vpMS()),
                arrival.apply(mesh.model.rock().slowestMS()),
                new long[0]);
    }

    /** An amplitude spectrum in metres, from 0 Hz. */
    record Amplitudes(double stepHz, double[] values) {
        /** The record's second half is tapered, so that an event which still rings leaves no ripple. */
        static Amplitudes of(double[] samples, double rateHz, double highestHz) {
            double[] padded = new double[4 * Integer.highestOneBit(samples.length)];
            for (int i = 0; i < samples.length; i++) {
                padded[i] = samples[i] * (2 * i < samples.length ? 1 : Fourier.tukey(i, samples.length, 0.5));
            }
            Fourier.forward(padded);
            double stepHz = rateHz / padded.length;
            double[] values = new double[(int) (highestHz / stepHz) + 1];
            Arrays.setAll(values, bin -> Math.hypot(padded[2 * bin], bin == 0 ? 0 : padded[2 * bin + 1]) / rateHz);
            return new Amplitudes(stepHz, values);
        }

        /** Returns the frequencies of the distinct peaks, in rising order. */
        double[] peaksHz() {
            double least = LEAST_SHARE * StatUtils.max(values);
            return IntStream.range(1, values.length - 1)
                    .filter(bin -> values[bin] > least && fallsAway(bin, -1) && fallsAway(bin, 1))
                    .mapToDouble(bin -> bin * stepHz)
                    .toArray();
        }

        private double at(double hz) {
            return values[(int) Math.round(hz / stepHz)];
        }

        private boolean fallsAway(int peak, int direction) {
            for (int bin = peak + direction;
                    bin >= 0 && bin < values.length && values[bin] <= values[peak];
                    bin += direction) {
                if (values[bin] * LEAST_PROMINENCE < values[peak]) {
                    return true;
                }
            }
            return false;
        }
    }
}
