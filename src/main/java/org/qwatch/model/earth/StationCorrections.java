package org.qwatch.model.earth;

import java.util.Map;

/** How much later than the velocity model predicts each phase arrives at each station. Those not listed have none. */
public record StationCorrections(Map<Key, Double> delaysS) {
    public static final StationCorrections NONE = new StationCorrections(Map.of());

    /** A phase at a station, {@code NET.STA}. */
    public record Key(String station, Phase phase) {}

    public StationCorrections {
        delaysS = Map.copyOf(delaysS);
    }

    public double delayS(String station, Phase phase) {
        return delaysS.getOrDefault(new Key(station, phase), 0.0);
    }
}
