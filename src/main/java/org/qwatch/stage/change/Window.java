package org.qwatch.stage.change;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** A sliding window of contrasts, with running sums for each source cell. */
final class Window {
    private final Deque<Contrast> contrasts = new ArrayDeque<>();
    private final Map<Integer, CellSums> sums = new TreeMap<>();

    /** Takes contrasts in time order. One station alone is no contrast, and is left out. */
    void add(Contrast contrast) {
        if (contrast.legs().size() >= 2) {
            contrasts.add(contrast);
            sums.computeIfAbsent(contrast.cell(), CellSums::new).add(contrast, 1);
        }
    }

    /** Retires the contrasts before a time. */
    void slide(long startUs) {
        while (!contrasts.isEmpty() && contrasts.element().timeUs() < startUs) {
            Contrast old = contrasts.remove();
            CellSums cell = requireNonNull(sums.get(old.cell()));
            cell.add(old, -1);
            if (cell.isEmpty()) {
                sums.remove(old.cell());
            }
        }
    }

    List<CellSums.Block> blocks(double driftS) {
        return sums.values().stream().map(cell -> cell.block(driftS)).toList();
    }

    Set<String> stations() {
        return sums.values().stream().flatMap(CellSums::stations).collect(Collectors.toCollection(HashSet::new));
    }

    void drop(String station) {
        List<Contrast> kept =
                contrasts.stream().map(contrast -> contrast.without(station)).toList();
        contrasts.clear();
        sums.clear();
        kept.forEach(this::add);
    }

    Collection<Contrast> contrasts() {
        return Collections.unmodifiableCollection(contrasts);
    }
}
