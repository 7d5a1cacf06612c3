package org.qwatch.simulate;

import java.util.SplittableRandom;
import org.qwatch.model.waveform.Time;
import org.qwatch.numerics.Biquad;

/** One channel's background: white noise, the ocean's microseism and, in its scenario, tremor. */
final class Noise {
    private static final double MICROSEISM_COUNTS = 600;
    private static final double MICROSEISM_HZ = 0.17;
    private static final double TREMOR_COUNTS = 900;

    /** The ground's noise has spent about this long in a body beneath the station. The rest is the logger's own. */
    private static final double SECONDS_IN_BODY = 0.5;

    private static final double GROUND_SHARE = 0.8;

    private final Plan plan;
    private final SimulatedStation simulatedStation;
    private final SplittableRandom random;
    private final double phase;
    private final Biquad tremorAbove = Biquad.highPass(1.5, Seismogram.RATE_HZ);
    private final Biquad tremorBelow = Biquad.lowPass(4, Seismogram.RATE_HZ);

    private double damped;

    Noise(Plan plan, SimulatedStation simulatedStation, int component) {
        this.plan = plan;
        this.simulatedStation = simulatedStation;
        random = plan.random(8, simulatedStation.index, component);
        phase = random.nextDouble(2 * Math.PI);
    }

    double[] samples(long startUs, int count) {
        boolean tremor = plan.under(Scenario.TREMOR, startUs);
        double tremorCounts = TREMOR_COUNTS
                / Math.sqrt(1
                        + simulatedStation.point.horizontalKm(
                                simulatedStation.edifice.body().axis()));
        double white = simulatedStation.noiseCounts * (tremor ? 1.5 : 1);
        Seismometer sensor = simulatedStation.sensor(startUs);
        double microseism = MICROSEISM_COUNTS * sensor.at(MICROSEISM_HZ).abs() / sensor.countsPerMS();
        double step = 2 * Math.PI * MICROSEISM_HZ / Seismogram.RATE_HZ;
        double angle = phase + 2 * Math.PI * MICROSEISM_HZ * Time.seconds(startUs - Plan.START_US);
        double twiceCos = 2 * Math.cos(step);
        double wave = Math.sin(angle);
        double before = Math.sin(angle - step);
        // One pole at 1 / (8 t*) falls off as that t* does, between 4 and 16 Hz.
        double tstarS = SECONDS_IN_BODY * Math.max(0, simulatedStation.nearbyChange(startUs));
        double kept = Math.exp(-2 * Math.PI / (8 * tstarS * Seismogram.RATE_HZ));
        double[] samples = new double[count];
        for (int i = 0; i < count; i++) {
            double ground = white * random.nextGaussian();
            damped = kept * damped + (1 - kept) * ground;
            samples[i] = microseism * wave + ground + GROUND_SHARE * (damped - ground);
            if (tremor) {
                samples[i] += tremorBelow.next(tremorAbove.next(tremorCounts * random.nextGaussian()));
            }
            double next = twiceCos * wave - before;
            before = wave;
            wave = next;
        }
        return samples;
    }
}
