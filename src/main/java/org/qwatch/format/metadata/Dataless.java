package org.qwatch.format.metadata;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.qwatch.format.text.Gzip;
import org.qwatch.format.text.InputException;
import org.qwatch.format.text.Limit;
import org.qwatch.format.text.TextFile;
import org.qwatch.model.earth.Location;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;

/** Reads the control headers of a SEED volume, dataless or full (SEED 2.4, chapters 4 to 6). */
final class Dataless {
    private static final int RECORD_HEADER = 8;
    private static final Pattern BLOCKETTE = Pattern.compile("[ \\d]{2}\\d[ \\d]{3}\\d");
    private static final Pattern VOLUME = Pattern.compile("0(?:05|08|10)[ \\d]{4}[ \\d]\\d\\.\\d([ \\d]\\d)");

    /** The blockette of a channel that holds the same fields as one of the dictionary. */
    private static final Map<Integer, Integer> INLINE =
            Map.of(41, 61, 42, 62, 43, 53, 44, 54, 45, 55, 46, 56, 47, 57, 48, 58);

    private final Listing listing;
    private final Map<Integer, String> units = new HashMap<>();
    private final Map<Integer, List<Blockette>> dictionary = new HashMap<>();
    private String network = "";
    private String station = "";
    private Location site = ChannelEntry.NOWHERE;
    private StageList stages = new StageList();
    private Runnable finishChannel = () -> {};

    private Dataless(Listing listing) {
        this.listing = listing;
    }

    static void read(Path file, Listing listing) {
        Dataless reader = new Dataless(listing);
        try (InputStream bytes = Gzip.open(file)) {
            blockettes(file, bytes, reader::accept);
        } catch (IOException e) {
            throw TextFile.unreadable(file, e);
        }
        reader.finishChannel.run();
    }

    /** Joins the logical records, across which blockettes run on, up to the first that holds data. */
    private static void blockettes(Path file, InputStream bytes, Consumer<Blockette> each) throws IOException {
        bytes.mark(4096);
        Matcher volume = VOLUME.matcher(new String(bytes.readNBytes(4096), StandardCharsets.ISO_8859_1));
        bytes.reset();
        int exponent =
                volume.find(RECORD_HEADER) ? Integer.parseInt(volume.group(1).strip()) : 0;
        if (exponent < 8 || exponent > 16) {
            throw new InputException(file + ": its SEED volume header gives no record length; export the file again");
        }
        String pending = "";
        for (long number = 1; ; number++) {
            Limit.LEGACY_BYTES.check(number << exponent, file, "export only the stations of this volcano");
            String record = new String(bytes.readNBytes(1 << exponent), StandardCharsets.ISO_8859_1);
            String place = file + " record " + number;
            boolean ended = record.length() < RECORD_HEADER || "DRQM".indexOf(record.charAt(6)) >= 0;
            if ((!pending.isEmpty() && (ended || record.charAt(7) != '*'))
                    || (!ended && record.length() < 1 << exponent)) {
                throw new InputException(place + ": the file is cut short or damaged; export it again");
            } else if (ended) {
                return;
            }
            String text = pending + record.substring(RECORD_HEADER);
            int at = 0;
            for (int length = length(text, at, place); length > 0; length = length(text, at, place)) {
                each.accept(new Blockette(place, text.substring(at, at + length)));
                at += length;
            }
            pending = isPadding(text, at) ? "" : text.substring(at);
        }
    }

    /** Returns the length of the blockette at a place, or 0 if there is none or it runs on. */
    private static int length(String text, int at, String place) {
        if (isPadding(text, at) || at + Blockette.HEADER > text.length()) {
            return 0;
        }
        String header = text.substring(at, at + Blockette.HEADER);
        int length = BLOCKETTE.matcher(header).matches()
                ? Integer.parseInt(header.substring(3).replace(" ", ""))
                : 0;
        if (length < Blockette.HEADER || header.substring(0, 3).strip().contains(" ")) {
            throw new InputException(
                    place + ": " + TextFile.quote(header) + " begins no blockette; export the file again");
        }
        return at + length <= text.length() ? length : 0;
    }

    private static boolean isPadding(String text, int at) {
        return text.substring(at, Math.min(at + 3, text.length())).matches("[\\s\\x00]*");
    }

