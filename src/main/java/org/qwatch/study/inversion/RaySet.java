package org.qwatch.study.inversion;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Ray;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.inversion.CellInversion;
import org.qwatch.numerics.Stats;

/** The data of a study: paths traced through the grid, with like rays averaged so that a swarm has one vote. */
public final class RaySet {
    /** A path is left out when more of its time than this lies outside the grid. */
    private static final double MOST_OUTSIDE = 0.1;

    /** A distant event's term holds its whole source and most of its path, so it is all but free. */
    private static final double FREE_SCALE = 1000;

    /** With fewer distant events than this, the jackknife leaves out rays and not events. */
    private static final int LEAST_EVENTS_TO_LEAVE_OUT = 5;

    /** What a term stands for. */
    public enum TermKind {
        STATION,
        EVENT,
        /** The change that all paths share, which a change of source imitates. */
        COMMON,
        /** How much more a longer path from one source loses, per second of travel, outside the grid as well as in it. */
        DISTANCE
    }

    /** {@code scale} widens the damping of a term: its unknown, times that, is in seconds. */
    record TermName(TermKind kind, String name, double scale) {}

    private record Traced(MeasuredPath path, Grid.Crossing crossing, double travelS, double weight) {}

    private record Bundle(SourceCube cube, String station, String instrument) {}

    private final Volcano volcano;
    private final Phase phase;
    private final InversionSettings method;
    private final boolean difference;
    private final List<Equation> equations = new ArrayList<>();
    private final List<MeasuredPath> used = new ArrayList<>();
    private final Map<TermName, Integer> terms = new LinkedHashMap<>();
    private final Map<SourceCube, Integer> cubes = new HashMap<>();
    private int outside;
    private int relativeRays;
    private int relativePlaces;

    private RaySet(Volcano volcano, Phase phase, InversionSettings method, boolean difference) {
        this.volcano = volcano;
        this.phase = phase;
        this.method = method;
        this.difference = difference;
    }

    /** Returns the rays for 1/Q itself. The paths must be calibrated. */
    public static RaySet absolute(Volcano volcano, Phase phase, InversionSettings method, List<MeasuredPath> paths) {
        RaySet raySet = new RaySet(volcano, phase, method, false);
        raySet.bundles(paths).forEach((bundle, rays) -> raySet.add(bundle, rays, List.of()));
        return raySet;
    }

    /** Returns the rays for 1/Q itself from local paths, with distant ones beside them. */
    public static RaySet absolute(
            Volcano volcano,
            Phase phase,
            InversionSettings method,
            List<MeasuredPath> paths,
            List<RelativePath> distant) {
        RaySet raySet = absolute(volcano, phase, method, paths);
        double inverseQ = raySet.equations.stream()
                        .mapToDouble(each -> each.tstarS() * each.travelS() / Stats.square(each.errorS()))
                        .sum()
                / raySet.equations.stream()
                        .mapToDouble(each -> Stats.square(each.travelS() / each.errorS()))
                        .sum();
        raySet.addRelative(distant, inverseQ, 1);
        return raySet;
    }

    /** Returns the rays for departures from an unknown background. Like a change, they may have either sign. */
    public static RaySet relative(Volcano volcano, Phase phase, InversionSettings method, List<RelativePath> paths) {
        RaySet raySet = new RaySet(volcano, phase, method, true);
        // A site may hold half of what the stations differ by, and the grid must explain what changes with direction.
        double spreadS = Math.sqrt(paths.stream()
                .mapToDouble(path -> Stats.square(path.valueS()))
                .average()
                .orElse(0));
        raySet.addRelative(
                paths, 0, Math.max(Stats.median(paths, RelativePath::errorS), spreadS / 2) / BlockInversion.TERM_S);
        return raySet;
    }

    /** Returns the rays for the change since a reference period, on the rays that both periods have. */
    public static RaySet difference(
            Volcano volcano,
            Phase phase,
            InversionSettings method,
            List<MeasuredPath> paths,
            List<MeasuredPath> reference) {
        RaySet raySet = new RaySet(volcano, phase, method, true);
        Map<Bundle, List<Traced>> before = raySet.bundles(reference);
        raySet.bundles(paths).forEach((bundle, rays) -> {
            List<Traced> earlier = before.get(bundle);
            if (earlier != null) {
                raySet.add(bundle, rays, earlier);
            }
        });
        return raySet;
    }

    public Grid grid() {
        return volcano.grid();
    }

    public InversionSettings method() {
        return method;
    }

    public boolean isDifference() {
        return difference;
    }

    /** Returns the paths that went into the rays. */
    public List<MeasuredPath> paths() {
        return Collections.unmodifiableList(used);
    }

    /** Returns the number of paths left out for leaving the grid. */
    public int outside() {
        return outside;
    }

    /** Returns the number of rays after averaging. */
    public int rays() {
        return equations.size();
    }

    public int stations() {
        return (int) equations.stream().map(Equation::station).distinct().count();
    }

    /** Returns the number of cubes that hold a source. */
    public int places() {
        return cubes.size() + relativePlaces;
    }

    /** Returns how many of the rays come from distant sources. */
    public int relativeRays() {
        return relativeRays;
    }

    /** Returns how many of the places do. */
    public int relativePlaces() {
        return relativePlaces;
    }

    List<Equation> equations() {
        return Collections.unmodifiableList(equations);
    }

