package org.qwatch.format.metadata;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.GriddedModel;
import org.qwatch.model.earth.LocalFrame;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;

class VelocityGridTest {
    private static final Grid REGION = new Grid(10, 1, List.of(0.0), 10);
    private static final LocalFrame FRAME = new LocalFrame(52, 179.95);

    @TempDir
    Path folder;

    private Path file(String header, List<String> rows) throws IOException {
        return Files.writeString(folder.resolve("velocity.csv"), header + "\n" + String.join("\n", rows));
    }

    private static List<String> cube() {
        return IntStream.range(0, 8)
                .mapToObj(i -> (i % 2 * 20 - 10) + "," + (i / 2 % 2 * 20 - 10) + "," + (i / 4 * 10) + ","
                        + (4 + i / 2.0) + ",2")
                .collect(Collectors.toCollection(ArrayList::new));
    }

    private GriddedModel inKm(List<String> rows) throws IOException {
        return new VelocityGrid(file("east_km,north_km,depth_km,vp_km_s,vs_km_s", rows)).model(FRAME, REGION);
    }

    @Test
    void rowsMayComeInAnyOrderAndTheFacesExtendOutward() throws IOException {
        List<String> rows = cube();
        long checksum = inKm(rows).checksum();
        Collections.reverse(rows);
        GriddedModel model = inKm(rows);
        assertThat(model.checksum()).isEqualTo(checksum);
        assertThat(model.speedKmS(Phase.P, new Point(0, 0, 5))).isEqualTo(5.75);
        assertThat(model.speedKmS(Phase.P, new Point(50, -50, -3))).isEqualTo(4.5);
        rows.set(0, "10,10,10,7.501,2");
        assertThat(inKm(rows).checksum()).isNotEqualTo(checksum);
    }

    @Test
    void aGridInDegreesMaySpanThe180thMeridian() throws IOException {
        List<String> rows = new ArrayList<>();
        for (int i = 0; i < 25; i++) {
            double longitude = Math.IEEEremainder(179.75 + i % 5 / 10.0, 360);
            int row = i / 5;
            rows.add((51.8 + row / 10.0) + "," + longitude + ",0," + (4 + i % 5 / 10.0 + row / 5.0) + ",2");
        }
        GriddedModel model = new VelocityGrid(file("Lat,Lon,Depth,Vp,Vs", rows)).model(FRAME, REGION);
        assertThat(model.speedKmS(Phase.P, FRAME.point(new Location(52.13, -179.92, 2))))
                .isCloseTo(4 + 0.33 + 0.66, within(0.001));
    }

    @Test
    void aMissingOrRepeatedNodeIsNamed() {
        List<String> rows = cube();
        rows.remove(7);
        assertThatThrownBy(() -> inKm(rows))
                .hasMessageContaining("no row is at east_km 10.0, north_km 10.0, depth_km 10.0");
        rows.add(rows.get(0));
        assertThatThrownBy(() -> inKm(rows)).hasMessageContaining("two rows are at east_km -10.0");
    }

    @Test
    void aGridElsewhereIsRefused() throws IOException {
        VelocityGrid grid = new VelocityGrid(file("latitude,longitude,depth_km,vp_km_s,vs_km_s", cube()));
        assertThatThrownBy(() -> grid.model(FRAME, REGION)).hasMessageContaining("does not lie under the volcano");
    }

    @Test
    void aGridWithAMisspeltColumnIsNotReadAsLayers() throws IOException {
        Path file = file("east_km,nrth_km,depth_km,vp_km_s,vs_km_s", cube());
        assertThat(VelocityGrid.recognises(file)).isTrue();
        assertThatThrownBy(() -> new VelocityGrid(file)).hasMessageContaining("no column north_km");
    }
}
