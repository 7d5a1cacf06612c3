package org.qwatch.view;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.qwatch.model.status.ViewState.Count;

/** Counts the constants of an enum. */
final class EnumCounts<E extends Enum<E>> {
    private final Map<E, Long> counts;
    private final List<E> constants;

    EnumCounts(Class<E> type, List<Count> start) {
        counts = new EnumMap<>(type);
        constants = List.of(type.getEnumConstants());
        for (E constant : constants) {
            start.stream()
                    .filter(count -> count.name().equals(constant.name()))
                    .forEach(count -> counts.put(constant, count.count()));
        }
    }

    void add(E constant) {
        counts.merge(constant, 1L, Long::sum);
    }

    List<Count> counts() {
        return constants.stream()
                .map(constant -> new Count(constant.name(), counts.getOrDefault(constant, 0L)))
                .toList();
    }
}
