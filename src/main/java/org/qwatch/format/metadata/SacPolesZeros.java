package org.qwatch.format.metadata;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.text.Dates;
import org.qwatch.format.text.Line;
import org.qwatch.format.text.TextFile;
import org.qwatch.model.earth.Location;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;

/**
 * Reads SAC poles and zeros: H(s) = constant · Π(s − z) / Π(s − p), in counts per metre unless a comment names another unit.
 * The channel comes from the comments, or else from a name such as {@code SAC_PZs_NET_STA_CHA_LOC_START_END}.
 */
final class SacPolesZeros {
    private static final Pattern COMMENT = Pattern.compile("\\*\\s*([A-Za-z ]+?)\\s*(?:\\([^)]*\\))?\\s*:(.*)");
    private static final Pattern NAME = Pattern.compile(
            "(?i)SAC_PZs_([A-Z0-9]*)_([A-Z0-9]+)_([A-Z0-9]{3})(?:_([A-Z0-9]{1,2}|--|_{0,2})(?:_(\\d{4})\\.(\\d{3})\\.(\\d\\d)\\.(\\d\\d)\\.(\\d\\d)\\.\\d+(?:_(\\d{4,5})\\.(\\d{3,4})\\.(\\d\\d)\\.(\\d\\d)\\.(\\d\\d)\\.\\d+)?)?)?(?:\\.[a-z]+)*");
    private static final Pattern DOTTED_NAME = Pattern.compile(
            "(?i)(?:SAC_?PZs?\\.)?([A-Z0-9]{1,2})\\.([A-Z0-9]+)\\.([A-Z0-9-]{0,2})\\.([A-Z0-9]{3})(?:\\.[a-z]+)*");
    private static final int MOST_ROOTS = 100;
    private static final double REFERENCE_HZ = 1;

    /** A list of zeros or poles, with the line that counts them. */
    private record Roots(Line count, List<Complex> listed) {}

    private final Listing listing;
    private final Map<String, Line> comments = new HashMap<>();
    private final Map<String, Roots> roots = new HashMap<>();
    private @Nullable Roots current;
    private double constant = Double.NaN;

    private SacPolesZeros(Listing listing) {
        this.listing = listing;
    }

    static void read(Path file, Listing listing) {
        SacPolesZeros reader = new SacPolesZeros(listing);
        Line.read(file, reader::accept);
        reader.finish();
    }

    private void accept(Line line) {
        String word = line.words().isEmpty() ? "#" : line.words().get(0).toUpperCase(Locale.ROOT);
        Matcher comment = COMMENT.matcher(TextFile.trim(line.text()));
        if (comment.matches()) {
            if (!Double.isNaN(constant) && roots.size() == 2) {
                finish();
            }
            comments.put(
                    comment.group(1).toUpperCase(Locale.ROOT),
                    new Line(line.file(), line.number(), TextFile.trim(comment.group(2))));
        } else if (word.equals("ZEROS") || word.equals("POLES")) {
            if (roots.containsKey(word)) {
                throw line.error(
                        "a second response begins without comments that name its channel; give each its own file");
            }
            current = new Roots(line, new ArrayList<>());
            roots.put(word, current);
        } else if (word.equals("CONSTANT")) {
            constant = line.value(1);
            current = null;
        } else if (!word.startsWith("*") && !word.startsWith("#")) {
            if (current == null || line.words().size() != 2) {
                throw line.error(
                        "this is no real and imaginary part under ZEROS or POLES; correct it, or make it a * comment");
            }
            current.listed().add(new Complex(line.value(0), line.value(1)));
        }
    }

