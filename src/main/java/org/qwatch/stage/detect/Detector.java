package org.qwatch.stage.detect;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.network.ChannelNames;
import org.qwatch.model.network.Network;
import org.qwatch.model.onset.Detection;
import org.qwatch.model.onset.Progress;
import org.qwatch.model.status.Failure;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;
import org.qwatch.model.waveform.Watermark;

/**
 * Detects onsets at a share of the stations. After a watermark at time T it has sent every onset and level earlier than
 * T less {@link #lagUs}, and then says so with a {@link Progress}.
 */
public final class Detector {
    /** Below this rate there is no band to measure in. */
    private static final double LEAST_RATE_HZ = 19;

    private static final double MOST_RATE_HZ = 2000;

    /** What all sensors share. {@code amplitudes} switches RSAM and DSAR on; cues, if given, replace the trigger. */
    public record Rules(
            DetectSettings settings,
            Supplier<Network> network,
            boolean amplitudes,
            @Nullable CatalogArrivals catalogArrivals) {}

    /** The state of a detector. */
    public record State(List<Sensor.State> sensors) {}

    private final Rules rules;
    private final Map<ChannelId, Sensor> sensors = new TreeMap<>();
    private final Failure.Pending failures = new Failure.Pending();

    public Detector(Rules rules, @Nullable State state) {
        this.rules = rules;
        if (state != null) {
            state.sensors().forEach(sensor -> sensors.put(sensor.id(), new Sensor(rules, sensor)));
        }
    }

    /** Returns how far the onsets trail the watermark, as each waits for the rest of its cut. */
    public static long lagUs(DetectSettings settings) {
        return Time.micros(settings.cutAfterS() + OnsetReader.LOOK_BACK_S + 1);
    }

    /** Whether a channel is one that the detector reads. */
    public static boolean reads(ChannelId channel, double rateHz) {
        return channel.isSeismic() && rateHz >= LEAST_RATE_HZ && rateHz <= MOST_RATE_HZ;
    }

    public List<Detection> accept(Trace trace) {
        List<Detection> out = new ArrayList<>();
        ChannelId id = trace.channel().sensor();
        try {
            ChannelNames.Match match =
                    rules.network().get().names().match(trace.channel(), trace.startUs(), trace.rateHz());
            id = match.channel().sensor();
            if (match.rivals().isEmpty() && reads(match.channel(), trace.rateHz()) && trace.samples().length > 0) {
                sensors.computeIfAbsent(id, fresh -> new Sensor(rules, Sensor.State.empty(fresh)))
                        .accept(PendingRecord.of(trace, match), out);
            }
        } catch (RuntimeException e) {
            setAside(id, trace.endUs(), e);
        }
        return out;
    }

    public List<Detection> accept(Watermark watermark) {
        List<Detection> out = new ArrayList<>();
        for (Map.Entry<ChannelId, Sensor> sensor : new TreeMap<>(sensors).entrySet()) {
            try {
                sensor.getValue().advance(watermark, out);
            } catch (RuntimeException e) {
                setAside(sensor.getKey(), watermark.throughUs(), e);
            }
        }
        out.add(new Progress(watermark));
        return out;
    }

    /** The cause may lie anywhere in what the sensor holds, so it starts afresh, as after a gap. */
    private void setAside(ChannelId sensor, long timeUs, RuntimeException cause) {
        sensors.remove(sensor);
        failures.add("the samples held of " + sensor + " at " + Time.iso(timeUs), cause);
    }

    /** Returns what has been set aside since the last call. */
    public List<Failure> takeFailures() {
        return failures.take();
    }

    public State state() {
        return new State(sensors.values().stream().map(Sensor::state).toList());
    }
}
