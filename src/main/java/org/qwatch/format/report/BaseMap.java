package org.qwatch.format.report;

import java.util.List;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.earth.Zone;
import org.qwatch.model.network.Station;
import org.qwatch.stage.Pipeline;

/** What {@code slices.js} draws any model over: the grid, the zones and the stations. */
public record BaseMap(Grid grid, int side, List<Zone> zones, List<Station> stations) {
    public static BaseMap of(Pipeline pipeline) {
        Volcano volcano = pipeline.volcano();
        return new BaseMap(
                volcano.grid(),
                volcano.grid().side(),
                volcano.zones(),
                pipeline.network().get().stations());
    }
}
