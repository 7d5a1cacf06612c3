package org.qwatch.stage.change;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qwatch.numerics.Stats;
import org.qwatch.stage.change.ChangeState.TrialOnset;

/**
 * Chooses the explanations of the data, among zones, regions, single stations and all paths together. The best at any
 * onset enters the model, then the best beside it, for as long as one gains more than it costs. Everything is then tested
 * with the others in the model, so a change is not charged to each zone that its rays touch.
 */
final class ModelSelection {
    /** What an explanation must gain in χ². The simpler come cheaper, and one whose alarm is up cheapest. */
    private static final double COST = 9;

    private static final double REGION_COST = 13;
    private static final double COMMON_COST = 7;
    private static final double RAISED_COST = 4;

    private static final int MOST_BODIES = 4;

    /** A region is no explanation unless this many errors of it are left without any one station. */
    private static final double SECOND_STATION = 1.5;

    /**
     * An onset that explains this much less χ² than the best cannot raise an alarm. The other explanations fit badly there,
     * and a region can pass for what they leave.
     */
    private static final double IMPLAUSIBLE = 15;

    /**
     * The best case for one alarm.
     *
     * @param z the change in errors, with its sign
     * @param score the least of that and of what survives the loss of a station or an event, scaled so that the alarm's
     *     threshold applies; 0 while too few events support it or it is too small
     */
    record Hypothesis(int column, TrialOnset onset, Estimate estimate, double z, double score) {}

    private record Key(List<Integer> free, int slot) {}

    private record Case(int target, int sign) {}

    private record Choice(List<Integer> columns, double gain) {}

    private final ChangeModel model;
    private final List<TrialOnset> onsets;
    private final Targets targets;
    private final MonitorSettings settings;
    private final IntPredicate raised;
    private final Map<Key, Regression> regressions = new HashMap<>();
    private final Map<Case, List<Hypothesis>> cases = new HashMap<>();
    private final List<Integer> blamed;

    /** {@code raised} tells the targets whose alarms are up. */
    ModelSelection(
            ChangeModel model,
            List<TrialOnset> onsets,
            Targets targets,
            MonitorSettings settings,
            IntPredicate raised) {
        this.model = model;
        this.onsets = onsets;
        this.targets = targets;
        this.settings = settings;
        this.raised = raised;
        // Two stations may each beat a zone that beats them together, so the search is also begun from the rock.
        Choice any = choose(column -> true);
        Choice rock = any.columns().isEmpty() || isRock(any.columns().get(0)) ? any : choose(this::isRock);
        blamed = (rock.gain() > any.gain() ? rock : any).columns();
    }

    List<Integer> columns() {
        return blamed;
    }

    boolean blames(int target) {
        return blamed.stream().anyMatch(column -> targets.of(column) == target);
    }

    private Choice choose(IntPredicate first) {
        List<Integer> chosen = new ArrayList<>();
        int count = model.sums(0).columns();
        int sites = count - targets.columns().site(0);
        while (true) {
            // Beyond a third of the stations there is no telling which of them are the odd ones.
            boolean moreSites = 3 * (chosen.stream().filter(this::isSite).count() + 1) <= Math.max(3, sites);
            boolean moreBodies = chosen.stream().filter(this::isRock).count() < MOST_BODIES;
            int best = Targets.NONE;
            double most = Double.NEGATIVE_INFINITY;
            List<Regression> models =
                    onsets.stream().map(onset -> regression(chosen, onset)).toList();
            for (int column = Columns.COMMON; column < count; column++) {
                boolean open = isRock(column) ? moreBodies : isSite(column) ? moreSites : column == Columns.COMMON;
                if (open && !chosen.contains(column) && (!chosen.isEmpty() || first.test(column))) {
                    double merit = merit(models, column, most);
                    best = merit > most ? column : best;
                    most = Math.max(most, merit);
                }
            }
            if (best == Targets.NONE) {
                break;
            }
            chosen.add(best);
        }
        for (Integer column : List.copyOf(chosen)) {
            List<Integer> others =
                    chosen.stream().filter(other -> !other.equals(column)).toList();
            if (merit(
                            onsets.stream()
                                    .map(onset -> regression(others, onset))
                                    .toList(),
                            column,
                            Double.NEGATIVE_INFINITY)
                    == Double.NEGATIVE_INFINITY) {
                chosen.remove(column);
            }
        }
        double gained = onsets.stream()
                .mapToDouble(onset -> regression(chosen, onset).gained())
                .max()
                .orElse(0);
        return new Choice(
                List.copyOf(chosen),
                gained - chosen.stream().mapToDouble(this::cost).sum());
    }

