package org.qwatch.stage.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.event.Event;
import org.qwatch.model.event.LocatedEvent;
import org.qwatch.model.event.Observation;
import org.qwatch.model.event.Recording;
import org.qwatch.model.measurement.MeasuredEvent;
import org.qwatch.model.measurement.Measurement;
import org.qwatch.model.measurement.Outcome;
import org.qwatch.model.measurement.PathMeasurement;
import org.qwatch.model.measurement.Snippet;
import org.qwatch.model.network.Network;
import org.qwatch.numerics.Stats;

/** Measures the event of a located event. It keeps no state between events, and threads may share it. */
public final class Measurer {
    private static final double DENSITY_KG_M3 = 2600;

    /** The P radiation pattern averaged over the focal sphere (Boore and Boatwright 1984), times 2 for the free surface. */
    private static final double RADIATION = 0.52 * 2;

    private final Volcano volcano;
    private final Methods methods;
    private final String method;
    private final PhaseMeasurer phases;

    /** Takes the {@link Measurement#method} that its measurements will carry. */
    public Measurer(
            Volcano volcano, Supplier<Network> network, MeasureSettings settings, Methods methods, String method) {
        this.method = method;
        this.volcano = volcano;
        this.methods = methods;
        phases = new PhaseMeasurer(settings, methods, new Instruments(network, settings));
    }

    public MeasuredEvent measure(LocatedEvent locatedEvent) {
        Observation observation = locatedEvent.observation();
        return MeasuredEvent.of(locatedEvent, observation == null ? null : measure(observation));
    }

    public Measurement measure(Observation observation) {
        Event event = observation.event();
        List<Recording> recordings = observation.recordings();
        Resonance resonance = methods.classify() && event.quality() != Event.Quality.DISTANT
                ? Resonance.of(recordings, !Double.isNaN(event.gapDeg()))
                : Resonance.NOT_JUDGED;
        Outcome verdict = switch (event.quality()) {
            case DISTANT -> Outcome.DISTANT_EVENT;
            case POOR -> Outcome.POOR_LOCATION;
            case GOOD -> resonance.isResonant() ? Outcome.RESONANT_SOURCE : null;
        };
        PhaseMeasurer.Result p = phases.measure(recordings, Phase.P, verdict);
        List<PathMeasurement> paths = new ArrayList<>(p.paths());
        if (methods.sWaves()) {
            paths.addAll(phases.measure(recordings, Phase.S, verdict).paths());
        }
        List<Measurement.Coda> coda = new ArrayList<>();
        for (int i = 0; methods.coda() && verdict == null && i < recordings.size(); i++) {
            Recording recording = recordings.get(i);
            if (recording.p().picked()) {
                coda.addAll(CodaDecay.of(
                        recording,
                        event.originUs(),
                        distanceKm(event, recording.receiver()),
                        p.paths().get(i).instrument()));
            }
        }
        List<Snippet> snippets = new ArrayList<>();
        boolean kept = methods.families() && event.quality() != Event.Quality.DISTANT;
        for (int i = 0; kept && i < recordings.size() && snippets.size() < Snippets.MOST; i++) {
            Stream.ofNullable(Snippets.of(recordings.get(i), p.paths().get(i).instrument()))
                    .forEach(snippets::add);
        }
        JointFit fit = p.fit();
        Measurement.Source source = fit == null
                ? null
                : new Measurement.Source(
                        fit.cornerHz(), fit.cornerSigmaHz(), fit.cornerAtBound(), momentNm(event, p.paths(), fit));
        return new Measurement(
                event,
                resonance.kind(),
                source,
                resonance.dominantHz(),
                resonance.apparentQ(),
                paths,
                coda,
                method,
                snippets);
    }

    /** Returns the median over calibrated stations of 4π ρ v³ r Ω0 / radiation (Brune 1970). */
    private double momentNm(Event event, List<PathMeasurement> paths, JointFit fit) {
        List<PathMeasurement> accepted = paths.stream()
                .filter(path -> path.outcome() == Outcome.ACCEPTED)
                .toList();
        double speedMS =
                1000 * volcano.velocity().speedKmS(Phase.P, volcano.frame().point(event.location()));
        double[] logs = new double[accepted.size()];
        Arrays.setAll(
                logs,
                i -> accepted.get(i).calibrated()
                        ? fit.paths().get(i).logPlateau()
                                + Math.log(
                                        1000 * distanceKm(event, accepted.get(i).receiver()))
                        : Double.NaN);
        return 4 * Math.PI * DENSITY_KG_M3 * Math.pow(speedMS, 3) * Math.exp(Stats.median(logs)) / RADIATION;
    }

    private double distanceKm(Event event, Location receiver) {
        return volcano.frame()
                .point(event.location())
                .distanceKm(volcano.frame().point(receiver));
    }
}
