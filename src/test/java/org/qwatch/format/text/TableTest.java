package org.qwatch.format.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableTest {
    private static final Column NAME = Column.named("name");
    private static final Column HEIGHT = Column.named("height_m", "height");

    @TempDir
    Path folder;

    static Stream<String> spellings() {
        return Stream.of(
                "name,height_m\nA,1.5\nB,-20\n",
                "\uFEFFname;height_m\r\nA;1,5\r\nB;-20\r\n",
                "NAME\tHeight (m)\rA\t1.5\rB\t\u221220",
                "Survey of 2024, by name\n\nname,height\n,\nA,\"1,5\"\n\n# checked\nB, -20 \n",
                "sep=;\nheight_m;note;name;;\n1.5;x;A;;\n-2e1;;B;;\n",
                "#Name | Height\nA|1.5\nB|-20\n",
                "name   height_m\n  A    1.5\n  B    -20\n");
    }

    @ParameterizedTest
    @MethodSource("spellings")
    void everyUsualSpellingGivesTheSameRows(String text) throws IOException {
        for (String charset : List.of("UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE")) {
            assertThat(read(text, charset)).as(charset).containsExactly("A 1.5", "B -20.0");
        }
    }

    @Test
    void aCodePageIsHarmlessUntilAValueNeedsIt() throws IOException {
        assertThat(read("name,height_m,note\nA,1.5,crat\u00E8re\n", "windows-1252"))
                .containsExactly("A 1.5");
        assertThatThrownBy(() -> read("name,height_m\nCrat\u00E8re,1.5\n", "windows-1252"))
                .hasMessageContainingAll("line 2", "save the file as UTF-8");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "name;height_m/A;1,381|line 2: height_m '1,381' has a ','",
                "name;height_m/A;0,5/B;1.381|line 3: height_m '1.381' has a '.'",
                "name,height_m/A,1,5|line 2: 3 cells under 2 headings",
                "title/name,height_m//A,12 m|line 4: height_m '12 m' is not a plain number",
                "name,height_m/A,|line 2: height_m is empty",
                "height_m,name/#REF!,A|line 2: height_m '#REF!' is not a plain number",
                "name,height_ft/A,1|line 1: no column height_m",
                "name,height_m,Height m/A,1,2|two columns are height_m",
                "name,height_m/\"A,1/B,2|line 2: a quotation mark is not closed"
            })
    void whatCouldBeMisreadIsRefusedWithItsLine(String lines, String message) {
        assertThatThrownBy(() -> read(lines.replace('/', '\n'), "UTF-8"))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("table.csv", message);
    }

    @Test
    void aPointThatMayGroupThousandsIsRefusedWhereBothReadingsAreInRange() throws IOException {
        assertThatThrownBy(() -> heights("name;height_m\nA;250\nB;1.200\n", 9000))
                .hasMessageContaining("line 3: height_m '1.200' may be a fraction or group thousands");
        assertThat(heights("name;height_m\nB;1.200\n", 1000)).containsExactly(1.2);
        assertThat(heights("name;height_m\nA;0.250\nB;1.200\n", 9000)).containsExactly(0.25, 1.2);
        assertThat(heights("name,height_m\nB,1.200\n", 9000)).containsExactly(1.2);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2010-10-14T13:05:00Z", "2010-10-14 13:05", "2010/10/14 13:05:00.000 UTC", "20101014T130500",
                "2010-10-14T17:05:00+04:00", "2010-10-14T13:05:00+00:00", "14.10.2010 13:05", "14 Oct 2010 1:05 pm"
            })
    void timesMayBeSpeltInAnyWayThatLeavesNoDoubt(String text) {
        assertThat(Dates.parse(text)).isEqualTo("2010-10-14T13:05:00Z");
    }

    @Test
    void aDateThatCouldBeDayOrMonthFirstIsRefused() {
        assertThatThrownBy(() -> Dates.parse("01/02/2024")).hasMessageContaining("day or month first");
        assertThatThrownBy(() -> Dates.parse("2024-02-30")).hasMessageContaining("no real date");
    }

    private List<Double> heights(String text, double most) throws IOException {
        List<Double> heights = new ArrayList<>();
        Table.read(
                Files.writeString(folder.resolve("table.csv"), text),
                List.of(HEIGHT),
                row -> heights.add(row.number(HEIGHT, 0, most)));
        return heights;
    }

    private List<String> read(String text, String charset) throws IOException {
        Path file = Files.writeString(folder.resolve("table.csv"), text, Charset.forName(charset));
        List<String> rows = new ArrayList<>();
        Table.read(file, List.of(NAME, HEIGHT), row -> rows.add(row.text(NAME) + " " + row.number(HEIGHT)));
        return rows;
    }
}