    /** Returns the χ² explained with a column at its best onset, less its cost; minus infinity if it pays that at none, or is no better than {@code toBeat}. */
    private double merit(List<Regression> models, int column, double toBeat) {
        double cost = cost(column);
        double most = Double.NEGATIVE_INFINITY;
        Regression best = null;
        for (Regression each : models) {
            double gain = Stats.square(each.z(column)) - cost;
            if (gain > 0 && each.gained() + gain > most) {
                most = each.gained() + gain;
                best = each;
            }
        }
        return best != null
                        && most > toBeat
                        && (!targets.columns().isRegion(column)
                                || best.withoutOneStation(column).z() >= SECOND_STATION)
                ? most
                : Double.NEGATIVE_INFINITY;
    }

    private double cost(int column) {
        if (column == Columns.COMMON) {
            return COMMON_COST;
        }
        return (targets.columns().isRegion(column) ? REGION_COST : COST)
                - (raised.test(targets.of(column)) ? COST - RAISED_COST : 0);
    }

    /** Returns the model at an onset, with the explanations that pass a test. */
    Regression with(IntPredicate column, TrialOnset onset) {
        return regression(blamed.stream().filter(column::test).toList(), onset);
    }

    /** Returns the model in which a target is judged: with every explanation but its own. */
    Regression beside(int target, TrialOnset onset) {
        return with(column -> targets.of(column) != target, onset);
    }

    private Regression regression(List<Integer> free, TrialOnset onset) {
        Regression known = regressions.get(new Key(free, onset.slot()));
        if (known == null) {
            known = free.isEmpty()
                    ? Regression.of(model.sums(onset.slot()), targets.columns(), settings.driftS())
                    : regression(free.subList(0, free.size() - 1), onset).freeing(free.get(free.size() - 1));
            regressions.put(new Key(List.copyOf(free), onset.slot()), known);
        }
        return known;
    }

    /** Returns a target's best case at each plausible onset, oldest first. {@code sign} is that of the change, or 0 for either. */
    List<Hypothesis> hypotheses(int target, int sign) {
        return cases.computeIfAbsent(new Case(target, sign), key -> plausible(target, sign));
    }

    private List<Hypothesis> plausible(int target, int sign) {
        int[] own = targets.columnsOf(target);
        List<Hypothesis> all = onsets.stream()
                .flatMap(onset -> Stream.ofNullable(hypothesis(target, own, sign, onset)))
                .toList();
        double least = all.stream().mapToDouble(this::gained).max().orElse(0) - IMPLAUSIBLE;
        return all.stream().filter(each -> gained(each) >= least).toList();
    }

    private double gained(Hypothesis hypothesis) {
        Regression beside = beside(targets.of(hypothesis.column()), hypothesis.onset());
        return beside.gained() + Stats.square(beside.z(hypothesis.column()));
    }

    private @Nullable Hypothesis hypothesis(int target, int[] own, int sign, TrialOnset onset) {
        Regression beside = beside(target, onset);
        int best = Targets.NONE;
        double most = 0;
        for (int column : own) {
            double z = (sign == 0 ? Math.abs(beside.z(column)) : sign * beside.z(column))
                    / targets.columnThreshold(column);
            if (z > most && beside.estimate(column).isKnown()) {
                most = z;
                best = column;
            }
        }
        if (best == Targets.NONE) {
            return null;
        }
        Estimate estimate = beside.estimate(best);
        double scale = targets.threshold(target) / targets.columnThreshold(best);
        double survives = Math.min(
                beside.withoutOneEvent(best),
                isRock(best) ? beside.withoutOneStation(best).z() : Double.POSITIVE_INFINITY);
        boolean counts = beside.supporters(best) >= settings.persistence()
                && (!isRock(best) || Math.abs(estimate.value()) + estimate.sigma() >= targets.leastSize(target));
        double z = beside.z(best);
        double score = counts ? Math.max(0, Math.min(Math.abs(z), survives / Thresholds.SURVIVAL)) : 0;
        return new Hypothesis(best, onset, estimate, scale * z, scale * score);
    }

    /** Returns the χ² that a hypothesis explains together with the steps at its onset, by which onsets are compared. */
    double likelihood(Hypothesis hypothesis) {
        return beside(targets.of(hypothesis.column()), hypothesis.onset())
                .freeing(hypothesis.column())
                .evidence();
    }

    /** Returns the sizes, at an onset, of the explanations whose targets pass a test. */
    Map<Integer, Double> changes(IntPredicate target, TrialOnset onset) {
        Map<Integer, Double> changes = new TreeMap<>();
        for (int column : blamed) {
            Estimate estimate = with(other -> other != column, onset).estimate(column);
            if (estimate.isKnown() && target.test(targets.of(column))) {
                changes.put(column, estimate.value());
            }
        }
        return changes;
    }

    /** Returns the onset at which the first explanation shows best. */
    @Nullable
    TrialOnset bestOnset() {
        return blamed.isEmpty()
                ? null
                : onsets.stream()
                        .max(Comparator.comparingDouble(
                                onset -> Math.abs(regression(List.of(), onset).z(blamed.get(0)))))
                        .orElse(null);
    }

    private boolean isRock(int column) {
        return targets.columns().isRock(column);
    }

    private boolean isSite(int column) {
        return column >= targets.columns().site(0);
    }
}
