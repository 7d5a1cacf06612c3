package org.qwatch.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.qwatch.Qwatch;
import org.qwatch.Samples;
import org.qwatch.format.config.Config;
import org.qwatch.format.config.ConfigReader;

class LimitsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource
    void inputPastALimitIsRefusedInOneLine(Oversized input) throws IOException {
        Qwatch result = Qwatch.run(input.write(folder, 5).toArray());
        input.assertRefusal(result.exit(), result.err());
    }

    @Test
    void aSectionsOwnKeysComeBeforeThoseThatItMerges() throws IOException {
        Path file = Samples.configuration(folder, """
                zones:
                  - &a {name: a, latitude: 10, longitude: 20, radius-km: 1, top-km: 0, bottom-km: 2}
                  - {<<: [{radius-km: 3}, *a], name: b}
                """);
        assertThat(ConfigReader.read(file, List.of()).zones().get(1))
                .isEqualTo(new Config.Cylinder("b", 10, 20, 3, 0, 2));
    }
}
