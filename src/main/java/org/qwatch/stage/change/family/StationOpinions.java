package org.qwatch.stage.change.family;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.qwatch.model.status.Indicator;
import org.qwatch.model.status.Repeating.Change;
import org.qwatch.numerics.Stats;
import org.qwatch.stage.change.family.FamiliesState.Means;
import org.qwatch.stage.change.family.FamiliesState.StackState;

/** What a station's stacks say together: each one's later repeats against its early ones, averaged over the families. */
final class StationOpinions {
    private StationOpinions() {}

    /** Only stacks with a repeat since {@code sinceUs} count, and those born after the baseline only where there is no older one. */
    static List<Indicator> of(List<StackState> stacks, long sinceUs) {
        List<Indicator> indicators =
                new ArrayList<>(of(Indicator.Quantity.REPEAT_TSTAR_S, StackState::longS, stacks, sinceUs));
        indicators.addAll(of(Indicator.Quantity.DV_OVER_V, StackState::dvOverV, stacks, sinceUs));
        return indicators;
    }

    private static List<Indicator> of(
            Indicator.Quantity quantity, Function<StackState, Means> field, List<StackState> stacks, long sinceUs) {
        Map<String, List<Change>> stations = new TreeMap<>();
        List<StackState> active = stacks.stream()
                .filter(stack -> field.apply(stack).lateWeight() > 0
                        && field.apply(stack).lateUs() >= sinceUs)
                .toList();
        Set<String> referenced = active.stream()
                .filter(stack -> field.apply(stack).fromBaseline())
                .map(StackState::station)
                .collect(Collectors.toSet());
        for (StackState stack : active) {
            Means means = field.apply(stack);
            if (means.fromBaseline() || !referenced.contains(stack.station())) {
                stations.computeIfAbsent(stack.station(), station -> new ArrayList<>())
                        .add(new Change(
                                means.lateSum() / means.lateWeight() - means.earlySum() / means.earlyWeight(),
                                Math.sqrt(1 / means.lateWeight() + 1 / means.earlyWeight())));
            }
        }
        return stations.entrySet().stream()
                .map(station -> mean(quantity, station.getKey(), station.getValue()))
                .toList();
    }

    /** Where families disagree by more than their errors, the error grows to match. */
    private static Indicator mean(Indicator.Quantity quantity, String station, List<Change> changes) {
        double weights = changes.stream()
                .mapToDouble(each -> 1 / Stats.square(each.sigma()))
                .sum();
        double mean = changes.stream()
                        .mapToDouble(each -> each.value() / Stats.square(each.sigma()))
                        .sum()
                / weights;
        double misfit = changes.stream()
                .mapToDouble(each -> Stats.square((each.value() - mean) / each.sigma()))
                .sum();
        double sigma = Math.sqrt(Math.max(1, misfit / Math.max(1, changes.size() - 1)) / weights);
        return new Indicator(quantity, station, 0, Double.NaN, Double.NaN, mean, sigma);
    }
}
