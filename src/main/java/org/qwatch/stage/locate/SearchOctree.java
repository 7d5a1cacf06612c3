package org.qwatch.stage.locate;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.VelocityModel;
import org.qwatch.numerics.Stats;

/**
 * The volume around the grid as an octree: boxes that are halved in each direction from one level to the next. It grows as it
 * is searched and remembers its travel times, since a swarm asks for the same ones again.
 */
final class SearchOctree {
    static final int LEVELS = 5;

    /** The boxes of level 0. */
    private static final int COLUMNS = 12;

    private static final int LAYERS = 4;

    /** The volume reaches beyond the grid so that earthquakes outside it are found there and not on its edge. */
    private static final double REACH = 1.4;

    private static final int OCTET_BYTES = 200;
    private static final int TIMES_BYTES = 100;
    private static final int MOST_BYTES = 24 << 20;

    /** Sites that are equal in this have the same times. */
    private record Receiver(Point point, double pDelayS, double sDelayS) {}

    private final Grid grid;
    private final VelocityModel velocity;
    private final Map<Receiver, Integer> numbers = new HashMap<>();
    private final List<Octet> largest;
    private int bytes;

    SearchOctree(Grid grid, VelocityModel velocity) {
        this.grid = grid;
        this.velocity = velocity;
        int side = COLUMNS / 2;
        largest = IntStream.range(0, side * side * LAYERS / 2)
                .mapToObj(i -> new Octet(0, i % side, (i / side) % side, i / (side * side)))
                .toList();
    }

    /** Whether it remembers so much that it should be replaced by a new one. */
    boolean isFull() {
        return bytes > MOST_BYTES;
    }

    List<Octet> largest() {
        return largest;
    }

    /** Returns the number under which the times to a site are kept. */
    int number(Site site) {
        return numbers.computeIfAbsent(
                new Receiver(site.point(), site.pDelayS(), site.sDelayS()), receiver -> numbers.size());
    }

    /** The eight boxes that make up one of the level above, whose column, row and layer it has. */
    final class Octet {
        static final int SIZE = 8;

        /** Where a phase's times begin in {@link #seconds}. After the boxes' own come the least and the greatest. */
        static final int P = 0;

        static final int S = SIZE + 2;
        static final int LEAST = SIZE;
        static final int GREATEST = SIZE + 1;

        /** The time that P takes from each box's centre to its corner. The last level's boxes count as points. */
        final double[] slacksS = new double[SIZE];

        final double greatestSlackS;

        private final int level;
        private final int column;
        private final int row;
        private final int layer;
        private final @Nullable Octet[] halves = new Octet[SIZE];
        private float[] @Nullable [] bySite = new float[0][];

        private Octet(int level, int column, int row, int layer) {
            this.level = level;
            this.column = column;
            this.row = row;
            this.layer = layer;
            double radiusKm = Math.sqrt(2 * Stats.square(widthKm()) + Stats.square(heightKm())) / 2;
            double greatest = 0;
            for (int box = 0; level < LEVELS - 1 && box < SIZE; box++) {
                slacksS[box] = radiusKm / velocity.speedKmS(Phase.P, centre(box));
                greatest = Math.max(greatest, slacksS[box]);
            }
            greatestSlackS = greatest;
            bytes += OCTET_BYTES;
        }

        Point centre(int box) {
            double middle = (COLUMNS << level) / 2.0;
            return new Point(
                    (column(box) + 0.5 - middle) * widthKm(),
                    (row(box) + 0.5 - middle) * widthKm(),
                    grid.topKm() + (layer(box) + 0.5) * heightKm());
        }

        Octet halves(int box) {
            Octet known = halves[box];
            if (known == null) {
                known = new Octet(level + 1, column(box), row(box), layer(box));
                halves[box] = known;
            }
            return known;
        }

        /** Returns the times to a site, given with its {@link #number}, corrections included. */
        float[] seconds(Site site, int number) {
            float[] known = number < bySite.length ? bySite[number] : null;
            return known != null ? known : learn(site, number);
        }

        private float[] learn(Site site, int number) {
            if (number >= bySite.length) {
                bytes += Integer.BYTES * (numbers.size() - bySite.length);
                bySite = Arrays.copyOf(bySite, numbers.size());
            }
            float[] seconds = new float[2 * S];
            time(site, Phase.P, seconds, P);
            time(site, Phase.S, seconds, S);
            bySite[number] = seconds;
            bytes += TIMES_BYTES;
            return seconds;
        }

        private void time(Site site, Phase phase, float[] seconds, int start) {
            float least = Float.POSITIVE_INFINITY;
            float greatest = Float.NEGATIVE_INFINITY;
            for (int box = 0; box < SIZE; box++) {
                float time = (float) site.alongRayS(phase, centre(box)) + (float) site.delayS(phase);
                seconds[start + box] = time;
                least = Math.min(least, time);
                greatest = Math.max(greatest, time);
            }
            seconds[start + LEAST] = least;
            seconds[start + GREATEST] = greatest;
        }

        private int column(int box) {
            return 2 * column + (box & 1);
        }

        private int row(int box) {
            return 2 * row + ((box >> 1) & 1);
        }

        private int layer(int box) {
            return 2 * layer + (box >> 2);
        }

        private double widthKm() {
            return 2 * REACH * grid.halfWidthKm() / (COLUMNS << level);
        }

        private double heightKm() {
            return REACH * (grid.bottomKm() - grid.topKm()) / (LAYERS << level);
        }
    }
}