    private void finish() {
        if (roots.isEmpty()) {
            return;
        }
        Line first = roots.values().stream()
                .map(Roots::count)
                .min(Comparator.comparingInt(Line::number))
                .orElseThrow();
        if (Double.isNaN(constant)) {
            throw first.error("this response has no CONSTANT; add it");
        }
        List<Complex> zeros = complete("ZEROS");
        List<Complex> poles = complete("POLES");
        StageList stages = new StageList();
        String unit = text("INPUT UNIT").isEmpty() ? "M" : text("INPUT UNIT");
        stages.roots(1, new StageList.Units(unit, "COUNTS"), "A", 0, REFERENCE_HZ, parts(zeros), parts(poles));
        stages.gain(
                1,
                constant
                        * new Stages.Roots(Stages.Variable.RADIANS, zeros, poles)
                                .at(REFERENCE_HZ)
                                .abs(),
                REFERENCE_HZ);
        if (!comments.containsKey("STATION")) {
            describeByName(first);
        }
        ChannelId name =
                new ChannelId(text("NETWORK"), text("STATION"), text("LOCATION").replace("?", ""), text("CHANNEL"));
        if (name.station().isEmpty() || name.code().isEmpty()) {
            throw first.error("the comments name no STATION and CHANNEL; add them");
        }
        Location site = Location.atElevation(number("LATITUDE"), number("LONGITUDE"), number("ELEVATION"));
        // Some writers count DIP from the vertical, and do not say so. The component's letter serves.
        ChannelEntry entry = new ChannelEntry(
                name,
                timeUs("START", Time.BEGINNING),
                timeUs("END", Time.END),
                site,
                number("DEPTH"),
                number("AZIMUTH"),
                Double.NaN,
                number("SAMPLE RATE"),
                stages.response());
        if (ChannelEntry.isOnEarth(site)) {
            listing.site(name.stationId(), site, entry.startUs());
            listing.channel(entry, site);
        } else {
            listing.response(entry);
        }
        comments.clear();
        roots.clear();
        constant = Double.NaN;
    }

    /** Zeros that are not listed lie at the origin. A pole there would be no seismometer's, so its line has been lost. */
    private List<Complex> complete(String kind) {
        Roots given = roots.get(kind);
        if (given == null) {
            return List.of();
        }
        double count = given.count().value(1);
        List<Complex> all = new ArrayList<>(given.listed());
        if (count != Math.rint(count)
                || count > MOST_ROOTS
                || all.size() > count
                || (kind.equals("POLES") && all.size() < count)) {
            throw given.count().error(all.size() + " lines follow this count; correct it, or export the file again");
        }
        all.addAll(Collections.nCopies((int) count - all.size(), Complex.ZERO));
        return all;
    }

    private void describeByName(Line first) {
        String name = String.valueOf(first.file().getFileName());
        BiConsumer<String, @Nullable String> say = (key, value) -> comments.putIfAbsent(
                key, new Line(first.file(), first.number(), value == null ? "" : value.replace("_", "")));
        Matcher parts = NAME.matcher(name);
        boolean dotted = !parts.matches();
        parts = dotted ? DOTTED_NAME.matcher(name) : parts;
        if (!parts.matches()) {
            throw first.error("nothing says which channel this is; name the file SAC_PZs_NET_STA_CHA_LOC");
        }
        say.accept("NETWORK", parts.group(1));
        say.accept("STATION", parts.group(2));
        say.accept("CHANNEL", parts.group(dotted ? 4 : 3));
        say.accept("LOCATION", parts.group(dotted ? 3 : 4));
        for (int group = 5;
                !dotted
                        && group <= 10
                        && parts.group(group) != null
                        && parts.group(group).length() == 4;
                group += 5) {
            say.accept(
                    group == 5 ? "START" : "END",
                    parts.group(group) + "," + parts.group(group + 1) + "," + parts.group(group + 2) + ":"
                            + parts.group(group + 3) + ":" + parts.group(group + 4));
        }
    }

    private String text(String key) {
        Line line = comments.get(key);
        return line == null || line.words().isEmpty() || line.text().matches("(?i)none|n/a")
                ? ""
                : line.words().get(0).toUpperCase(Locale.ROOT);
    }

    private double number(String key) {
        return text(key).isEmpty()
                ? Double.NaN
                : requireNonNull(comments.get(key)).value(0);
    }

    private long timeUs(String key, long whenAbsentUs) {
        if (text(key).isEmpty()) {
            return whenAbsentUs;
        }
        Line line = requireNonNull(comments.get(key));
        try {
            return line.text().matches("\\d{4},.*")
                    ? Blockette.timeUs(line.text())
                    : Time.micros(Dates.parse(line.text()));
        } catch (IllegalArgumentException e) {
            throw line.error(String.valueOf(e.getMessage()));
        }
    }

    private static double[] parts(List<Complex> values) {
        return values.stream()
                .flatMapToDouble(value -> DoubleStream.of(value.getReal(), value.getImaginary()))
                .toArray();
    }
}
