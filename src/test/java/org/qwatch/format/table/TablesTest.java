package org.qwatch.format.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.Bench;
import org.qwatch.Replayed;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.measurement.EventClass;
import org.qwatch.model.measurement.MeasuredEvent;
import org.qwatch.model.measurement.Outcome;
import org.qwatch.model.status.Indicator;
import org.qwatch.model.status.Opinion;
import org.qwatch.model.status.StationStatus;
import org.qwatch.model.status.ZoneStatus;

class TablesTest {
    @TempDir
    Path directory;

    private static String served(Tables tables, String name) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        tables.copyTo(name, out);
        return out.toString(StandardCharsets.UTF_8);
    }

    @Test
    void tablesReopenedAtAMarkEqualThoseWrittenInOneGo() throws IOException {
        Replayed replayed = new Bench(200, 100, "HHZ")
                .quake(20, new Point(0, 0, 3), 3000)
                .quake(130, new Point(1, 0, 3), 3000)
                .replay();
        Volcano volcano = Bench.pipeline().volcano();
        Tables whole = new Tables(directory.resolve("whole"), volcano, Tables.Mark.EMPTY);
        Tables.Mark mark = Tables.Mark.EMPTY;
        for (MeasuredEvent measuredEvent : replayed.measuredEvents()) {
            whole.accept(measuredEvent);
            try (Tables resumed = new Tables(directory.resolve("resumed"), volcano, mark)) {
                resumed.accept(measuredEvent);
                resumed.accept(replayed.last());
                mark = resumed.mark();
                resumed.accept(measuredEvent);
            }
        }
        whole.accept(replayed.last());
        try (Tables resumed = new Tables(directory.resolve("resumed"), volcano, mark)) {
            whole.close();
            for (String name : Tables.names()) {
                assertThat(served(resumed, name))
                        .as(name)
                        .isEqualTo(Files.readString(directory.resolve("whole/" + name + ".csv")));
            }
            assertThat(served(resumed, "events")).hasLineCount(3);
            assertThat(served(resumed, "zones")).hasLineCount(2).contains("summit,unknown,,,,0,building_baseline");
            assertThat(served(resumed, "model")).hasLineCount(volcano.grid().cells() + 1);
        }
    }

    @Test
    void namesStayTextAndUnknownValuesStayEmpty() {
        assertThat(Cells.text("=SUM(A1),\"x\"")).isEqualTo("\"'=SUM(A1),\"\"x\"\"\"");
        assertThat(Cells.fixed(Double.NaN, 3)).isEmpty();
        assertThat(Cells.fixed(-0.00001, 3)).isEqualTo("0.000");
    }

    @Test
    void theReferenceNamesEveryColumnAndValue() throws IOException {
        String reference = Files.readString(Path.of("docs/tables.md"));
        for (Schema<?> schema : Schemas.ALL) {
            String section =
                    reference.split("\n## `" + schema.name() + ".csv`", 2)[1].split("\n## ", 2)[0];
            List<String> named = section.split("\n### ", 2)[0]
                    .lines()
                    .filter(line -> line.startsWith("| `"))
                    .flatMap(line -> Stream.of(
                            line.split("\\|", 3)[1].replaceAll("[` ]", "").split(",")))
                    .toList();
            assertThat(named).as(schema.name()).containsExactlyElementsOf(schema.columns());
        }
        Stream.<Enum<?>[]>of(
                        Outcome.values(),
                        ZoneStatus.Reason.values(),
                        StationStatus.Reason.values(),
                        Indicator.Quantity.values(),
                        Opinion.Method.values(),
                        EventClass.values())
                .flatMap(Stream::of)
                .forEach(value -> assertThat(reference).contains("`" + Cells.name(value) + "`"));
    }
}
