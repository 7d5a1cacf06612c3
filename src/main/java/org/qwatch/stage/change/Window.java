package org.qwatch.stage.change;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Ray;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.measurement.Measurement;
import org.qwatch.model.measurement.PathMeasurement;
import org.qwatch.model.waveform.Time;
import org.qwatch.numerics.Stats;
import org.qwatch.numerics.Thinning;
import org.qwatch.stage.change.ChangeState.Leg;
import org.qwatch.stage.change.ChangeState.PathMean;
import org.qwatch.stage.change.ChangeState.Reading;
import org.qwatch.stage.change.ChangeState.Sample;
import org.qwatch.stage.change.ChangeState.WindowEvent;

/**
 * The latest window's events, for what is shown beside an alarm: coverage, paths, the map and 1/Q itself. A swarm is
 * thinned to a bounded sample, though all its events are counted.
 */
final class Window {
    /** A ray that spends less than this in a zone only grazes it. */
    static final double LEAST_SECONDS = 0.02;

    private static final int MOST_EVENTS = 300;
    private static final int SIGHTINGS = 20;
    private static final int EVENTS_PER_PATH = 3;

    /** The events after the baseline period with a ray through a zone. {@code newestUs} may be {@link Time#BEGINNING}. */
    record Coverage(int events, List<String> stations, long newestUs, double lateShare) {}

    /** A leg with its event. */
    record Member(WindowEvent event, Leg leg) {}

    /** A cube of sources, with a station unless it stands for all. */
    record Key(long east, long north, long down, String station, Point receiver) {}

    private final long spanUs;
    private final double cubeKm;
    private final List<WindowEvent> events;

    Window(MonitorSettings settings, List<WindowEvent> state) {
        spanUs = Time.micros(settings.window());
        cubeKm = settings.sourceRadiusKm();
        events = new ArrayList<>(state);
    }

    List<WindowEvent> state() {
        return List.copyOf(events);
    }

    /** Returns the window as it would be at a later time. */
    Window at(MonitorSettings settings, long timeUs) {
        return new Window(
                settings,
                events.stream()
                        .filter(event -> event.timeUs() >= timeUs - spanUs)
                        .toList());
    }

    private static boolean crosses(Leg leg, int zone) {
        return !Double.isNaN(leg.residualS())
                && (zone == leg.seconds().length - 1 || leg.seconds()[zone] >= LEAST_SECONDS);
    }

    /** Makes the window's entry for an event, from its sample's rays and what the model made of them. */
    static WindowEvent event(
            Measurement measurement,
            Sample sample,
            List<Ray> rays,
            List<ChangeModel.Residual> residuals,
            Volcano volcano,
            boolean inBaseline) {
        IdentityHashMap<Reading, ChangeModel.Residual> shown = new IdentityHashMap<>();
        residuals.forEach(residual -> shown.put(residual.path().reading(), residual));
        List<PathMeasurement> accepted = Readings.accepted(measurement);
        List<Leg> legs = new ArrayList<>();
        for (int i = 0; i < rays.size(); i++) {
            Reading reading = sample.readings().get(i);
            PathMeasurement.Fit fit =
                    accepted.get(i).calibrated() ? accepted.get(i).fit() : null;
            ChangeModel.Residual residual = shown.get(reading);
            legs.add(new Leg(
                    reading.sensor().channel().stationId(),
                    reading.phase(),
                    reading.sensor().receiver(),
                    volcano.secondsByZone(rays.get(i)),
                    fit == null ? Double.NaN : fit.tstarS(),
                    fit == null ? Double.NaN : fit.sigmaS(),
                    residual == null ? Double.NaN : residual.residualS(),
                    residual == null ? Double.NaN : residual.sigmaS(),
                    residual != null && residual.late()));
        }
        int[] crossing = new int[volcano.zones().size() + 1];
        Arrays.setAll(crossing, zone -> legs.stream().anyMatch(leg -> crosses(leg, zone)) ? 1 : 0);
        Measurement.Source source = measurement.source();
        return new WindowEvent(
                measurement.event().id(),
                sample.timeUs(),
                inBaseline,
                sample.source(),
                source == null ? Double.NaN : source.cornerHz(),
                1,
                crossing,
                legs);
    }

