package org.qwatch.live;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.qwatch.model.earth.LayeredModel;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.VelocityModel;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;
import org.qwatch.simulate.Plan;
import org.qwatch.simulate.SierraNegra;

/** A swarm that is cheap enough to make for thousands of channels: each wave is a burst of noise that fades with distance. */
final class Pulses {
    private static final VelocityModel VELOCITY =
            new LayeredModel(SierraNegra.VELOCITY, LayeredModel.Interpolation.LAYERS);
    private static final double DECAY_S = 0.4;

    private record Source(double originS, Point place, double counts) {}

    private final List<Source> sources;
    private final Random random;

    Pulses(int perDay, double seconds, Random random) {
        this.random = random;
        sources = Stream.generate(() -> new Source(
                        seconds * random.nextDouble(),
                        new Point(random.nextGaussian(), random.nextGaussian(), 2 + 2 * random.nextDouble()),
                        2000 * Math.exp(random.nextExponential())))
                .limit((long) (perDay * seconds / 86_400))
                .toList();
    }

    Trace addTo(Point station, Trace trace) {
        double startS = Time.seconds(trace.startUs() - Plan.START_US);
        boolean vertical = trace.channel().component() == 'Z';
        for (Source source : sources) {
            if (startS > source.originS() - 5 && startS < source.originS() + 10) {
                double km = source.place().distanceKm(station);
                for (Phase phase : Phase.values()) {
                    double arrivalS = source.originS()
                            + VELOCITY.ray(phase, source.place(), station).seconds()
                            - startS;
                    double counts = source.counts()
                            / (km * km)
                            * (phase == Phase.P ? (vertical ? 1 : 0.3) : (vertical ? 1 : 3));
                    int end = (int) Math.min(trace.samples().length, (arrivalS + 6 * DECAY_S) * trace.rateHz());
                    for (int i = (int) Math.max(0, Math.ceil(arrivalS * trace.rateHz())); i < end; i++) {
                        trace.samples()[i] += Math.rint(
                                counts * Math.exp((arrivalS - i / trace.rateHz()) / DECAY_S) * random.nextGaussian());
                    }
                }
            }
        }
        return trace;
    }
}
