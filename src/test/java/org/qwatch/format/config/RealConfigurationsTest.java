package org.qwatch.format.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qwatch.SharedData;
import org.qwatch.model.earth.Volcano;
import org.qwatch.stage.Pipeline;

class RealConfigurationsTest {
    @ParameterizedTest
    @CsvSource({"piton-2010,21", "bardarbunga-2014,12", "sthelens-2004,8", "uturuncu-2011,14", "ncedc-picks,77"})
    void everyRealSetLoadsWithItsStationsInsideTheGrid(String set, int leastStations) {
        Path file = SharedData.path(set + "/qwatch.yaml");
        Pipeline pipeline = new Setup(file, ConfigReader.read(file, List.of("grid=null"))).pipeline();
        Volcano volcano = pipeline.volcano();
        assertThat(pipeline.network().get().stations())
                .hasSizeGreaterThanOrEqualTo(leastStations)
                .allMatch(station -> volcano.grid().cell(volcano.frame().point(station.location())) >= 0);
        assertThat(volcano.zones()).hasSize(1);
    }
}