    List<TermName> terms() {
        return List.copyOf(terms.keySet());
    }

    private Map<Bundle, List<Traced>> bundles(List<MeasuredPath> paths) {
        // A lucky fit must not carry a cell alone.
        double leastErrorS = Stats.median(paths, MeasuredPath::errorS) / 2;
        List<Traced> traced =
                paths.parallelStream().map(path -> trace(path, leastErrorS)).toList();
        Map<Bundle, List<Traced>> bundles = new LinkedHashMap<>();
        for (Traced ray : traced) {
            if (DoubleStream.of(ray.crossing().seconds()).sum() > (1 - MOST_OUTSIDE) * ray.travelS()) {
                bundles.computeIfAbsent(bundle(ray.path()), bundle -> new ArrayList<>())
                        .add(ray);
            } else {
                outside++;
            }
        }
        return bundles;
    }

    private Traced trace(MeasuredPath path, double leastErrorS) {
        Ray ray = volcano.velocity().ray(phase, path.source(), path.receiver());
        return new Traced(
                path, grid().cross(ray), ray.seconds(), 1 / Stats.square(Math.max(path.errorS(), leastErrorS)));
    }

    private Bundle bundle(MeasuredPath path) {

        return new Bundle(
                SourceCube.of(path.source(), method.likeKm()), path.station(), difference ? path.instrument() : "");
    }

    /** Adds the mean of some rays less that of the earlier ones. A change lies along the later rays. */
    private void add(Bundle bundle, List<Traced> rays, List<Traced> earlier) {
        CrossingSum crossing = new CrossingSum();
        double weight = weight(rays);
        rays.forEach(ray -> crossing.add(ray.crossing(), ray.weight() / weight, cell -> cell));
        List<CellInversion.Term> shares = new ArrayList<>();
        if (difference) {
            shares.add(term(TermKind.COMMON, "", 1));
        }
        if (method.stationTerms()) {
            shares.add(term(TermKind.STATION, bundle.station(), 1));
        }
        if (method.eventTerms()) {
            addEventTerms(rays, 1, shares);
            addEventTerms(earlier, -1, shares);
        }
        cubes.putIfAbsent(bundle.cube(), cubes.size());
        equations.add(new Equation(
                requireNonNull(cubes.get(bundle.cube())),
                bundle.station(),
                crossing.crossing(),
                mean(rays, Traced::travelS),
                mean(rays, ray -> ray.path().tstarS())
                        - mean(earlier, ray -> ray.path().tstarS()),
                Math.sqrt(variance(rays) + variance(earlier)),
                List.copyOf(shares)));
        Stream.concat(earlier.stream(), rays.stream()).forEach(ray -> used.add(ray.path()));
    }

    /** Each event is raised to the mean t* that a uniform 1/Q gives it, so that it does not pull on the background. */
    private void addRelative(List<RelativePath> paths, double inverseQ, double stationScale) {
        double leastErrorS = Stats.median(paths, RelativePath::errorS) / 2;
        Map<String, List<RelativePath>> events =
                paths.stream().collect(Collectors.groupingBy(RelativePath::eventId, TreeMap::new, Collectors.toList()));
        for (List<RelativePath> event : events.values()) {
            double meanS = event.stream()
                    .mapToDouble(path -> path.ray().seconds())
                    .average()
                    .orElseThrow();
            for (int i = 0; i < event.size(); i++) {
                RelativePath path = event.get(i);
                List<CellInversion.Term> shares =
                        new ArrayList<>(List.of(term(new TermName(TermKind.EVENT, path.eventId(), FREE_SCALE), 1)));
                if (method.stationTerms()) {
                    shares.add(term(new TermName(TermKind.STATION, path.station(), stationScale), 1));
                }
                if (path.whole()) {
                    shares.add(term(TermKind.DISTANCE, "", path.ray().seconds() - meanS));
                }
                relativePlaces += i == 0 || events.size() < LEAST_EVENTS_TO_LEAVE_OUT ? 1 : 0;
                equations.add(new Equation(
                        places() - 1,
                        path.station(),
                        grid().cross(path.ray()),
                        path.ray().seconds(),
                        path.valueS() + inverseQ * meanS,
                        Math.max(path.errorS(), leastErrorS),
                        List.copyOf(shares)));
                relativeRays++;
            }
        }
    }

    private void addEventTerms(List<Traced> rays, int sign, List<CellInversion.Term> shares) {
        double weight = weight(rays);
        rays.forEach(ray -> shares.add(term(TermKind.EVENT, ray.path().eventId(), sign * ray.weight() / weight)));
    }

    private CellInversion.Term term(TermKind kind, String name, double share) {
        return term(new TermName(kind, name, 1), share);
    }

    private CellInversion.Term term(TermName key, double share) {
        terms.putIfAbsent(key, terms.size());
        return new CellInversion.Term(requireNonNull(terms.get(key)), share * key.scale());
    }

    private static double weight(List<Traced> rays) {
        return rays.stream().mapToDouble(Traced::weight).sum();
    }

    private static double mean(List<Traced> rays, ToDoubleFunction<Traced> value) {
        double weight = weight(rays);
        return rays.stream()
                .mapToDouble(ray -> ray.weight() / weight * value.applyAsDouble(ray))
                .sum();
    }

    private static double variance(List<Traced> rays) {
        return rays.isEmpty() ? 0 : SourceCube.varianceFactor(rays.size()) / weight(rays);
    }
}
