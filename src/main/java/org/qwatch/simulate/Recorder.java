package org.qwatch.simulate;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.stream.IntStream;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;
import org.qwatch.numerics.Stats;

/** Makes the network's records as they are asked for, ten seconds of every channel at a time. */
final class Recorder implements Iterator<Trace> {
    private static final long CHUNK_US = 10 * Time.SECOND;
    private static final int CHUNK = (int) (10 * Seismogram.RATE_HZ);

    /** Unless recording is continuous, it covers at least this long before and after each origin. */
    private static final long BEFORE_US = 8 * Time.SECOND;

    private static final long AFTER_US = 20 * Time.SECOND;
    private static final double FULL_SCALE = (1 << 23) - 1;

    /** An earthquake's waves at every post, from the second before its origin. */
    private record Waves(long startUs, List<double[][]> simulatedStations) {}

    private final Plan plan;
    private final List<SimulatedStation> simulatedStations;
    private final List<List<Noise>> noise;
    private final Deque<Quake> coming;
    private final List<Waves> passing = new ArrayList<>();
    private final Deque<Trace> ready = new ArrayDeque<>();
    private long nowUs = Plan.START_US;

    /** The first chunk is always recorded, so that the data begin when the plan does. */
    private long untilUs = Plan.START_US + CHUNK_US;

    Recorder(Plan plan, List<SimulatedStation> simulatedStations, List<Quake> quakes) {
        this.plan = plan;
        this.simulatedStations = simulatedStations;
        coming = new ArrayDeque<>(quakes);
        noise = simulatedStations.stream()
                .map(simulatedStation -> IntStream.range(
                                0, simulatedStation.channels().size())
                        .mapToObj(component -> new Noise(plan, simulatedStation, component))
                        .toList())
                .toList();
    }

    @Override
    public boolean hasNext() {
        return !ready.isEmpty()
                || !coming.isEmpty()
                || nowUs < (plan.continuous() ? plan.timeUs(plan.days()) : untilUs);
    }

    @Override
    public Trace next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        if (ready.isEmpty()) {
            recordChunk();
        }
        return ready.remove();
    }

    private void recordChunk() {
        if (!plan.continuous() && nowUs >= untilUs) {
            nowUs = Math.max(nowUs, Time.floor(coming.element().originUs() - BEFORE_US, CHUNK_US));
        }
        while (!coming.isEmpty() && coming.element().originUs() - BEFORE_US < nowUs + CHUNK_US) {
            Quake quake = coming.remove();
            long startUs = Time.floor(quake.originUs(), Time.SECOND) - Time.SECOND;
            passing.add(new Waves(
                    startUs,
                    simulatedStations.stream()
                            .map(simulatedStation -> Seismogram.of(plan, quake, simulatedStation, startUs))
                            .toList()));
            untilUs = quake.originUs() + AFTER_US;
        }
        passing.removeIf(waves -> Time.seconds(nowUs - waves.startUs()) * Seismogram.RATE_HZ >= Seismogram.LENGTH);
        for (SimulatedStation simulatedStation : simulatedStations) {
            List<ChannelId> channels = simulatedStation.records(nowUs) ? simulatedStation.channels() : List.of();
            for (int component = 0; component < channels.size(); component++) {
                ready.add(new Trace(
                        channels.get(component), nowUs, Seismogram.RATE_HZ, samples(simulatedStation, component)));
            }
        }
        nowUs += CHUNK_US;
    }

    private double[] samples(SimulatedStation simulatedStation, int component) {
        double[] samples = noise.get(simulatedStation.index).get(component).samples(nowUs, CHUNK);
        for (Waves waves : passing) {
            double[] wave = waves.simulatedStations().get(simulatedStation.index)[component];
            int offset = (int) Math.round(Time.seconds(nowUs - waves.startUs()) * Seismogram.RATE_HZ);
            for (int i = Math.max(0, -offset); i < Math.min(CHUNK, wave.length - offset); i++) {
                samples[i] += wave[offset + i];
            }
        }
        Arrays.setAll(samples, i -> Stats.clamp(Math.rint(samples[i]), -FULL_SCALE, FULL_SCALE));
        return samples;
    }
}
