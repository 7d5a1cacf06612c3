package org.qwatch.stage.detect;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
import org.qwatch.model.waveform.ClipLevels;
import org.qwatch.model.waveform.Cut;
import org.qwatch.model.waveform.Flaws;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Watermark;

/**
 * Detection on the components of one sensor. Records wait until the watermark has passed their start and are then read
 * in time order, so the order of arrival, duplicates and the size of records make no difference. The clock is the time
 * up to which every component is complete.
 */
public final class Sensor implements StaLtaTrigger.Listener {
    /** Waveform kept before a trigger: for noise, and for a missed P when the trigger was its S. */
    private static final double CUT_BEFORE_S = 8;

    /** When the watermark stalls, no more than this much record waits, over all components. */
    private static final long MOST_WAITING_US = 30 * Time.MINUTE;

    private static final long HORIZONTAL_DELAY_US = Time.SECOND / 5;

    /** A time at which the record is to be read, and why. */
    public record Mark(long timeUs, Cause cause) {
        private static final Comparator<Mark> IN_TIME =
                Comparator.comparingLong(Mark::timeUs).thenComparing(Mark::cause);
    }

    /** Which trigger made a mark, or that a catalogue did. */
    public enum Cause {
        VERTICAL,
        CATALOGUE,
        HORIZONTAL,
        SWELL
    }

    /** The state of a component's {@link BandTrigger}. */
    public record ComponentTrigger(ChannelId channel, BandTrigger.State state) {}

    public record State(
            ChannelId id,
            long clockUs,
            List<PendingRecord> waiting,
            List<ChannelBuffer.State> buffers,
            StaLtaTrigger.@Nullable State trigger,
            List<Mark> marks,
            OnsetReader.State reader,
            List<LevelMeter.State> meters,
            List<ComponentTrigger> bandTriggers) {
        static State empty(ChannelId id) {
            return new State(
                    id,
                    Time.BEGINNING,
                    List.of(),
                    List.of(),
                    null,
                    List.of(),
                    OnsetReader.State.NONE,
                    List.of(),
                    List.of());
        }
    }

    private final ChannelId id;
    private final Detector.Rules rules;
    private final PriorityQueue<PendingRecord> waiting = new PriorityQueue<>(PendingRecord.IN_TIME);
    private final Map<ChannelId, ChannelBuffer> buffers = new TreeMap<>();
    private final Map<ChannelId, BandTrigger> bandTriggers = new TreeMap<>();
    private final PriorityQueue<Mark> marks = new PriorityQueue<>(Mark.IN_TIME);
    private final Deque<LevelMeter> meters = new ArrayDeque<>();
    private final OnsetReader reader;
    private @Nullable ChannelBuffer vertical;
    private @Nullable StaLtaTrigger trigger;
    private long clockUs;
    private long waitingUs;

    Sensor(Detector.Rules rules, State state) {
        this.rules = rules;
        id = state.id();
        clockUs = state.clockUs();
        marks.addAll(state.marks());
        reader = new OnsetReader(rules.settings().threshold(), state.reader());
        state.waiting().forEach(this::hold);
        state.meters().forEach(meter -> meters.add(new LevelMeter(meter)));
        state.buffers().forEach(buffer -> mount(new ChannelBuffer(buffer), state.trigger()));
        for (ComponentTrigger saved : state.bandTriggers()) {
            bandTriggers.put(saved.channel(), bandTrigger(requireNonNull(buffers.get(saved.channel())), saved.state()));
        }
    }

    State state() {
        return new State(
                id,
                clockUs,
                waiting.stream().sorted(PendingRecord.IN_TIME).toList(),
                buffers.values().stream().map(ChannelBuffer::state).toList(),
                trigger == null ? null : trigger.state(),
                marks.stream().sorted(Mark.IN_TIME).toList(),
                reader.state(),
                meters.stream().map(LevelMeter::state).toList(),
                bandTriggers.entrySet().stream()
                        .map(entry -> new ComponentTrigger(
                                entry.getKey(), entry.getValue().state()))
                        .toList());
    }

