package org.qwatch.stage.measure;

import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.network.ChannelEpoch;
import org.qwatch.model.network.Response;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.numerics.Band;

/**
 * What lies between ground velocity and the samples that are tapered: the instrument and the high-pass that removes the
 * microseism. Both go into the model, since undoing them on the record would bias a short window. Without a response
 * the sensor is taken as flat to velocity, or to acceleration if its code says so.
 *
 * @param id names the channel, rate and response, so that any change in them starts a new baseline
 * @param atWholeHz the response at 0, 1, 2 ... Hz
 * @param atPulseBins the response at the bins of {@link Pulse}
 */
record Instrument(String id, boolean calibrated, Complex[] atWholeHz, double[] logGain, Complex[] atPulseBins) {
    static final Band HIGH_PASS = Band.above(1);

    static Instrument of(
            ChannelId channel,
            @Nullable ChannelEpoch epoch,
            @Nullable Response response,
            double rateHz,
            MeasureSettings settings) {
        DoubleFunction<Complex> at = hz -> {
            if (hz == 0) {
                return Complex.ZERO;
            }
            Complex flat = channel.isAccelerometer() ? new Complex(0, 2 * Math.PI * hz) : Complex.ONE;
            return HIGH_PASS.response(hz, rateHz).multiply(response == null ? flat : response.at(hz));
        };
        Complex[] whole = IntStream.rangeClosed(0, topHz(rateHz, settings))
                .mapToObj(at::apply)
                .toArray(Complex[]::new);
        int length = Pulse.length(rateHz, settings);
        Complex[] bins = IntStream.range(0, length / 2)
                .mapToObj(bin -> at.apply(bin * rateHz / length))
                .toArray(Complex[]::new);
        String id = String.format(Locale.ROOT, "%s %.1f Hz", channel, rateHz);
        if (epoch != null && epoch.startUs() != Time.BEGINNING) {
            id += " from " + Time.iso(epoch.startUs());
        }
        if (response != null) {
            id += String.format(
                    Locale.ROOT,
                    " gain %.3g %.3g",
                    response.at(2).abs(),
                    response.at(0.3 * rateHz).abs());
        }
        return new Instrument(
                id,
                response != null,
                whole,
                Stream.of(whole).mapToDouble(gain -> Math.log(gain.abs())).toArray(),
                bins);
    }

    /** Returns the highest frequency that is measured. Above 0.7 Nyquist the anti-alias filter takes over. */
    static int topHz(double rateHz, MeasureSettings settings) {
        return Math.min(settings.highHz(), (int) ((settings.fixedBand() ? 0.45 : 0.35) * rateHz + 1e-6));
    }
}
