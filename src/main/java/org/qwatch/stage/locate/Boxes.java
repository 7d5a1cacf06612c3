package org.qwatch.stage.locate;

import java.util.HashMap;
import java.util.Map;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.numerics.Stats;

/**
 * The volume around the grid, cut into boxes that are halved in each direction from one level to the next. A level's boxes
 * are numbered as a grid's cells are. Travel times from them are remembered, since a swarm asks for the same ones again.
 */
final class Boxes {
    private static final int COLUMNS = 12;
    private static final int LAYERS = 4;
    /** The number of boxes at level 0. */
    static final int LARGEST = COLUMNS * COLUMNS * LAYERS;

    /** The volume reaches beyond the grid so that earthquakes outside it are found there and not on its edge. */
    private static final double REACH = 1.4;

    private static final int SLOT_BITS = 14;

    /** The times to one place: those of level 0 in order, then slots that the smaller boxes share. */
    private static final class Memory {
        final int[] keys = new int[LARGEST + (1 << SLOT_BITS)];
        final float[] seconds = new float[2 * keys.length];
    }

    private final Grid grid;
    private final Map<Point, Memory> memories = new HashMap<>();

    Boxes(Grid grid) {
        this.grid = grid;
    }

    Point centre(int level, int box) {
        int side = COLUMNS << level;
        int row = (box / side) % side;
        int layer = box / (side * side);
        return new Point(
                (box % side + 0.5 - side / 2.0) * widthKm(level),
                (row + 0.5 - side / 2.0) * widthKm(level),
                grid.topKm() + (layer + 0.5) * heightKm(level));
    }

    /** Returns the distance from a box's centre to its corners. */
    double radiusKm(int level) {
        return Math.sqrt(2 * Stats.square(widthKm(level)) + Stats.square(heightKm(level))) / 2;
    }

    /** Returns the eight boxes of the next level that make up each of these. */
    static int[] halves(int level, int[] boxes) {
        int side = COLUMNS << level;
        int[] halves = new int[8 * boxes.length];
        for (int i = 0; i < halves.length; i++) {
            int box = boxes[i / 8];
            int column = 2 * (box % side) + (i & 1);
            int row = 2 * ((box / side) % side) + ((i >> 1) & 1);
            int layer = 2 * (box / (side * side)) + ((i >> 2) & 1);
            halves[i] = (layer * 2 * side + row) * 2 * side + column;
        }
        return halves;
    }

    /** Returns each box's P time and S time to a site, by turns. */
    float[] seconds(Site site, int level, int[] boxes) {
        Memory memory = memories.computeIfAbsent(site.point(), point -> new Memory());
        float[] seconds = new float[2 * boxes.length];
        for (int i = 0; i < boxes.length; i++) {
            int key = 8 * boxes[i] + level + 1;
            int slot = level == 0 ? boxes[i] : LARGEST + ((key * 0x9e3779b1) >>> (Integer.SIZE - SLOT_BITS));
            if (memory.keys[slot] != key) {
                Point centre = centre(level, boxes[i]);
                memory.keys[slot] = key;
                memory.seconds[2 * slot] = (float) site.alongRayS(Phase.P, centre);
                memory.seconds[2 * slot + 1] = (float) site.alongRayS(Phase.S, centre);
            }
            seconds[2 * i] = memory.seconds[2 * slot] + (float) site.pDelayS();
            seconds[2 * i + 1] = memory.seconds[2 * slot + 1] + (float) site.sDelayS();
        }
        return seconds;
    }

    private double widthKm(int level) {
        return 2 * REACH * grid.halfWidthKm() / (COLUMNS << level);
    }

    private double heightKm(int level) {
        return REACH * (grid.bottomKm() - grid.topKm()) / (LAYERS << level);
    }
}
