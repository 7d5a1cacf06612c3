package org.qwatch.validation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;
import org.qwatch.numerics.Fourier;

/** Puts attenuation into real records, through a causal operator. */
final class Lossy {
    private static final int TAPS = 256;

    private Lossy() {}

    /** Takes records in order of start, and the t* in seconds to add to a channel at a time. */
    static List<Trace> of(List<Trace> traces, ToDoubleBiFunction<ChannelId, Long> tstarS) {
        Map<ChannelId, Trace> previous = new HashMap<>();
        Map<ChannelId, double[]> tails = new HashMap<>();
        List<Trace> changed = new ArrayList<>();
        for (Trace trace : traces) {
            int count = trace.samples().length;
            Trace before = previous.put(trace.channel(), trace);
            double[] all = new double[TAPS + count];
            if (before != null && Math.abs(trace.startUs() - before.endUs()) < Time.SECOND / 10) {
                System.arraycopy(tails.get(trace.channel()), 0, all, 0, TAPS);
            } else {
                Arrays.fill(all, 0, TAPS, trace.samples()[0]);
            }
            System.arraycopy(trace.samples(), 0, all, TAPS, count);
            tails.put(trace.channel(), Arrays.copyOfRange(all, count, TAPS + count));
            double added = tstarS.applyAsDouble(trace.channel(), trace.startUs());
            changed.add(added > 0 ? filtered(trace, all, operator(added, trace.rateHz())) : trace);
        }
        return changed;
    }

    private static Trace filtered(Trace trace, double[] all, double[] operator) {
        double[] samples = new double[trace.samples().length];
        for (int tap = 0; tap < TAPS; tap++) {
            for (int i = 0; i < samples.length; i++) {
                samples[i] += operator[tap] * all[TAPS + i - tap];
            }
        }
        Arrays.setAll(samples, i -> Math.rint(samples[i]));
        return new Trace(trace.channel(), trace.startUs(), trace.rateHz(), samples);
    }

    private static double[] operator(double tstarS, double rateHz) {
        double[] operator = new double[TAPS];
        double[] logGain = IntStream.rangeClosed(0, TAPS / 2)
                .mapToDouble(bin -> -Math.PI * bin * rateHz / TAPS * tstarS)
                .toArray();
        double[] phase = Fourier.minimumPhase(logGain);
        for (int bin = 0; bin < TAPS / 2; bin++) {
            operator[2 * bin] = Math.exp(logGain[bin]) * Math.cos(phase[bin]);
            operator[2 * bin + 1] = Math.exp(logGain[bin]) * Math.sin(phase[bin]);
        }
        operator[1] = Math.exp(logGain[TAPS / 2]);
        Fourier.inverse(operator);
        return operator;
    }
}
