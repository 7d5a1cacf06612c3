package org.qwatch.stage.detect;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.network.ChannelEpoch;
import org.qwatch.model.onset.Detection;
import org.qwatch.model.onset.Onset;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Cut;
import org.qwatch.model.waveform.Flaws;
import org.qwatch.model.waveform.Rails;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;
import org.qwatch.model.waveform.Watermark;

/**
 * Detection on the components of one sensor. Records wait until the watermark has passed their start and are then read
 * in time order, so the order of arrival, duplicates and the size of records make no difference. The clock is the time
 * up to which every component is complete.
 */
final class Sensor implements Trigger.Listener {
    /** Waveform kept before a trigger: for noise, and for a missed P when the trigger was its S. */
    private static final double CUT_BEFORE_S = 8;

    /** When the watermark stalls, no more than this much record waits, over all components. */
    private static final long MOST_WAITING_US = 30 * Time.MINUTE;

    /** A time at which a cut is due: a trigger, or a catalogue's cue. */
    record Mark(long timeUs, boolean cue) {}

    record State(
            ChannelId id,
            long clockUs,
            List<Run> waiting,
            List<Tape.State> tapes,
            Trigger.@Nullable State trigger,
            List<Mark> marks,
            OnsetReader.State reader,
            List<LevelMeter.State> meters) {
        static State empty(ChannelId id) {
            return new State(
                    id, Time.BEGINNING, List.of(), List.of(), null, List.of(), OnsetReader.State.NONE, List.of());
        }
    }

    private final ChannelId id;
    private final Detector.Rules rules;
    private final PriorityQueue<Run> waiting = new PriorityQueue<>(Run.IN_TIME);
    private final Map<ChannelId, Tape> tapes = new TreeMap<>();
    private final Deque<Mark> marks;
    private final Deque<LevelMeter> meters = new ArrayDeque<>();
    private final OnsetReader reader;
    private @Nullable Tape vertical;
    private @Nullable Trigger trigger;
    private long clockUs;
    private long waitingUs;

    Sensor(Detector.Rules rules, State state) {
        this.rules = rules;
        id = state.id();
        clockUs = state.clockUs();
        marks = new ArrayDeque<>(state.marks());
        reader = new OnsetReader(rules.settings().threshold(), state.reader());
        state.waiting().forEach(this::hold);
        state.meters().forEach(meter -> meters.add(new LevelMeter(meter)));
        state.tapes().forEach(tape -> mount(new Tape(tape), state.trigger()));
    }

    State state() {
        return new State(
                id,
                clockUs,
                waiting.stream().sorted(Run.IN_TIME).toList(),
                tapes.values().stream().map(Tape::state).toList(),
                trigger == null ? null : trigger.state(),
                List.copyOf(marks),
                reader.state(),
                meters.stream().map(LevelMeter::state).toList());
    }

    void accept(Trace trace, List<Detection> out) {
        if (trace.endUs() > clockUs) {
            hold(Run.of(trace));
        }
        while (waitingUs > MOST_WAITING_US) {
            readNext(out);
        }
    }

    void advance(Watermark watermark, List<Detection> out) {
        while (!waiting.isEmpty() && waiting.element().startUs() < watermark.throughUs()) {
            readNext(out);
        }
        tick(watermark.throughUs(), out);
        if (watermark.idle()) {
            finishCuts(Time.END, out);
            finishLevels(Time.END, watermark.throughUs(), out);
        }
    }

    private void hold(Run run) {
        waiting.add(run);
        waitingUs += run.endUs() - run.startUs();
    }

    private void readNext(List<Detection> out) {
        Run run = waiting.remove();
        waitingUs -= run.endUs() - run.startUs();
        tick(run.startUs(), out);
        Tape tape = tapes.get(run.channel());
        if (tape == null || !tape.canTake(run)) {
            if (tape != null && tape.equals(vertical)) {
                finishCuts(Time.END, out);
            }
            tape = Tape.before(run, tape == null ? Rails.UNKNOWN : tape.rails());
            mount(tape, null);
        }
        int added = tape.append(run);
        if (tape.equals(vertical) && trigger != null) {
            int from = tape.length() - added;
            trigger.scan(tape.samples(), from, tape.length(), this);
            Cues cues = rules.cues();
            if (cues != null) {
                cues.between(tape.channel(), tape.timeUs(from), tape.timeUs(tape.length()))
                        .forEach(cue -> marks.add(new Mark(cue, true)));
            }
        }
    }

    private void mount(Tape tape, Trigger.@Nullable State triggerState) {
        tapes.put(tape.channel(), tape);
        boolean free = vertical == null || vertical.channel().equals(tape.channel());
        if (free && isVertical(tape)) {
            vertical = tape;
            trigger = new Trigger(tape.rateHz(), triggerState);
        }
    }

