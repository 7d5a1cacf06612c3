package org.qwatch.study.distant;

import edu.sc.seis.TauP.DistanceRay;
import edu.sc.seis.TauP.SeismicPhase;
import edu.sc.seis.TauP.SeismicPhaseFactory;
import edu.sc.seis.TauP.TauModel;
import edu.sc.seis.TauP.TauModelException;
import edu.sc.seis.TauP.TauModelLoader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.LocalFrame;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Ray;
import org.qwatch.model.earth.Volcano;
import org.qwatch.numerics.Stats;

/**
 * Predicts first arrivals. A near source goes through the volcano's own velocity model. A far one goes through iasp91
 * (Kennett and Engdahl 1991) by TauP (Crotwell et al. 1999), whose ray parameter is then followed down from the station
 * through the volcano's model. It serves one thread.
 */
final class ArrivalPredictor {
    /** Beyond this the earth's curvature and its mantle count, of which a volcano's model knows nothing. */
    private static final double NEAR_KM = 200;

    private static final double REGIONAL_KM = 1500;
    private static final double EARTH_RADIUS_KM = 6371;
    private static final double FLATTENING = 1 / 298.257;
    private static final int STEPS = 200;

    /** A ray that would turn within the grid goes on at this sine of its angle from the vertical. */
    private static final double MOST_SINE = 0.995;

    private final Volcano volcano;
    private double depthKm = Double.NaN;
    private final Map<Phase, List<SeismicPhase>> branches = new EnumMap<>(Phase.class);

    ArrivalPredictor(Volcano volcano) {
        this.volcano = volcano;
    }

    /** Returns null where the phase does not arrive, as S in the core's shadow. */
    @Nullable
    PredictedArrival of(Location source, Location station, Phase phase) {
        Point from = volcano.frame().point(source);
        Point to = volcano.frame().point(station);
        Point seen = new LocalFrame(station.latitude(), station.longitude()).point(source);
        Point origin = new Point(0, 0, 0);
        double backAzimuthDeg = origin.azimuthDeg(seen);
        double reachKm = origin.distanceKm(from);
        if (reachKm < NEAR_KM) {
            Ray ray = volcano.velocity().ray(phase, from, to);
            return new PredictedArrival(ray.seconds(), 0, ray, backAzimuthDeg, phase == Phase.P ? 0.15 : 0.3, true);
        }
        double distanceDeg = Math.toDegrees(origin.horizontalKm(new LocalFrame(geocentric(station), station.longitude())
                        .point(new Location(geocentric(source), source.longitude(), 0)))
                / EARTH_RADIUS_KM);
        Optional<edu.sc.seis.TauP.Arrival> first = branches(phase, source.depthKm()).stream()
                .flatMap(branch -> DistanceRay.ofDegrees(distanceDeg).calculate(branch).stream())
                .min(Comparator.comparingDouble(edu.sc.seis.TauP.Arrival::getTime));
        if (first.isEmpty()) {
            return null;
        }
        double slowness = first.get().getRayParam() / EARTH_RADIUS_KM;
        Location toward = new LocalFrame(station.latitude(), station.longitude())
                .location(origin.toward(seen, 1 / Math.max(1, origin.horizontalKm(seen))));
        double azimuth = Math.toRadians(to.azimuthDeg(volcano.frame().point(toward)));
        Ray ray = descend(phase, to, slowness, azimuth);
        double siteS = interceptS(ray, slowness) - interceptS(descend(phase, origin, slowness, azimuth), slowness);
        double scaleS = (reachKm < REGIONAL_KM ? 0.4 : 1) * (phase == Phase.P ? 1 : 4);
        return new PredictedArrival(first.get().getTime(), siteS, ray, backAzimuthDeg, scaleS, false);
    }

    private static double geocentric(Location place) {
        return Math.toDegrees(Math.atan(Stats.square(1 - FLATTENING) * Math.tan(Math.toRadians(place.latitude()))));
    }

    private List<SeismicPhase> branches(Phase phase, double sourceKm) {
        if (sourceKm != depthKm) {
            branches.clear();
            depthKm = sourceKm;
        }
        return branches.computeIfAbsent(phase, key -> {
            try {
                double belowKm = Math.max(0, sourceKm);
                TauModel earth = TauModelLoader.load("iasp91").depthCorrect(belowKm);
                List<SeismicPhase> made = new ArrayList<>();
                // The diffracted waves are left out: far into the shadow they come first, but cannot be seen.
                for (String name : phase == Phase.P ? List.of("p", "P", "PKIKP") : List.of("s", "S")) {
                    made.add(SeismicPhaseFactory.createPhase(name, earth, belowKm));
                }
                return made;
            } catch (TauModelException e) {
                throw new IllegalStateException(e);
            }
        });
    }

    /** Follows a horizontal slowness by Snell's law on a sphere, to the grid's bottom. */
    private Ray descend(Phase phase, Point station, double slowness, double azimuth) {
        double stepKm = Math.max(0.01, volcano.grid().bottomKm() - station.depthKm()) / STEPS;
        List<Ray.Leg> legs = new ArrayList<>();
        Point upper = station;
        for (int step = 0; step < STEPS; step++) {
            double speed = volcano.velocity().speedKmS(phase, upper.plus(0, 0, stepKm / 2));
            double sine = Math.min(MOST_SINE, slowness * speed * EARTH_RADIUS_KM / (EARTH_RADIUS_KM - upper.depthKm()));
            double km = stepKm / Math.sqrt(1 - sine * sine);
            Point lower = upper.plus(km * sine * Math.sin(azimuth), km * sine * Math.cos(azimuth), stepKm);
            legs.add(new Ray.Leg(lower, upper, km / speed));
            upper = lower;
        }
        Collections.reverse(legs);
        return new Ray(legs);
    }

    /** Returns the time along a ray, less what its plane wave takes to cross the same ground. */
    private static double interceptS(Ray ray, double slowness) {
        return ray.seconds()
                - slowness
                        * ray.legs()
                                .get(0)
                                .from()
                                .horizontalKm(
                                        ray.legs().get(ray.legs().size() - 1).to());
    }
}
