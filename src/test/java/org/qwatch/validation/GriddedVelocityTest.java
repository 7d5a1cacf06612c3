package org.qwatch.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.live.streams.Fingerprint;
import org.qwatch.model.earth.GriddedModel;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.VelocityModel;
import org.qwatch.view.Scenes;

/** A 3-D velocity model, from the configuration to the results. */
class GriddedVelocityTest {
    @TempDir
    Path folder;

    /** Returns the setting for Piton's uniform model as a grid, in which one node off the axis may differ. */
    private String grid(double oddVpKmS) throws IOException {
        StringBuilder text = new StringBuilder("east_km,north_km,depth_km,vp_km_s,vs_km_s\n");
        for (int depthKm : new int[] {-3, 400, 500}) {
            for (int corner = 0; corner < 4; corner++) {
                double vpKmS = depthKm == 500 && corner == 0 ? oddVpKmS : 3.9;
                text.append((corner % 2 * 40 - 20) + "," + (corner / 2 * 40 - 20) + "," + depthKm + "," + vpKmS
                        + ",2.25\n");
            }
        }
        return "velocity.file=" + Files.writeString(folder.resolve("grid.csv"), text);
    }

    @Test
    void anyChangedNodeRebuildsTheMonitor() throws IOException {
        String before = Fingerprint.of(Scenes.pipeline(folder, grid(3.9)));
        assertThat(Fingerprint.of(Scenes.pipeline(folder, grid(3.9)))).isEqualTo(before);
        assertThat(Fingerprint.of(Scenes.pipeline(folder, grid(4)))).isNotEqualTo(before);
    }

    @Test
    void aGradientGivesTheTimesOfTheLayeredModel() throws IOException {
        Path layers = Files.writeString(
                folder.resolve("layers.csv"), "depth_km,vp_km_s,vs_km_s\n-2,3,1.7\n2,5,2.9\n20,7,4\n");
        Path grid = Files.writeString(
                folder.resolve("grid.csv"), "x,y,depth_km,vp_km_s,vs_km_s\n0,0,-2,3,1.7\n0,0,2,5,2.9\n0,0,20,7,4\n");
        VelocityModel flat = Scenes.pipeline(folder, "velocity.file=" + layers, "velocity.interpolation=linear")
                .volcano()
                .velocity();
        VelocityModel solid = Scenes.pipeline(folder, "velocity.file=" + grid, "grid.half-width-km=10")
                .volcano()
                .velocity();
        assertThat(solid).isInstanceOf(GriddedModel.class);
        Point station = new Point(1, 2, -1.5);
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < 100; i++) {
            Point source = new Point(random.nextDouble(-10, 10), random.nextDouble(-10, 10), random.nextDouble(-1, 10));
            double expectedS = flat.ray(Phase.P, source, station).seconds();
            assertThat(solid.timesTo(Phase.P, station).applyAsDouble(source))
                    .isCloseTo(expectedS, withinPercentage(0.5));
            assertThat(solid.ray(Phase.P, source, station).seconds()).isCloseTo(expectedS, withinPercentage(0.5));
        }
    }
}
