package org.qwatch.format.admission;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.archive.Entry;
import org.qwatch.format.config.WaveformSettings;
import org.qwatch.format.miniseed.BadRecordException;
import org.qwatch.format.miniseed.RecordHeader;
import org.qwatch.model.network.ChannelNames;
import org.qwatch.model.network.Network;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.stage.detect.Detector;

/**
 * Decides whether a record is used, and says why a channel is of no use or of less: once, and again if a logger's flag
 * returns after a day without it. It serves one thread.
 */
public final class Admission {
    /** How often, in data time, a channel that is used is checked against the metadata. */
    private static final long REVIEW_US = 10 * Time.MINUTE;

    /** Fewer samples than this may all be small, or fractions, by chance. */
    private static final int LEAST_SAMPLES = 20;

    /** The records that one reason has kept out, and their channels. */
    public record Tally(Exclusion reason, long records, List<ChannelId> channels) {}

    /** What is remembered of one name on the data. */
    private static final class Seen {
        final Map<String, Long> saidUs = new HashMap<>();
        final Map<Exclusion, Long> excluded = new EnumMap<>(Exclusion.class);
        long reviewedUs = Time.BEGINNING;
        boolean looksCorrected;
    }

    private final Supplier<Network> network;
    private final WaveformSettings settings;
    private final BiPredicate<ChannelId, Double> reads;
    private final Consumer<String> warnings;
    private final Map<ChannelId, Seen> channels = new HashMap<>();
    private @Nullable ChannelId firstUnplaced;
    private boolean anyPlaced;

    public Admission(Supplier<Network> network, WaveformSettings settings, Consumer<String> warnings) {
        this(network, settings, Detector::reads, warnings);
    }

    /** Takes the test of a channel and its rate, for a study that reads other channels than the detector. */
    public Admission(
            Supplier<Network> network,
            WaveformSettings settings,
            BiPredicate<ChannelId, Double> reads,
            Consumer<String> warnings) {
        this.reads = reads;
        this.network = network;
        this.settings = settings;
        this.warnings = warnings;
    }

    /** Returns a test that asks another once for each channel. */
    public static Predicate<ChannelId> remembering(Predicate<ChannelId> test) {
        Map<ChannelId, Boolean> answers = new HashMap<>();
        return channel ->
                answers.size() > ChannelId.MOST ? test.test(channel) : answers.computeIfAbsent(channel, test::test);
    }

    /**
     * Returns the name that the metadata give a record's channel, or null if the record is left out.
     *
     * @param wanted tells the channels that were asked for, by either name
     */
    public @Nullable ChannelId admit(Entry entry, Predicate<ChannelId> wanted) {
        RecordHeader header = entry.header();
        Seen seen = channels.get(header.channel());
        boolean remembered = seen != null || channels.size() < ChannelId.MOST;
        if (seen == null) {
            seen = new Seen();
            if (remembered) {
                channels.put(header.channel(), seen);
            }
        }
        ChannelNames.Match match = network.get().names().match(header.channel(), header.startUs(), header.rateHz());
        Exclusion exclusion = exclusion(entry, match, wanted, seen);
        if (exclusion != null) {
            seen.excluded.merge(exclusion, 1L, Long::sum);
        }
        if (remembered) {
            explain(header, match, exclusion, seen);
        }
        return exclusion == null ? match.channel() : null;
    }

    /** Returns what has been left out so far. */
    public List<Tally> excluded() {
        List<Tally> tallies = new ArrayList<>();
        for (Exclusion reason : Exclusion.values()) {
            ToLongFunction<ChannelId> count =
                    name -> requireNonNull(channels.get(name)).excluded.getOrDefault(reason, 0L);
            List<ChannelId> names = channels.keySet().stream()
                    .filter(name -> count.applyAsLong(name) > 0)
                    .sorted()
                    .toList();
            if (!names.isEmpty()) {
                tallies.add(new Tally(reason, names.stream().mapToLong(count).sum(), names));
            }
        }
        return tallies;
    }