    private void accept(Blockette fields) {
        switch (fields.type()) {
            case 34 -> units.put(fields.whole(3), fields.variable());
            case 41, 42, 43, 44, 45, 46, 47, 48 -> {
                int key = fields.whole(4);
                fields.variable();
                dictionary.computeIfAbsent(key, unused -> new ArrayList<>()).add(fields);
            }
            case 50 -> station(fields);
            case 52 -> channel(fields);
            case 53, 54, 62 -> {
                String type = fields.text(1);
                part(fields.type(), fields.whole(2), type, fields);
            }
            case 55, 56, 57, 58 -> part(fields.type(), fields.whole(2), "", fields);
            case 61 -> {
                int stage = fields.whole(2);
                fields.variable();
                part(61, stage, fields.text(1), fields);
            }
            case 60 -> references(fields);
            default -> {}
        }
    }

    private void station(Blockette fields) {
        finishChannel.run();
        finishChannel = () -> {};
        station = fields.text(5);
        site = Location.atElevation(fields.number(10), fields.number(11), fields.number(7));
        fields.text(7);
        fields.variable();
        fields.text(9);
        long startUs = fields.timeUs(Time.BEGINNING);
        fields.variable();
        network = fields.remaining() >= 3 ? fields.text(3).substring(1).strip() : "";
        listing.site(network + "." + station, site, startUs);
    }

    private void channel(Blockette fields) {
        finishChannel.run();
        ChannelId name = new ChannelId(network, station, fields.text(2), fields.text(3));
        fields.text(7);
        fields.variable();
        fields.text(6);
        Location place = Location.atElevation(fields.number(10), fields.number(11), fields.number(7));
        double buriedM = fields.number(5);
        double azimuthDeg = fields.number(5);
        double dipDeg = fields.number(5);
        fields.text(6);
        double rateHz = fields.number(10);
        fields.text(14);
        fields.variable();
        long startUs = fields.timeUs(Time.BEGINNING);
        long endUs = fields.timeUs(Time.END);
        stages = new StageList();
        finishChannel = () -> listing.channel(
                new ChannelEntry(name, startUs, endUs, place, buriedM, azimuthDeg, dipDeg, rateHz, stages.response()),
                site);
    }

    private void references(Blockette fields) {
        for (int left = fields.whole(2); left > 0; left--) {
            int stage = fields.whole(2);
            for (int keys = fields.whole(2); keys > 0; keys--) {
                int key = fields.whole(4);
                List<Blockette> parts = dictionary.get(key);
                if (parts == null) {
                    throw fields.error("it refers to response " + key + ", which the dictionary lacks");
                }
                for (Blockette part : parts) {
                    Blockette rest = part.rest();
                    part(requireNonNull(INLINE.get(part.type())), stage, part.type() <= 44 ? rest.text(1) : "", rest);
                }
            }
        }
    }

    /** Takes a stage's filter, decimation or gain, from after its type letter and number. */
    private void part(int blockette, int stage, String letter, Blockette fields) {
        switch (blockette) {
            case 53 ->
                stages.roots(
                        stage,
                        units(fields),
                        letter,
                        fields.number(12),
                        fields.number(12),
                        fields.rows(fields.whole(3), 12, 4, 0, 1),
                        fields.rows(fields.whole(3), 12, 4, 0, 1));
            case 54 ->
                stages.coefficients(
                        stage,
                        units(fields),
                        letter,
                        fields.rows(fields.whole(4), 12, 2, 0),
                        fields.rows(fields.whole(4), 12, 2, 0));
            case 55 -> stages.list(stage, units(fields), fields.rows(fields.whole(4), 12, 5, 0, 1, 3));
            case 57 -> stages.decimation(stage, fields.number(10), fields.whole(5));
            case 58 -> stages.gain(stage, fields.number(12), fields.number(12));
            // Each part of a long filter may state the whole filter's length.
            case 61 ->
                stages.fir(
                        stage,
                        units(fields),
                        letter,
                        fields.rows(Math.min(fields.whole(4), fields.remaining() / 14), 14, 1, 0));
            default -> stages.polynomial(stage);
        }
    }

    private StageList.Units units(Blockette fields) {
        return new StageList.Units(units.getOrDefault(fields.whole(3), ""), units.getOrDefault(fields.whole(3), ""));
    }
}
