package org.qwatch.format.metadata;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.qwatch.format.text.Line;
import org.qwatch.format.text.TextFile;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;

/** Reads RESP, in which each line is a field of a SEED blockette under its number. It has no coordinates. */
final class Resp {
    private static final Pattern LABEL = Pattern.compile("B(\\d{3})F(\\d\\d)(-\\d\\d)?");
    private static final Set<Integer> DICTIONARY = Set.of(41, 42, 43, 44, 45, 46, 47, 48);

    private final Listing listing;
    /** The lines of the blockette being read, by field. */
    private final NavigableMap<Integer, List<Line>> fields = new TreeMap<>();

    private int blockette;
    private int referredStage;
    private String network = "";
    private String station = "";
    private StageList stages = new StageList();
    private Runnable finishChannel = () -> {};

    private Resp(Listing listing) {
        this.listing = listing;
    }

    static void read(Path file, Listing listing) {
        Resp reader = new Resp(listing);
        Line.read(file, reader::accept);
        reader.endBlockette();
        reader.finishChannel.run();
    }

    private void accept(Line line) {
        List<String> words = line.words();
        if (words.isEmpty() || words.get(0).startsWith("#")) {
            return;
        }
        Matcher label = LABEL.matcher(words.get(0).toUpperCase(Locale.ROOT));
        if (!label.matches()) {
            throw line.error("it begins with no field such as B053F04; remove it, or make it a # comment");
        }
        int type = Integer.parseInt(label.group(1));
        int field = Integer.parseInt(label.group(2));
        if (type != blockette || (!fields.isEmpty() && field <= fields.firstKey())) {
            endBlockette();
            blockette = type;
        }
        fields.computeIfAbsent(field, unused -> new ArrayList<>()).add(line);
    }

    private void endBlockette() {
        // A dictionary's blockette has a name where a channel's has its stage, which moves most fields by one.
        boolean referred = DICTIONARY.contains(blockette);
        int shift = referred ? 1 : 0;
        switch (blockette) {
            case 50 -> {
                station = text(3);
                network = fields.containsKey(16) ? text(16).replace("?", "") : "";
            }
            case 52 -> channel();
            case 60 -> referredStage = fields.containsKey(4) ? (int) number(4) : referredStage;
            case 43, 53 ->
                stages.roots(
                        stage(4),
                        units(5 + shift),
                        text(referred ? 5 : 3),
                        number(7 + shift),
                        number(8 + shift),
                        rows(9 + shift, 2, 3),
                        rows(14 + shift, 2, 3));
            case 44, 54 ->
                stages.coefficients(
                        stage(4), units(5 + shift), text(referred ? 5 : 3), rows(7 + shift, 2), rows(10 + shift, 2));
            case 45, 55 -> {
                // Some writers number these rows, and some do not.
                List<Line> first = fields.getOrDefault(7 + shift, List.of());
                int skip = !first.isEmpty() && first.get(0).words().size() > 6 ? 1 : 0;
                stages.list(stage(3), units(4 + shift), rows(6 + shift, 1 + skip, 2 + skip, 4 + skip));
            }
            case 47, 57 -> stages.decimation(stage(3), number(4 + shift), (int) number(5 + shift));
            case 48, 58 -> stages.gain(stage(3), number(4 + shift), number(5 + shift));
            case 41, 61 -> stages.fir(stage(3), units(6), text(5), rows(8, 2));
            case 42, 62 -> stages.polynomial(stage(4));
            case 46, 56 -> stages.polynomial(stage(3));
            default -> {}
        }
        fields.clear();
    }

    private void channel() {
        finishChannel.run();
        if (station.isEmpty()) {
            throw line(4).error("no B050F03 line names the station; add one");
        }
        // The oldest files put the location before the channel, with a slash.
        String[] codes = text(4).split("/", 2);
        String location = codes.length > 1 ? codes[0] : fields.containsKey(3) ? text(3) : "";
        ChannelId name = new ChannelId(network, station, location.replace("?", ""), codes[codes.length - 1]);
        long startUs = timeUs(22);
        long endUs = !fields.containsKey(23) || text(23).matches("(?i)(no|none|\\(null\\))?") ? Time.END : timeUs(23);
        stages = new StageList();
        finishChannel = () -> listing.response(new ChannelEntry(
                name,
                startUs,
                endUs,
                ChannelEntry.NOWHERE,
                Double.NaN,
                Double.NaN,
                Double.NaN,
                stages.outputRateHz(),
                stages.response()));
    }

    private int stage(int field) {
        return DICTIONARY.contains(blockette) ? referredStage : (int) number(field);
    }

    private StageList.Units units(int field) {
        return new StageList.Units(text(field), text(field + 1));
    }

    /** Returns some words of the rows that follow a count. */
    private double[] rows(int countField, int... words) {
        List<Line> rows = fields.getOrDefault(countField + 1, List.of());
        if (rows.size() != number(countField)) {
            throw line(countField).error(rows.size() + " rows follow this count; correct it, or export the file again");
        }
        return rows.stream()
                .flatMapToDouble(row -> IntStream.of(words).mapToDouble(row::value))
                .toArray();
    }

    private long timeUs(int field) {
        try {
            return Blockette.timeUs(text(field));
        } catch (IllegalArgumentException e) {
            throw line(field).error(e.getMessage() + "; correct it");
        }
    }

    private double number(int field) {
        return line(field).parse(text(field));
    }

    /** Returns the first word after the field's name. */
    private String text(int field) {
        String text = line(field).text();
        return TextFile.trim(text.substring(text.indexOf(':') + 1))
                .split("\\s+", 2)[0]
                .toUpperCase(Locale.ROOT);
    }

    private Line line(int field) {
        List<Line> lines = fields.get(field);
        if (lines == null) {
            throw requireNonNull(fields.firstEntry())
                    .getValue()
                    .get(0)
                    .error(String.format(
                            Locale.ROOT, "B%03dF%02d is missing; export the file again", blockette, field));
        }
        return lines.get(0);
    }
}