    void add(WindowEvent event) {
        events.removeIf(old -> old.timeUs() < event.timeUs() - spanUs);
        events.add(event);
        if (events.size() > MOST_EVENTS) {
            int index = Thinning.mostCrowded(events.size(), i -> events.get(i).timeUs());
            WindowEvent dropped = events.remove(index);
            WindowEvent next = events.get(index);
            int[] crossing = next.crossing().clone();
            Arrays.setAll(crossing, zone -> crossing[zone] + dropped.crossing()[zone]);
            int count = next.events() + (dropped.inBaseline() == next.inBaseline() ? dropped.events() : 0);
            events.set(
                    index,
                    new WindowEvent(
                            next.id(),
                            next.timeUs(),
                            next.inBaseline(),
                            next.source(),
                            next.cornerHz(),
                            count,
                            crossing,
                            next.legs()));
        }
    }

    Stream<WindowEvent> afterBaseline() {
        return events.stream().filter(event -> !event.inBaseline());
    }

    /** Takes a zone, or the number of zones for the whole volcano. */
    Coverage coverage(int zone) {
        Set<String> stations = new HashSet<>();
        int count = 0;
        int rays = 0;
        int late = 0;
        long newestUs = Time.BEGINNING;
        for (WindowEvent event : events) {
            if (event.crossing()[zone] > 0) {
                count += event.crossing()[zone];
                newestUs = event.timeUs();
                for (Leg leg : event.legs()) {
                    if (crosses(leg, zone)) {
                        stations.add(leg.station());
                        rays++;
                        late += leg.late() ? 1 : 0;
                    }
                }
            }
        }
        return new Coverage(count, List.copyOf(new TreeSet<>(stations)), newestUs, late / (double) rays);
    }

    /** Returns an even sample of the events, with their P rays' times in a zone. */
    List<DetectionLimit.Sighting> sightings(int zone) {
        List<WindowEvent> measured = afterBaseline().toList();
        int stride = 1 + measured.size() / SIGHTINGS;
        List<DetectionLimit.Sighting> sightings = new ArrayList<>();
        for (int i = 0; i < measured.size(); i += stride) {
            WindowEvent event = measured.get(i);
            sightings.add(new DetectionLimit.Sighting(
                    event.source(),
                    stride * event.events(),
                    event.legs().stream()
                            .filter(leg -> !Double.isNaN(leg.residualS()))
                            .map(leg -> new DetectionLimit.Line(leg.station(), leg.receiver(), leg.seconds()[zone]))
                            .toList()));
        }
        return sightings;
    }

    /** Groups some legs of one phase into paths: a station, and a cube of sources as wide as the source radius. */
    List<List<Member>> paths(Phase phase, Predicate<Member> kept) {
        Map<Key, List<Member>> paths = new LinkedHashMap<>();
        for (WindowEvent event : events) {
            for (Leg leg : event.legs()) {
                Member member = new Member(event, leg);
                if (leg.phase() == phase && kept.test(member)) {
                    paths.computeIfAbsent(key(event.source(), leg.station(), leg.receiver()), key -> new ArrayList<>())
                            .add(member);
                }
            }
        }
        return List.copyOf(paths.values());
    }

    /** Returns the mean residual on each path, from one time up to another. */
    List<PathMean> paths(long fromUs, long toUs) {
        return paths(
                        Phase.P,
                        member -> !Double.isNaN(member.leg().residualS())
                                && member.event().timeUs() >= fromUs
                                && member.event().timeUs() < toUs)
                .stream()
                .map(Window::mean)
                .toList();
    }

    /** Returns what is equal for means of the same path. */
    Key path(PathMean mean) {
        return key(mean.source(), mean.station(), mean.receiver());
    }

    /** Returns what is equal for the paths of one cube. */
    Key cube(PathMean mean) {
        return key(mean.source(), "", new Point(0, 0, 0));
    }

    Key key(Point source, String station, Point receiver) {
        return new Key(
                Math.round(source.eastKm() / cubeKm),
                Math.round(source.northKm() / cubeKm),
                Math.round(source.depthKm() / cubeKm),
                station,
                receiver);
    }

    static Point centre(List<Member> members) {
        Point centre = members.get(0).event().source();
        for (int i = 1; i < members.size(); i++) {
            centre = centre.toward(members.get(i).event().source(), 1.0 / (i + 1));
        }
        return centre;
    }

    private static PathMean mean(List<Member> members) {
        double weights = 0;
        double sum = 0;
        for (Member member : members) {
            double weight = 1 / Stats.square(member.leg().residualSigmaS());
            weights += weight;
            sum += weight * member.leg().residualS();
        }
        Leg first = members.get(0).leg();
        return new PathMean(
                centre(members),
                first.station(),
                first.receiver(),
                sum / weights,
                Math.sqrt(1 / weights),
                members.stream().mapToInt(member -> member.event().events()).sum(),
                members.subList(Math.max(0, members.size() - EVENTS_PER_PATH), members.size()).stream()
                        .map(member -> member.event().id())
                        .toList());
    }
}
