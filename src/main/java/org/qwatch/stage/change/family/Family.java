package org.qwatch.stage.change.family;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.LocalFrame;
import org.qwatch.model.earth.Location;
import org.qwatch.model.event.Event;
import org.qwatch.model.measurement.Snippet;
import org.qwatch.model.status.Repeating;
import org.qwatch.numerics.Thinning;
import org.qwatch.stage.change.family.FamiliesState.FamilyState;

/** Earthquakes with like waveforms, or a single one that may begin a family: a {@link Stack} for each station. */
final class Family {
    /** An event is compared at its nearest stations that the family has, and needs at least two. */
    private static final int COMPARED = 4;

    /** Below this at the nearest two, the others are not tried. */
    private static final double HOPELESS = 0.5;

    private static final int MOST_STACKS = 16;
    private static final int LIKENESSES = 12;

    private final Map<String, Stack> stacks = new LinkedHashMap<>();
    private final List<Repeating.Likeness> likenesses;
    private Repeating.Family summary;
    private int located;
    private long lastEvent;

    Family(FamilyState state) {
        summary = state.summary();
        located = state.located();
        lastEvent = state.lastEvent();
        likenesses = new ArrayList<>(state.likenesses());
        state.stacks().forEach(stack -> stacks.put(stack.station(), new Stack(stack)));
    }

    Family(Event first, boolean resonant) {
        this(new FamilyState(
                new Repeating.Family(first.id(), first.originUs(), first.originUs(), 0, first.location(), resonant),
                0,
                0,
                List.of(),
                List.of()));
    }

    FamilyState state() {
        return new FamilyState(
                summary,
                located,
                lastEvent,
                stacks.values().stream().map(Stack::state).toList(),
                List.copyOf(likenesses));
    }

    Repeating.Family summary() {
        return summary;
    }

    /** That of its first stack, which no other family has. */
    int number() {
        return stacks.values().iterator().next().id;
    }

    boolean isLocated() {
        return located > 0;
    }

    /** A family is worth keeping for its size, and less the longer it has been silent. */
    double worth(long event) {
        return Math.sqrt(summary.events()) / (event - lastEvent + 1);
    }

    /** Returns the stack that an arrival can be compared with. */
    @Nullable
    Stack stack(Families.Arrival arrival) {
        Stack stack = stacks.get(arrival.station());
        return stack != null && stack.sensor.equals(arrival.sensor()) ? stack : null;
    }

    /** Returns an event's mean correlation with the stacks. */
    double likeness(List<Families.Arrival> arrivals) {
        double sum = 0;
        int count = 0;
        for (int i = 0; i < arrivals.size() && count < COMPARED && (count != 2 || sum >= 2 * HOPELESS); i++) {
            Stack stack = stack(arrivals.get(i));
            if (stack != null) {
                sum += stack.correlogram().with(arrivals.get(i).correlogram()).correlation();
                count++;
            }
        }
        return count < 2 ? 0 : sum / count;
    }

    /** Counts an event in, and begins a stack at each of its sensors that has none. */
    void join(Event event, long number, List<Families.Arrival> arrivals, LocalFrame frame, IntSupplier ids) {
        Location place = event.quality() != Event.Quality.GOOD
                ? summary.location()
                : frame.location(
                        frame.point(summary.location()).toward(frame.point(event.location()), 1.0 / ++located));
        summary = new Repeating.Family(
                summary.id(), summary.firstUs(), event.originUs(), summary.events() + 1, place, summary.resonant());
        lastEvent = number;
        for (Families.Arrival arrival : arrivals) {
            if (stack(arrival) == null && (stacks.size() < MOST_STACKS || stacks.containsKey(arrival.station()))) {
                Stack stack = new Stack(ids.getAsInt(), arrival);
                stacks.put(stack.station, stack);
                show(stack, event.originUs(), stack.waveform(), Repeating.Change.UNKNOWN, Repeating.Change.UNKNOWN);
            }
        }
    }

    /** Keeps an event for the portrait, if the stack is the family's first. */
    void show(Stack stack, long originUs, double[] aligned, Repeating.Change longS, Repeating.Change dvOverV) {
        if (stack.station.equals(firstStation())) {
            double peak = Arrays.stream(aligned).map(Math::abs).max().orElse(1);
            byte[] scaled = new byte[Math.min(aligned.length, Snippet.LENGTH * 3 / 4)];
            for (int i = 0; i < scaled.length; i++) {
                scaled[i] = (byte) Math.rint(Byte.MAX_VALUE * aligned[i] / peak);
            }
            likenesses.add(new Repeating.Likeness(originUs, scaled, longS, dvOverV));
            if (likenesses.size() > LIKENESSES) {
                likenesses.remove(Thinning.mostCrowded(
                        likenesses.size(), i -> likenesses.get(i).originUs()));
            }
        }
    }

    Repeating.Portrait portrait() {
        return new Repeating.Portrait(summary.id(), firstStation(), List.copyOf(likenesses));
    }

    private String firstStation() {
        return stacks.keySet().iterator().next();
    }
}
