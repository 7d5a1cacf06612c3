package org.qwatch.study.distant;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.event.Event;
import org.qwatch.model.network.Network;
import org.qwatch.model.network.Station;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;
import org.qwatch.numerics.Stats;

/** Cuts each event's P and S out of records that come in order of time, and hands on an event once they have passed it. */
final class ArrayCuts {
    /** All that is cut of any earthquake lies within this of its origin. */
    private static final long REACH_US = 40 * Time.MINUTE;

    private static final long LEAD_US = 2 * Time.MINUTE;

    /**
     * One phase at one station.
     *
     * @param expectedUs the pick or, without one, the prediction moved by the median residual of the picks
     * @param nextS from then until the next phase that would spoil it
     */
    record Expected(
            Event event,
            Phase phase,
            Station station,
            PredictedArrival prediction,
            long expectedUs,
            double nextS,
            Map<ChannelId, Piece> pieces) {}

    /** Samples from a time on, NaN where no record had them. */
    record Piece(long startUs, double rateHz, float[] samples) {}

    private record Open(Event event, Map<String, List<Expected>> byStation) {}

    private final Network network;
    private final ArrivalPredictor predictor;
    private final Consumer<List<Expected>> finished;
    private final Deque<Event> waiting;
    private final Deque<Open> open = new ArrayDeque<>();

    /** Takes events in order of time. {@code finished} gets the stations of one event and phase that have any samples. */
    ArrayCuts(Volcano volcano, Network network, List<Event> events, Consumer<List<Expected>> finished) {
        this.network = network;
        this.finished = finished;
        predictor = new ArrivalPredictor(volcano);
        waiting = new ArrayDeque<>(events);
    }

    void add(ChannelId channel, long startUs, long endUs, Supplier<@Nullable Trace> decoded) {
        while (!waiting.isEmpty() && waiting.getFirst().originUs() - LEAD_US < endUs) {
            Event event = waiting.removeFirst();
            if (event.originUs() + REACH_US > startUs) {
                open.add(expect(event));
            }
        }
        closeBefore(startUs);
        for (Open each : open) {
            for (Expected expected : each.byStation().getOrDefault(channel.stationId(), List.of())) {
                long fromUs = expected.expectedUs()
                        - Time.micros(ArrayTrace.BEFORE * expected.prediction().scaleS());
                long toUs = expected.expectedUs()
                        + Time.micros(ArrayTrace.AFTER * expected.prediction().scaleS());
                Trace trace = startUs < toUs && endUs > fromUs ? decoded.get() : null;
                if (trace != null) {
                    copy(trace, expected.pieces().computeIfAbsent(channel, key -> blank(trace, fromUs, toUs)));
                }
            }
        }
    }

    void closeBefore(long timeUs) {
        while (!open.isEmpty() && open.getFirst().event().originUs() + REACH_US < timeUs) {
            Collection<List<Expected>> stations = open.removeFirst().byStation().values();
            for (Phase phase : Phase.values()) {
                finished.accept(stations.stream()
                        .flatMap(List::stream)
                        .filter(each -> each.phase() == phase && !each.pieces().isEmpty())
                        .toList());
            }
        }
    }

    private Open expect(Event event) {
        Map<String, List<Expected>> byStation = new TreeMap<>();
        for (Phase phase : Phase.values()) {
            Map<Station, PredictedArrival> predicted = new LinkedHashMap<>();
            for (Station station : network.stations()) {
                PredictedArrival prediction =
                        predictor.of(event.location(), station.locationAt(event.originUs()), phase);
                if (prediction != null) {
                    predicted.put(station, prediction);
                }
            }
            Map<String, Double> pickedS = new HashMap<>();
            event.picks().stream()
                    .filter(pick -> pick.phase() == phase)
                    .forEach(pick -> pickedS.putIfAbsent(
                            network.names().ofPick(pick.channel()).stationId(),
                            Time.seconds(pick.timeUs() - event.originUs())));
            double lateS = Stats.median(
                    predicted.entrySet(),
                    each -> pickedS.getOrDefault(each.getKey().id(), Double.NaN)
                            - each.getValue().travelS());
            predicted.forEach((station, prediction) -> {
                double travelS = pickedS.getOrDefault(
                        station.id(), prediction.travelS() + prediction.siteS() + (Double.isNaN(lateS) ? 0 : lateS));
                // In a Poisson solid, S takes 0.73 times as long again as P.
                double nextS = phase == Phase.P ? 0.7 * prediction.travelS() : Double.POSITIVE_INFINITY;
                byStation
                        .computeIfAbsent(station.id(), id -> new ArrayList<>())
                        .add(new Expected(
                                event,
                                phase,
                                station,
                                prediction,
                                event.originUs() + Time.micros(travelS),
                                nextS,
                                new TreeMap<>()));
            });
        }
        return new Open(event, byStation);
    }

    private static Piece blank(Trace trace, long fromUs, long toUs) {
        float[] samples = new float[(int) (Time.seconds(toUs - fromUs) * trace.rateHz())];
        Arrays.fill(samples, Float.NaN);
        double skipped = Math.rint(Time.seconds(fromUs - trace.startUs()) * trace.rateHz());
        return new Piece(trace.startUs() + Time.micros(skipped / trace.rateHz()), trace.rateHz(), samples);
    }

    private static void copy(Trace trace, Piece piece) {
        if (Math.abs(trace.rateHz() / piece.rateHz() - 1) < 1e-4) {
            int offset = (int) Math.round(Time.seconds(trace.startUs() - piece.startUs()) * piece.rateHz());
            for (int i = Math.max(0, -offset);
                    i < Math.min(trace.samples().length, piece.samples().length - offset);
                    i++) {
                piece.samples()[offset + i] = (float) trace.samples()[i];
            }
        }
    }
}