    /** Z is vertical. A numbered component is so if its metadata say so or, without a dip, if it is number 3. */
    private boolean isVertical(Tape tape) {
        char component = tape.channel().component();
        if (!Character.isDigit(component)) {
            return component == 'Z';
        }
        ChannelEpoch epoch = rules.network().get().epoch(tape.channel(), tape.timeUs(0));
        return (epoch == null || Double.isNaN(epoch.dipDeg())) ? component == '3' : Math.abs(epoch.dipDeg()) > 75;
    }

    private void tick(long timeUs, List<Detection> out) {
        if (timeUs <= clockUs) {
            return;
        }
        clockUs = timeUs;
        // A trigger is reported a little after its time, so the newest second may still bring one.
        long settledUs = clockUs - Time.micros(rules.settings().cutAfterS());
        finishCuts(settledUs, out);
        finishLevels(settledUs - Time.SECOND, Time.END, out);
        for (Tape tape : tapes.values()) {
            tape.forget(settledUs - Time.micros(CUT_BEFORE_S + 1));
        }
    }

    private void finishCuts(long throughUs, List<Detection> out) {
        while (vertical != null && !marks.isEmpty() && marks.element().timeUs() <= throughUs) {
            Mark mark = marks.remove();
            Cut cut = cut(vertical, mark.timeUs());
            Onset onset = mark.cue()
                    ? new Onset(
                            new Pick(vertical.channel(), Phase.P, mark.timeUs(), 1, 0, ""), Onset.Kind.FAINT, null, cut)
                    : reader.read(cut, mark.timeUs());
            float[] samples = cut.vertical().samples();
            int at = cut.index(mark.timeUs());
            if (onset != null) {
                // Whatever clips begins with a clear onset, whose cut also covers the faint ones in its coda.
                Cut railed = mark.cue() || onset.kind() == Onset.Kind.CLEAR ? withRails(cut) : cut;
                out.add(new Onset(onset.pick(), onset.kind(), onset.sPick(), railed));
                if (railed.vertical().rails().touches(samples, at, at + cut.count(5))) {
                    meter(mark.timeUs()).addClipped();
                }
            } else if (Flaws.hasSpike(samples, at, at + cut.count(0.5))) {
                meter(mark.timeUs()).addSpike();
            }
        }
    }

    private Cut withRails(Cut cut) {
        UnaryOperator<Cut.Component> learn =
                component -> requireNonNull(tapes.get(component.channel())).learn(component);
        return new Cut(
                cut.startUs(),
                cut.rateHz(),
                learn.apply(cut.vertical()),
                cut.horizontals().stream().map(learn).toList());
    }

    private Cut cut(Tape tape, long timeUs) {
        long startUs = tape.timeUs(tape.index(timeUs - Time.micros(CUT_BEFORE_S)));
        int count = (int) ((CUT_BEFORE_S + rules.settings().cutAfterS()) * tape.rateHz()) - 1;
        List<Cut.Component> horizontals = new ArrayList<>();
        for (Tape other : tapes.values()) {
            long at = other.index(timeUs);
            boolean recording = at >= 0 && at < other.length();
            if (!other.equals(tape) && recording && Math.abs(other.rateHz() / tape.rateHz() - 1) < 1e-3) {
                horizontals.add(other.cut(startUs, count));
            }
        }
        return new Cut(
                startUs, tape.rateHz(), tape.cut(startUs, count), horizontals.size() == 2 ? horizontals : List.of());
    }

    private void finishLevels(long throughUs, long dataEndUs, List<Detection> out) {
        while (vertical != null && !meters.isEmpty() && meters.element().endUs() <= throughUs) {
            LevelMeter meter = meters.remove();
            out.add(meter.level(vertical.channel(), Math.min(meter.endUs(), dataEndUs), rules.amplitudes()));
        }
    }

    private LevelMeter meter(long timeUs) {
        if (meters.isEmpty() || timeUs >= meters.getLast().endUs()) {
            meters.add(new LevelMeter(Time.floor(timeUs, LevelMeter.INTERVAL_US) + LevelMeter.INTERVAL_US));
        }
        return timeUs < meters.getFirst().endUs() ? meters.getFirst() : meters.getLast();
    }

    @Override
    public void rise(int index) {
        if (rules.cues() == null) {
            marks.add(new Mark(requireNonNull(vertical).timeUs(index), false));
        }
    }

    @Override
    public void block(int index, double seconds, double amplitude, double power) {
        Tape tape = requireNonNull(vertical);
        if (meter(tape.timeUs(index)).add(seconds, amplitude, power) && rules.amplitudes()) {
            meters.getLast().addRatio(tape, index);
        }
    }

    @Override
    public void flat(int index, double seconds) {
        meter(requireNonNull(vertical).timeUs(index)).addFlat(seconds);
    }
}
