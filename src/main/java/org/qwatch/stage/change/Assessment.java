package org.qwatch.stage.change;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.qwatch.numerics.Stats;

/**
 * One step's estimates for one method. It first looks for stations that changed alone, one at a time, and leaves them out;
 * the zones are estimated from the rest.
 */
final class Assessment {
    /** With a station left out, a change must still reach this share of the significance asked of all the data. */
    static final double SURVIVAL_SHARE = 0.65;

    /** Each zone's loss is tried for this many of the stations that it rests on most. */
    private static final int LOSSES_TRIED = 12;

    private final List<CellSums.Block> blocks;
    private final int zones;
    private final MonitorSettings settings;
    private final Map<Set<String>, ZoneSystem> systems = new HashMap<>();
    private final Map<Set<String>, ZoneSystem.Fit> fits = new HashMap<>();
    private final Set<String> odd = new TreeSet<>();
    private boolean crowded;
    private ZoneSystem.@Nullable Fit contrasts;

    /** Takes the stations that are already known to be odd. */
    Assessment(List<CellSums.Block> blocks, int zones, MonitorSettings settings, List<String> known) {
        odd.addAll(known);
        this.blocks = blocks;
        this.zones = zones;
        this.settings = settings;
        int stations = system(Set.of()).stations().size();
        for (String next = oddest(); next != null && !crowded; next = oddest()) {
            // Beyond a third of the stations there is no telling which of them are the odd ones.
            crowded = 3 * (odd.size() + 1) > stations;
            if (!crowded) {
                odd.add(next);
            }
        }
    }

    List<CellSums.Block> blocks() {
        return blocks;
    }

    boolean isOdd(String station) {
        return odd.contains(station);
    }

    /** Whether a station stands out although no more can be left out. */
    boolean isDoubted(String station) {
        return crowded && Math.abs(station(station).z()) > SURVIVAL_SHARE * settings.significance();
    }

    /** Returns a zone's change, without the odd stations and the given ones. */
    Estimate zone(int zone, Set<String> without) {
        return fit(plus(odd, without)).zone(zone);
    }

    /** Returns a zone's change again for the loss of each further station. One that is then unresolved is not known. */
    List<Estimate> afterEachLoss(int zone, Set<String> without) {
        Set<String> out = plus(odd, without);
        ZoneSystem.Fit whole = fit(out);
        return system(out).stations().stream()
                .sorted(Comparator.comparingDouble(station -> -whole.reliance(zone, station)))
                .limit(LOSSES_TRIED)
                .map(station -> fit(plus(out, Set.of(station))).zone(zone))
                .toList();
    }

    /** Returns a station's change in t* against the stations that are not odd, whatever its cause. */
    Estimate station(String station) {
        if (contrasts == null) {
            contrasts = system(Set.of()).fit(zone -> false, odd);
        }
        return contrasts.station(station);
    }

    /** A zone that cannot be estimated now is expected to be as it last was. */
    Expectation expectation(Expectation last) {
        double[] changes = last.changes().clone();
        double[] sigmas = last.sigmas().clone();
        for (int zone = 0; zone < zones; zone++) {
            Estimate estimate = zone(zone, Set.of());
            if (estimate.sigma() < settings.changeOfInterest() / 2) {
                // A change within its error is mostly noise, and is shrunk so that little of that enters a baseline.
                double share = Stats.square(estimate.z()) / (Stats.square(estimate.z()) + 1);
                changes[zone] = share * estimate.value();
                sigmas[zone] = estimate.sigma();
            }
        }
        return new Expectation(changes, sigmas, List.copyOf(odd));
    }

    /** Returns the zones' changes as they are estimated. A zone without an estimate is as expected, very roughly. */
    Expectation asEstimated(Expectation expected) {
        double[] changes = new double[zones];
        double[] sigmas = new double[zones];
        for (int zone = 0; zone < zones; zone++) {
            Estimate estimate = zone(zone, Set.of());
            changes[zone] = estimate.isKnown() ? estimate.value() : expected.changes()[zone];
            sigmas[zone] = estimate.isKnown() ? estimate.sigma() : settings.changeOfInterest();
        }
        return new Expectation(changes, sigmas, List.copyOf(odd));
    }

    /** Tries the station that stands out most if no zone changed, and the one that does if any may have. */
    private @Nullable String oddest() {
        ZoneSystem system = system(Set.copyOf(odd));
        String oddest = null;
        double most = settings.significance();
        for (ZoneSystem.Fit fit : List.of(system.fit(zone -> zone == zones, Set.of()), fit(Set.copyOf(odd)))) {
            String candidate = system.stations().stream()
                    .filter(station -> Math.abs(fit.station(station).z()) > SURVIVAL_SHARE * settings.significance())
                    .max(Comparator.comparingDouble(
                            station -> Math.abs(fit.station(station).z())))
                    .orElse(null);
            double z = candidate == null ? 0 : Math.abs(unexplained(candidate).z());
            if (z > most) {
                most = z;
                oddest = candidate;
            }
        }
        return oddest;
    }

    /** Returns what is left of a station's change after those of the zones that the other stations vouch for. */
    private Estimate unexplained(String station) {
        ZoneSystem.Fit others = fit(plus(odd, Set.of(station)));
        IntPredicate vouched =
                zone -> zone == zones || Math.abs(others.zone(zone).z()) >= SURVIVAL_SHARE * settings.significance();
        return system(Set.copyOf(odd)).fit(vouched, Set.of()).station(station);
    }

    private ZoneSystem system(Set<String> without) {
        return systems.computeIfAbsent(without, key -> new ZoneSystem(blocks, zones, settings.driftS(), key));
    }

    private ZoneSystem.Fit fit(Set<String> without) {
        return fits.computeIfAbsent(without, key -> system(key).fit());
    }

    private static Set<String> plus(Set<String> some, Set<String> more) {
        Set<String> all = new HashSet<>(some);
        all.addAll(more);
        return all;
    }
}
