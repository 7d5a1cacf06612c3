package org.qwatch.stage.change;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.measurement.MeasuredEvent;
import org.qwatch.model.network.Network;
import org.qwatch.model.status.Failure;
import org.qwatch.model.status.Snapshot;
import org.qwatch.model.waveform.Time;
import org.qwatch.stage.measure.MeasureSettings;

/**
 * Turns measured events into snapshots: one at every step of data time, and one at once when an event changes the state of
 * a zone or of the scan. It is a function of the measured events in sequence, so it can be rebuilt from them under other
 * settings. {@link ChangeModel} states the model.
 */
public final class Monitor {
    /** The most events that are taken again to undo one that failed. */
    private static final int EVENTS_PER_CHECKPOINT = 20;

    /** What the monitor works with. {@code measure} gives the frequencies and how t* acts on them. */
    public record Rules(Volcano volcano, Supplier<Network> network, MeasureSettings measure, MonitorSettings settings) {
        List<Point> stations() {
            return network.get().stations().stream()
                    .map(station -> volcano.frame().point(station.location()))
                    .toList();
        }
    }

    private final Rules rules;
    private final Map<Long, MeasuredEvent> early = new TreeMap<>();
    private final Failure.Pending failures = new Failure.Pending();
    private final List<MeasuredEvent> sinceCheckpoint = new ArrayList<>();
    private ChangeState checkpoint;
    private Stepper stepper;
    private long sequence;

    public Monitor(Rules rules, @Nullable ChangeState saved) {
        this.rules = rules;
        ChangeState state = saved != null ? saved : ChangeState.empty();
        sequence = state.sequence();
        state.early().forEach(measuredEvent -> early.put(measuredEvent.sequence(), measuredEvent));
        stepper = new Stepper(rules, state);
        checkpoint = state();
    }

    public ChangeState state() {
        return stepper.state(sequence, List.copyOf(early.values()));
    }

    /** Takes measured events in any order, and returns the snapshots that they complete. */
    public List<Snapshot> accept(MeasuredEvent measuredEvent) {
        List<Snapshot> snapshots = new ArrayList<>();
        if (measuredEvent.sequence() >= sequence) {
            early.put(measuredEvent.sequence(), measuredEvent);
        }
        for (MeasuredEvent next = early.remove(sequence); next != null; next = early.remove(sequence)) {
            sequence++;
            takeOrSetAside(next, snapshots);
        }
        return snapshots;
    }

    /** Returns what has been set aside since the last call. */
    public List<Failure> takeFailures() {
        return failures.take();
    }

    private void takeOrSetAside(MeasuredEvent event, List<Snapshot> snapshots) {
        long timeUs = event.progress().throughUs();
        MeasuredEvent timeAlone = new MeasuredEvent(event.sequence(), event.progress(), List.of(), List.of(), null);
        if (!takeOrUndo(event, "the event at ", snapshots) && !takeOrUndo(timeAlone, "the steps up to ", snapshots)) {
            stepper.skipSteps(timeUs);
            checkpoint = state();
        }
        if (sinceCheckpoint.size() >= EVENTS_PER_CHECKPOINT) {
            checkpoint = state();
            sinceCheckpoint.clear();
        }
    }

    /** A model that is half updated would give wrong numbers, so a failure leaves no trace in it. */
    private boolean takeOrUndo(MeasuredEvent event, String what, List<Snapshot> snapshots) {
        List<Snapshot> made = new ArrayList<>();
        try {
            stepper.take(event, made);
        } catch (RuntimeException e) {
            failures.add(what + Time.iso(event.progress().throughUs()), e);
            undo();
            return false;
        }
        sinceCheckpoint.add(event);
        snapshots.addAll(made);
        return true;
    }

    private void undo() {
        stepper = new Stepper(rules, checkpoint);
        sinceCheckpoint.forEach(earlier -> stepper.take(earlier, new ArrayList<>()));
        sinceCheckpoint.clear();
        checkpoint = state();
    }
}