    void accept(PendingRecord record, List<Detection> out) {
        if (record.endUs() > clockUs) {
            hold(record);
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

    private void hold(PendingRecord run) {
        waiting.add(run);
        waitingUs += run.endUs() - run.startUs();
    }

    private void readNext(List<Detection> out) {
        PendingRecord run = waiting.remove();
        waitingUs -= run.endUs() - run.startUs();
        tick(run.startUs(), out);
        ChannelBuffer buffer = buffers.get(run.channel());
        if (buffer != null && buffer.outranks(run)) {
            // What is left competes again, with the better channel's next record.
            Optional.ofNullable(run.after(buffer.dueUs())).ifPresent(this::hold);
            return;
        }
        if (buffer == null || !buffer.canTake(run)) {
            if (buffer != null && buffer.equals(vertical)) {
                finishCuts(Time.END, out);
            }
            buffer = ChannelBuffer.before(run, buffer == null ? ClipLevels.UNKNOWN : buffer.clipLevels());
            mount(buffer, null);
        } else if (buffer.giveWayTo(run)) {
            if (buffer.equals(vertical)) {
                marks.removeIf(mark -> mark.timeUs() >= run.startUs());
            }
            mount(buffer, null);
        }
        int added = buffer.append(run);
        scan(buffer, buffer.length() - added);
    }

    private void scan(ChannelBuffer buffer, int from) {
        boolean upright = buffer.equals(vertical);
        if (upright) {
            requireNonNull(trigger).scan(buffer.samples(), from, buffer.length(), this);
        }
        CatalogArrivals catalogArrivals = rules.catalogArrivals();
        if (catalogArrivals == null) {
            // A swell began before its trigger could tell. A horizontal waits, so that the vertical's word comes first.
            long shiftUs = upright ? -Time.micros(BandTrigger.Tuning.SWELL.shortS()) : HORIZONTAL_DELAY_US;
            Cause cause = upright ? Cause.SWELL : Cause.HORIZONTAL;
            bandTriggers
                    .computeIfAbsent(buffer.channel(), channel -> bandTrigger(buffer, null))
                    .scan(
                            buffer.samples(),
                            from,
                            buffer.length(),
                            at -> marks.add(new Mark(buffer.timeUs(at) + shiftUs, cause)));
        } else if (upright) {
            catalogArrivals
                    .between(buffer.channel(), buffer.timeUs(from), buffer.timeUs(buffer.length()))
                    .forEach(cue -> marks.add(new Mark(cue, Cause.CATALOGUE)));
        }
    }

    private BandTrigger bandTrigger(ChannelBuffer buffer, BandTrigger.@Nullable State state) {
        return new BandTrigger(
                buffer.equals(vertical) ? BandTrigger.Tuning.SWELL : BandTrigger.Tuning.HORIZONTAL,
                buffer.rateHz(),
                state);
    }

    private void mount(ChannelBuffer buffer, StaLtaTrigger.@Nullable State triggerState) {
        buffers.put(buffer.channel(), buffer);
        bandTriggers.remove(buffer.channel());
        boolean free = vertical == null
                || vertical.channel().equals(buffer.channel())
                || buffer.channel().component() == 'Z';
        if (free && isVertical(buffer)) {
            if (vertical != null) {
                bandTriggers.remove(vertical.channel());
            }
            vertical = buffer;
            trigger = new StaLtaTrigger(buffer.rateHz(), triggerState);
        }
    }

    /** Z is vertical. Without one, a numbered component is so if its metadata say so or, without a dip, if it is number 3. */
    private boolean isVertical(ChannelBuffer buffer) {
        char component = buffer.channel().component();
        if (!Character.isDigit(component)) {
            return component == 'Z';
        }
        ChannelEpoch epoch = rules.network().get().epoch(buffer.channel(), buffer.timeUs(0));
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
        for (ChannelBuffer buffer : buffers.values()) {
            buffer.forget(settledUs - Time.micros(CUT_BEFORE_S + 1));
        }
    }

    private void finishCuts(long throughUs, List<Detection> out) {
        while (!marks.isEmpty() && marks.element().timeUs() <= throughUs) {
            Mark mark = marks.remove();
            if (vertical == null) {
                continue;
            }
            if (mark.cause() == Cause.SWELL) {
                Optional.ofNullable(OnsetReader.readSwell(vertical, mark.timeUs()))
                        .ifPresent(out::add);
            } else if (mark.cause() != Cause.HORIZONTAL) {
                readVertical(mark, cut(vertical, mark.timeUs()), out);
            } else if (reader.mayBeNewS(mark.timeUs())) {
                Onset s = reader.readS(cut(vertical, mark.timeUs()), mark.timeUs());
                if (s != null) {
                    out.add(new Onset(s.pick(), s.kind(), null, withClipLevels(s.cut())));
                }
            }
        }
    }

    private void readVertical(Mark mark, Cut cut, List<Detection> out) {
        boolean cue = mark.cause() == Cause.CATALOGUE;
        Onset onset = cue
                ? new Onset(
                        new Pick(cut.vertical().channel(), Phase.P, mark.timeUs(), 1, 0, ""),
                        Onset.Kind.FAINT,
                        null,
                        cut)
                : reader.read(cut, mark.timeUs());
        float[] samples = cut.vertical().samples();
        int at = cut.index(mark.timeUs());
        if (onset != null) {
            // Whatever clips begins with a clear onset, whose cut also covers the faint ones in its coda.
            Cut judged = cue || onset.kind() == Onset.Kind.CLEAR ? withClipLevels(cut) : cut;
            out.add(new Onset(onset.pick(), onset.kind(), onset.sPick(), judged));
            if (judged.vertical().clipLevels().touches(samples, at, at + cut.count(5))) {
                meter(mark.timeUs()).addClipped();
            }
        } else if (Flaws.hasSpike(samples, at, at + cut.count(0.5))) {
            meter(mark.timeUs()).addSpike();
        }
    }

    private Cut withClipLevels(Cut cut) {
        UnaryOperator<Cut.Component> learn =
                component -> requireNonNull(buffers.get(component.channel())).learn(component);
        return new Cut(
                cut.startUs(),
                cut.rateHz(),
                learn.apply(cut.vertical()),
                cut.horizontals().stream().map(learn).toList());
    }

    private Cut cut(ChannelBuffer buffer, long timeUs) {
        long startUs = buffer.timeUs(buffer.index(timeUs - Time.micros(CUT_BEFORE_S)));
        int count = (int) ((CUT_BEFORE_S + rules.settings().cutAfterS()) * buffer.rateHz()) - 1;
        List<Cut.Component> horizontals = new ArrayList<>();
        for (ChannelBuffer other : buffers.values()) {
            long at = other.index(timeUs);
            boolean recording = at >= 0 && at < other.length();
            if (!other.equals(buffer) && recording && Math.abs(other.rateHz() / buffer.rateHz() - 1) < 1e-3) {
                horizontals.add(other.cut(startUs, count));
            }
        }
        return new Cut(
                startUs,
                buffer.rateHz(),
                buffer.cut(startUs, count),
                horizontals.size() == 2 ? horizontals : List.of());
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
        if (rules.catalogArrivals() == null) {
            marks.add(new Mark(requireNonNull(vertical).timeUs(index), Cause.VERTICAL));
        }
    }

    @Override
    public void block(int index, double seconds, double amplitude, double power) {
        ChannelBuffer buffer = requireNonNull(vertical);
        if (meter(buffer.timeUs(index)).add(seconds, amplitude, power) && rules.amplitudes()) {
            meters.getLast().addRatio(buffer, index);
        }
    }

    @Override
    public void flat(int index, double seconds) {
        meter(requireNonNull(vertical).timeUs(index)).addFlat(seconds);
    }
}
