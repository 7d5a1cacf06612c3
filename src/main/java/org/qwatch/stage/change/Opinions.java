package org.qwatch.stage.change;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.earth.Zone;
import org.qwatch.model.network.Station;
import org.qwatch.model.status.Indicator;
import org.qwatch.model.status.Opinion;
import org.qwatch.numerics.Stats;

/** Sets each other line of evidence beside a zone's main estimate. */
final class Opinions {
    /** A line shows a change from this many standard errors. It need not be as sure as an alarm. */
    private static final double SHOWS = 2.5;

    /** Station quantities wander by about this, in natural logarithms, and say nothing if less sure than the second. */
    private static final double LOG_FLOOR = 0.08;

    private static final double LOG_USELESS = 0.3;
    private static final int LEAST_STATIONS = 3;

    private Opinions() {}

    /** Judges a method that estimates the zone's change in 1/Q itself. */
    static Opinion ofZone(Opinion.Method method, Estimate line, Estimate main, double changeOfInterest) {
        boolean compatible = Math.abs(line.value() - main.value()) < 2 * Math.hypot(line.sigma(), main.sigma());
        return opinion(method, line, line.sigma() <= changeOfInterest / 2, main, compatible, changeOfInterest / 4);
    }

    /**
     * Judges a station quantity, averaged over the given stations and its bands.
     *
     * @param sign 1 if more attenuation raises the quantity, -1 if it lowers it
     * @param zones the main estimates of all zones. A station cannot tell which zone its change comes from, so one that
     *     another zone accounts for says nothing of this one.
     */
    static Opinion ofStations(
            Opinion.Method method,
            List<Indicator> indicators,
            Indicator.Quantity quantity,
            int sign,
            Set<String> stations,
            Estimate main,
            List<Estimate> zones) {
        double weights = 0;
        double sum = 0;
        for (Indicator indicator : indicators) {
            if (indicator.quantity() == quantity
                    && stations.contains(indicator.station())
                    && !Double.isNaN(indicator.sigma())) {
                double weight = 1 / (Stats.square(indicator.sigma()) + LOG_FLOOR * LOG_FLOOR);
                weights += weight;
                sum += weight * indicator.change();
            }
        }
        Estimate line = weights == 0
                ? Estimate.NONE
                : new Estimate(sign * sum / weights, Math.max(LOG_FLOOR, Math.sqrt(1 / weights)));
        // A line that leans the main estimate's way, too faintly to show a change, does not speak against it.
        boolean leans = Math.abs(main.z()) >= SHOWS && line.z() * Math.signum(main.value()) >= 1;
        Opinion opinion = opinion(method, line, line.sigma() <= LOG_USELESS, main, leans, 0);
        boolean elsewhere = Math.abs(line.z()) >= SHOWS
                && zones.stream().anyMatch(zone -> zone.z() * Math.signum(line.value()) >= SHOWS);
        return opinion.verdict() == Opinion.Verdict.DISAGREES && elsewhere
                ? new Opinion(method, Opinion.Verdict.NO_DATA, line.value(), line.sigma())
                : opinion;
    }

    /** Returns the stations within twice a zone's radius, and in any case the three nearest. */
    static Set<String> near(Zone zone, Volcano volcano, List<Station> stations) {
        ToDoubleFunction<Station> km =
                station -> volcano.frame().point(station.location()).horizontalKm(zone.axis());
        List<Station> nearestFirst =
                stations.stream().sorted(Comparator.comparingDouble(km)).toList();
        return IntStream.range(0, nearestFirst.size())
                .filter(i -> i < LEAST_STATIONS || km.applyAsDouble(nearestFirst.get(i)) <= 2 * zone.radiusKm())
                .mapToObj(i -> nearestFirst.get(i).id())
                .collect(Collectors.toSet());
    }

    private static Opinion opinion(
            Opinion.Method method, Estimate line, boolean sharp, Estimate main, boolean compatible, double leastSize) {
        boolean shows = Math.abs(line.z()) >= SHOWS && Math.abs(line.value()) >= leastSize;
        boolean mainShows = Math.abs(main.z()) >= SHOWS;
        Opinion.Verdict verdict;
        if (shows && main.isKnown()) {
            verdict = line.value() * main.value() > 0 && (mainShows || compatible)
                    ? Opinion.Verdict.AGREES
                    : Opinion.Verdict.DISAGREES;
        } else if (!sharp || !main.isKnown() || (mainShows && compatible)) {
            verdict = Opinion.Verdict.NO_DATA;
        } else {
            verdict = mainShows ? Opinion.Verdict.DISAGREES : Opinion.Verdict.AGREES;
        }
        return new Opinion(method, verdict, line.value(), line.sigma());
    }
}
