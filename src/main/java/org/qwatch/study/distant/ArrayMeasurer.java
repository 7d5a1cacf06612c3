package org.qwatch.study.distant;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.text.InputException;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.event.Event;
import org.qwatch.model.network.Network;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;
import org.qwatch.numerics.Band;
import org.qwatch.numerics.Stats;

/** Measures a catalogue's events as their records go by. */
public final class ArrayMeasurer {
    private static final int MOST_SECTIONS = 8;
    private static final int MOST_SECTION_TRACES = 30;

    /** An event's aligned traces and their stack, for the report. Time runs from the first peak. */
    record RecordSection(Event event, Phase phase, double[] timesS, double[] stack, List<double[]> traces) {}

    final List<RelativeValue> values = new ArrayList<>();
    final List<OmittedRecord> omissions = new ArrayList<>();
    final List<RecordSection> sections = new ArrayList<>();
    final int listed;

    /** Each station's amplitudes against the events' medians, whether or not its records gave values. */
    final Map<String, List<Double>> amplitudes = new TreeMap<>();

    private final GroundMotion motion;
    private final ArrayCuts cuts;

    /** Takes events in order of time. */
    public ArrayMeasurer(Volcano volcano, Network network, List<Event> events) {
        listed = events.size();
        motion = new GroundMotion(network, omissions::add);
        cuts = new ArrayCuts(volcano, network, events, this::measure);
    }

    /** Whether a channel is of use. Teleseismic S needs no more than a sample a second. */
    public static boolean reads(ChannelId channel, double rateHz) {
        return channel.isSeismic() && rateHz >= 0.99;
    }

    /** Takes records in order of their starts, and decodes only those that it needs. */
    public void add(ChannelId channel, long startUs, long endUs, Supplier<@Nullable Trace> decoded) {
        cuts.add(channel, startUs, endUs, decoded);
    }

    /** Measures what is left, and throws an {@link InputException} if nothing at all could be. */
    public void finish(String catalogue) {
        cuts.closeBefore(Time.END);
        if (values.isEmpty()) {
            throw new InputException(
                    catalogue + ": no event could be measured; "
                            + omissions.stream()
                                    .collect(Collectors.groupingBy(
                                            OmittedRecord::cause, TreeMap::new, Collectors.counting()))
                                    .entrySet()
                                    .stream()
                                    .max(Map.Entry.comparingByValue())
                                    .map(most ->
                                            "in most records " + most.getKey().meaning()
                                                    + ", so check the origin times, or choose larger events")
                                    .orElse(
                                            "no record of a listed station covers a predicted arrival, so check the origin times and the paths"));
        }
    }

    /** Counts and ground motion do not compare, so each has its own median. */
    private static Map<String, Double> sizes(List<ArrayTrace> traces, ArrayMeasurement readings) {
        Map<String, Double> sizes = new TreeMap<>();
        for (List<ArrayTrace> alike : traces.stream()
                .collect(Collectors.partitioningBy(ArrayTrace::calibrated))
                .values()) {
            int peak = readings.pulse().peak();
            double[] rms = alike.stream()
                    .mapToDouble(trace -> Math.sqrt(trace.filtered(readings.band())
                            .power(peak - 2 * ArrayTrace.UNIT, peak + 3 * ArrayTrace.UNIT)))
                    .toArray();
            double usual = Stats.median(rms);
            IntStream.range(0, rms.length).forEach(i -> sizes.put(alike.get(i).station(), rms[i] / usual));
        }
        return sizes;
    }

    private void measure(List<ArrayCuts.Expected> stations) {
        if (stations.isEmpty()) {
            return;
        }
        Event event = stations.get(0).event();
        Phase phase = stations.get(0).phase();
        List<ArrayTrace> traces = motion.traces(stations);
        ArrayMeasurement readings = ArrayMeasurement.of(
                traces, (station, cause) -> omissions.add(new OmittedRecord(event.originUs(), station, phase, cause)));
        if (readings == null) {
            return;
        }
        Map<String, Double> sizes = sizes(traces, readings);
        sizes.forEach((station, size) ->
                amplitudes.computeIfAbsent(station, key -> new ArrayList<>()).add(size));
        double sampleS = stations.get(0).prediction().scaleS() / ArrayTrace.UNIT;
        Map<String, ArrayCuts.Expected> byId = stations.stream()
                .collect(Collectors.toMap(each -> each.station().id(), each -> each));
        Function<ArrayMeasurement.AtStation, ArrayCuts.Expected> expected =
                each -> requireNonNull(byId.get(each.aligned().trace().station()));
        ToDoubleFunction<ArrayMeasurement.AtStation> lateS =
                each -> Time.seconds(expected.apply(each).expectedUs() - event.originUs())
                        + each.aligned().lag() * sampleS
                        - expected.apply(each).prediction().travelS();
        double meanLateS = ArrayMeasurement.mean(readings.stations(), lateS);
        double riseS = readings.pulse().rise() * sampleS;
        for (ArrayMeasurement.AtStation each : readings.stations()) {
            Alignment.Aligned aligned = each.aligned();
            boolean calibrated = aligned.trace().calibrated();
            // What does not correlate turns the phase by about its share of the amplitude; a radian is half a rise.
            double delaySigmaS = riseS / 2 * Math.sqrt(Math.max(0.01, 1 / Stats.square(aligned.correlation()) - 1));
            values.add(new RelativeValue(
                    event,
                    aligned.trace().station(),
                    phase,
                    expected.apply(each).prediction(),
                    lateS.applyAsDouble(each) - meanLateS,
                    delaySigmaS,
                    each.best().tstar() * sampleS,
                    each.best().sigma() * sampleS,
                    each.ratio() * sampleS,
                    each.matched() * sampleS,
                    aligned.correlation(),
                    each.snr(),
                    Math.copySign(requireNonNull(sizes.get(aligned.trace().station())), aligned.gain()),
                    new Band(readings.band().lowHz() / sampleS, readings.band().highHz() / sampleS),
                    2.5 * riseS,
                    calibrated));
        }
        if (sections.size() < MOST_SECTIONS) {
            int from = readings.pulse().at(-5);
            int to = readings.pulse().at(8);
            sections.add(new RecordSection(
                    event,
                    phase,
                    IntStream.range(from, to)
                            .mapToDouble(i -> (i - readings.pulse().peak()) * sampleS)
                            .toArray(),
                    Arrays.copyOfRange(readings.stack(), from, to),
                    readings.stations().stream()
                            .limit(MOST_SECTION_TRACES)
                            .map(each -> Arrays.copyOfRange(each.aligned().moved(), from, to))
                            .toList()));
        }
    }
}
