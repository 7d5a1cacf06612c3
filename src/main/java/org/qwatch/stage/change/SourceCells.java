package org.qwatch.stage.change;

import java.util.ArrayList;
import java.util.List;
import org.qwatch.model.earth.Point;

/**
 * Sorts hypocentres into source cells. An event joins the nearest cell within a radius or founds a new one, so that no
 * fixed wall cuts a tight cluster in two. A centre is the mean of the cell's first few events, and then stays.
 */
public final class SourceCells {
    private static final int SETTLING_EVENTS = 10;

    public record Cell(Point centre, int events) {}

    private final double radiusKm;
    private final List<Cell> cells;

    SourceCells(double radiusKm, List<Cell> state) {
        this.radiusKm = radiusKm;
        cells = new ArrayList<>(state);
    }

    /** Returns an event's cell. Its location error widens the radius, so that mislocation does not found cells. */
    int assign(Point source, double errorKm) {
        int nearest = -1;
        double leastKm = radiusKm + (Double.isNaN(errorKm) ? 0 : Math.min(errorKm, radiusKm));
        for (int i = 0; i < cells.size(); i++) {
            double km = cells.get(i).centre().distanceKm(source);
            if (km < leastKm) {
                leastKm = km;
                nearest = i;
            }
        }
        if (nearest < 0) {
            cells.add(new Cell(source, 1));
            return cells.size() - 1;
        }
        Cell cell = cells.get(nearest);
        if (cell.events() < SETTLING_EVENTS) {
            cells.set(nearest, new Cell(cell.centre().toward(source, 1.0 / (cell.events() + 1)), cell.events() + 1));
        }
        return nearest;
    }

    Point centre(int cell) {
        return cells.get(cell).centre();
    }

    List<Cell> state() {
        return List.copyOf(cells);
    }
}