    /** Returns why no record so far could serve an event, or null if one could. */
    public @Nullable String whyNoStation() {
        if (anyPlaced) {
            return null;
        } else if (firstUnplaced != null) {
            return "none of its stations is in the station files, " + firstUnplaced
                    + " for one; list them there, or match the names under rename";
        }
        return excluded().stream()
                .max(Comparator.comparing(Tally::reason))
                .map(tally -> tally.channels().get(0) + ", for one, is left out: "
                        + tally.reason().meaning())
                .orElse("it holds no record with a usable date");
    }

    private @Nullable Exclusion exclusion(
            Entry entry, ChannelNames.Match match, Predicate<ChannelId> wanted, Seen seen) {
        RecordHeader header = entry.header();
        if (!wanted.test(header.channel()) && !wanted.test(match.channel())) {
            return reads.test(match.channel(), header.rateHz()) ? Exclusion.NOT_SELECTED : Exclusion.NOT_SEISMIC;
        } else if (!match.rivals().isEmpty()) {
            return Exclusion.AMBIGUOUS_NAME;
        } else if (!reads.test(match.channel(), header.rateHz())) {
            return Exclusion.NOT_SEISMIC;
        } else if (header.flags().calibration()) {
            return Exclusion.CALIBRATION;
        } else if (header.flags().questionableTime() && settings.questionableTime() == WaveformSettings.Flagged.SKIP) {
            return Exclusion.QUESTIONABLE_TIME;
        } else if (header.holdsFloats()
                && !settings.statesUnits(match.channel())
                && network.get().response(match.channel(), header.startUs(), header.rateHz()) != null) {
            seen.looksCorrected = seen.looksCorrected || looksCorrected(entry);
            return seen.looksCorrected ? Exclusion.UNITS_IN_DOUBT : null;
        }
        return null;
    }

    /**
     * Counts move in whole steps, also with their mean removed. Samples that do not are ground motion if they all stay far
     * within one count, or if their file says so; raw counts often carry that label too, so alone it proves nothing.
     */
    private static boolean looksCorrected(Entry entry) {
        double[] samples;
        try {
            samples = entry.decode().samples();
        } catch (BadRecordException reportedWhenDecoded) {
            return false;
        }
        double largest = 0;
        int fractions = 0;
        for (int i = 1; i < samples.length; i++) {
            double step = samples[i] - samples[i - 1];
            largest = Math.abs(samples[i]) > largest ? Math.abs(samples[i]) : largest;
            fractions += Math.abs(step - Math.rint(step)) > 0.1 ? 1 : 0;
        }
        return samples.length >= LEAST_SAMPLES
                && ((largest > 0 && largest < 0.1) || (entry.labelledGroundMotion() && fractions > samples.length / 4));
    }

    private void explain(RecordHeader header, ChannelNames.Match match, @Nullable Exclusion exclusion, Seen seen) {
        if (exclusion != null) {
            String rivals = exclusion == Exclusion.AMBIGUOUS_NAME ? " (" + String.join(", ", match.rivals()) + ")" : "";
            say(header, seen, "is left out: " + exclusion.meaning() + rivals);
            return;
        }
        if (header.samplesBeforeLeap() < header.sampleCount()) {
            say(header, seen, "meets a leap second, which is left as a gap");
        }
        if (header.startUs() <= seen.reviewedUs + REVIEW_US) {
            return;
        }
        seen.reviewedUs = header.startUs();
        Network known = network.get();
        ChannelId channel = match.channel();
        if (match.assumed()) {
            say(header, seen, "is taken to be " + channel + "; if it is not, say what it is under rename");
        }
        if (known.location(channel, header.startUs()) == null) {
            firstUnplaced = firstUnplaced == null ? header.channel() : firstUnplaced;
            say(header, seen, "is picked but joins no event: add its station to a station file, or rename it");
            return;
        }
        anyPlaced = true;
        if (known.hasEpochs(channel) && known.epoch(channel, header.startUs()) == null) {
            say(
                    header,
                    seen,
                    "has data outside its epochs, which have no response and a baseline of their own: correct"
                            + " the dates in its station file");
        }
    }

    private void say(RecordHeader header, Seen seen, String words) {
        Long lastUs = seen.saidUs.put(words, header.startUs());
        if (lastUs == null
                || (header.startUs() > lastUs + Time.DAY && !header.flags().equals(RecordHeader.Flags.NONE))) {
            warnings.accept(header.channel() + " " + words);
        }
    }
}
