package org.qwatch.format.metadata;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qwatch.SharedData;
import org.qwatch.format.text.Column;
import org.qwatch.format.text.Table;
import org.qwatch.model.network.ChannelEpoch;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;

class RealMetadataTest {
    @ParameterizedTest
    @ValueSource(strings = {"expected-responses.csv", "expected-legacy-responses.csv"})
    void responsesAgreeWithObsPyWithinOnePercent(String table) {
        Column file = Column.named("file");
        Column channel = Column.named("channel");
        Column start = Column.named("start");
        Column frequency = Column.named("frequency_hz");
        Column expected = Column.named("counts_per_m_s");
        List<String> checked = new ArrayList<>();
        Table.read(SharedData.path("formats/" + table), List.of(file, expected), row -> {
            Inventory inventory = Inventory.show(SharedData.path("formats/" + row.text(file)));
            ChannelEpoch epoch = inventory
                    .network()
                    .epoch(ChannelId.parse(row.text(channel)), row.has(start) ? Time.micros(row.time(start)) : 0);
            assertThat(epoch.response())
                    .as("%s %s", row.place(), inventory.warnings())
                    .isNotNull();
            assertThat(epoch.response().at(row.number(frequency)).abs())
                    .as(row.place())
                    .isCloseTo(row.number(expected), withinPercentage(1));
            checked.add(row.place());
        });
        assertThat(checked).hasSizeGreaterThan(40);
    }

    @ParameterizedTest
    @ValueSource(strings = {"piton-2010/YA.xml", "uturuncu-2011/XP.xml"})
    void everySeismometerOfTheVolcanoNetworksIsCalibrated(String file) {
        Inventory inventory = Inventory.read(List.of(SharedData.path(file)));
        assertThat(inventory.network().epochs())
                .as("%s", inventory.warnings())
                .filteredOn(epoch -> epoch.channel().isSeismic())
                .isNotEmpty()
                .allMatch(epoch -> epoch.response() != null);
    }
}
