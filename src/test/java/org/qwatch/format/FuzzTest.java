package org.qwatch.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.qwatch.Qwatch;
import org.qwatch.Samples;
import org.qwatch.format.config.ConfigReader;
import org.qwatch.format.text.InputException;

/** Spoils typed files at random. Each must be read, or refused in one line that names it. {@code -Dtrials=N} for more. */
class FuzzTest {
    private static final int TRIALS = Integer.getInteger("trials", 60);
    private static final List<String> WORDS = List.of(
            "",
            "\n",
            "\0",
            " ",
            "\"",
            "'",
            ",",
            ";",
            "|",
            "<",
            ">",
            "&",
            "*a",
            "&a ",
            "<<: ",
            "!!x ",
            "[",
            "{",
            "}",
            ": ",
            "-",
            "#",
            "%",
            "NaN",
            "Infinity",
            "1e999",
            "-1e308",
            "0",
            "-1",
            "99999999999999999999",
            "9999-99-99",
            "+999999999-01-01T00:00:00Z",
            "\uFFFD",
            "𝄞");
    private static final Pattern TOKEN = Pattern.compile("[\\w.:+-]+|\\S");

    static Stream<Arguments> files() {
        return Stream.of(
                Arguments.of("stations.csv", Samples.STATIONS),
                Arguments.of("stations.txt", """
                        #Network|Station|Location|Channel|Latitude|Longitude|Elevation|Depth|Azimuth|Dip|SensorDescription|Scale|ScaleFreq|ScaleUnits|SampleRate|StartTime|EndTime
                        XX|A||HHZ|10.03|20|900|0|0|-90|geophone|1e5|10|m/s|100|2020-01-01T00:00:00|
                        """),
                Arguments.of("stations.xml", Samples.STATION_XML),
                Arguments.of("catalogue.xml", Samples.CATALOGUE),
                Arguments.of("velocity.csv", Samples.VELOCITY),
                Arguments.of(
                        "grid.csv",
                        "east_km,north_km,depth_km,vp_km_s,vs_km_s\n"
                                + IntStream.range(0, 8)
                                        .mapToObj(i -> "%d,%d,%d,4,2\n".formatted(i & 1, i & 2, i & 4))
                                        .collect(Collectors.joining())),
                Arguments.of("qwatch.yaml", Samples.CONFIGURATION + """
                        zones: [&z {name: a, latitude: 10, longitude: 20, radius-km: 1, top-km: 0, bottom-km: 2}, {<<: *z, name: b}]
                        monitor: {baseline: {from: 2020-01-01, to: 2020-02-01}, window: 10d, step: 12h}
                        seedlink: [{host: localhost, port: 18000, streams: ["XX.*..HH?"], start: 2020-01-01T00:00:00Z}]
                        kafka: {properties: {a.b: c}, retention-gb: 10}
                        """));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("files")
    void aSpoiltFileIsReadOrRefusedInOneLine(String name, String text, @TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve(name), text);
        assertThat(refusal(file)).isEmpty();
        int refused = 0;
        for (int seed = 0; seed < TRIALS; seed++) {
            String spoilt = spoil(text, new Random(31L * seed + name.hashCode()));
            Files.writeString(file, spoilt);
            String refusal = refusal(file);
            if (!refusal.isEmpty()) {
                // Warnings may come before the refusal, each on a line of its own.
                assertThat(refusal.lines())
                        .as("seed %d", seed)
                        .allSatisfy(line -> assertThat(line)
                                .containsOnlyOnce("qwatch: ")
                                .contains(name)
                                .doesNotContain("Exception"));
                refused++;
            }
        }
        assertThat(refused).isGreaterThan(TRIALS / 5);
    }

    private static String refusal(Path file) {
        if (file.toString().endsWith("yaml")) {
            try {
                ConfigReader.read(file, List.of());
                return "";
            } catch (InputException e) {
                return "qwatch: " + e.getMessage().replaceAll("\\R", " ");
            }
        }
        Qwatch result = Qwatch.run("inspect", file);
        assertThat(result.exit()).as(result.err()).isIn(0, 2);
        return result.exit() == 0 ? "" : result.err();
    }

    private static String spoil(String whole, Random random) {
        String text = whole;
        for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
            List<MatchResult> tokens = TOKEN.matcher(text).results().toList();
            MatchResult token = tokens.get(random.nextInt(tokens.size()));
            String word = random.nextInt(4) == 0
                    ? tokens.get(random.nextInt(tokens.size())).group()
                    : WORDS.get(random.nextInt(WORDS.size()));
            text = text.substring(0, token.start())
                    + word
                    + text.substring(random.nextBoolean() ? token.start() : token.end());
        }
        return random.nextInt(10) == 0
                ? text.substring(0, text.offsetByCodePoints(0, random.nextInt(text.codePointCount(0, text.length()))))
                : text;
    }
}
