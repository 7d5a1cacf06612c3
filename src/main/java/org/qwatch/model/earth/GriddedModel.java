package org.qwatch.model.earth;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Speeds that vary in three dimensions. The first use of a receiver solves for the times from everywhere to it, and its
 * rays run down the slope of those times, so they are first arrivals also around a slow body.
 */
public final class GriddedModel implements VelocityModel {
    private record Key(Phase phase, Point receiver) {}

    private final Lattice vpKmS;
    private final Lattice vsKmS;
    private final Grid region;
    private final int coarseness;
    private final Map<Key, LazyField> fields = new ConcurrentHashMap<>();

    /**
     * Takes positive speeds on axes of km east, north and down.
     *
     * @param region where sources are expected. Times are solved for half as far again, and extrapolated beyond
     */
    public GriddedModel(Lattice vpKmS, Lattice vsKmS, Grid region) {
        this(vpKmS, vsKmS, region, 1);
    }

    private GriddedModel(Lattice vpKmS, Lattice vsKmS, Grid region, int coarseness) {
        this.coarseness = coarseness;
        this.vpKmS = vpKmS;
        this.vsKmS = vsKmS;
        this.region = region;
    }

    @Override
    public double speedKmS(Phase phase, Point point) {
        return speeds(phase).at(point.eastKm(), point.northKm(), point.depthKm());
    }

    @Override
    public Ray ray(Phase phase, Point source, Point receiver) {
        List<Point> points = field(phase, receiver).get().descend(source);
        List<Ray.Leg> legs = new ArrayList<>();
        for (int i = 1; i < points.size(); i++) {
            Point from = points.get(i - 1);
            Point to = points.get(i);
            double slowness =
                    0.5 / speedKmS(phase, from.toward(to, 0.25)) + 0.5 / speedKmS(phase, from.toward(to, 0.75));
            legs.add(new Ray.Leg(from, to, slowness * from.distanceKm(to)));
        }
        return new Ray(List.copyOf(legs));
    }

    @Override
    public ToDoubleFunction<Point> timesTo(Phase phase, Point receiver) {
        LazyField field = field(phase, receiver);
        return source -> field.get().seconds(source);
    }

    /** Returns the same speeds with times on columns twice as far apart: four times as quick, for an inversion's early steps. */
    public GriddedModel draft() {
        return new GriddedModel(vpKmS, vsKmS, region, 2);
    }

    /** Returns a number that changes with any node or speed. */
    public long checksum() {
        return 31 * vpKmS.checksum() + vsKmS.checksum();
    }

    private Lattice speeds(Phase phase) {
        return phase == Phase.P ? vpKmS : vsKmS;
    }

    private LazyField field(Phase phase, Point receiver) {
        return fields.computeIfAbsent(new Key(phase, receiver), LazyField::new);
    }

    private final class LazyField {
        private final Key key;
        private volatile @Nullable TimeField field;

        LazyField(Key key) {
            this.key = key;
        }

        TimeField get() {
            TimeField known = field;
            return known == null ? solve() : known;
        }

        private synchronized TimeField solve() {
            TimeField known = field;
            if (known == null) {
                known = new TimeField(speeds(key.phase()), key.receiver(), region, coarseness);
                field = known;
            }
            return known;
        }
    }
}
