package org.qwatch.model.network;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.qwatch.model.waveform.ChannelId;

/**
 * Matches the names on data to those in the metadata: by a {@link Rename} if one applies, and otherwise only where the
 * match is unique. Safe to share between threads.
 */
public final class ChannelNames {
    /** From this rate up, a short-period sensor's band code is E and not S (SEED 2.4, appendix A). */
    private static final double EXTREMELY_SHORT_PERIOD_HZ = 80;

    private static final Pattern COMPONENT_ONLY = Pattern.compile("[ZNE123]");
    private static final Pattern WITHOUT_INSTRUMENT = Pattern.compile("[A-Z] ?[ZNE123]");

    /**
     * What a name on data stands for.
     *
     * @param assumed the name was matched, and neither given in full nor renamed
     * @param rivals the channels or stations that fit equally well; if there are any, the data cannot be used
     */
    public record Match(ChannelId channel, boolean assumed, List<String> rivals) {}

    /** All of a match that depends on the name alone, and the epochs among which time and rate must choose. */
    private record Candidates(Match match, List<ChannelEpoch> epochs) {}

    private final List<Rename> renames;
    private final Map<String, List<String>> stationsByCode;
    private final Set<String> networks;
    private final Map<String, List<ChannelEpoch>> epochsByStation;
    private final Map<ChannelId, Candidates> known = new ConcurrentHashMap<>();

    ChannelNames(List<Station> stations, List<ChannelEpoch> epochs, List<Rename> renames) {
        this.renames = renames;
        List<String> ids = stations.stream().map(Station::id).toList();
        stationsByCode = ids.stream().collect(Collectors.groupingBy(id -> id.substring(id.indexOf('.') + 1)));
        networks = ids.stream().map(ChannelNames::network).collect(Collectors.toSet());
        epochsByStation = epochs.stream()
                .collect(Collectors.groupingBy(epoch -> epoch.channel().stationId()));
    }

    /** Returns what a channel's records of one time and rate stand for. */
    public Match match(ChannelId recorded, long timeUs, double rateHz) {
        Candidates candidates = known.get(recorded);
        if (candidates == null) {
            candidates = candidates(recorded);
            if (known.size() < ChannelId.MOST) {
                known.put(recorded, candidates);
            }
        }
        Match match = candidates.match();
        if (!candidates.epochs().isEmpty()) {
            List<ChannelId> fitting = candidates.epochs().stream()
                    .filter(epoch -> epoch.holds(timeUs) && !epoch.isForAnotherRate(rateHz))
                    .map(ChannelEpoch::channel)
                    .distinct()
                    .toList();
            if (fitting.size() == 1) {
                return new Match(fitting.get(0), true, List.of());
            } else if (!fitting.isEmpty() && !match.channel().isSeismic()) {
                return new Match(
                        match.channel(),
                        true,
                        fitting.stream().map(ChannelId::toString).toList());
            }
        }
        return match.channel().isSeismic() ? match : completed(match, rateHz);
    }

    /** Returns the name of a catalogue's pick, which need not name a channel, with its station as the metadata have it. */
    public ChannelId ofPick(ChannelId picked) {
        if (picked.code().isEmpty()) {
            // Stations are renamed by way of their channels.
            for (Rename rename : renames) {
                ChannelId from = ChannelId.parse(rename.from());
                ChannelId renamed =
                        rename.apply(new ChannelId(picked.network(), picked.station(), from.location(), from.code()));
                if (renamed != null) {
                    return new ChannelId(renamed.network(), renamed.station(), "", "");
                }
            }
        }
        return candidates(picked).match().channel();
    }

    /** Returns the {@code NET.STA} names, with wildcards, of the data that are renamed. */
    public List<String> renamedStations() {
        return renames.stream()
                .map(rename -> ChannelId.parse(rename.from()).stationId())
                .distinct()
                .toList();
    }

    private Candidates candidates(ChannelId recorded) {
        for (Rename rename : renames) {
            ChannelId renamed = rename.apply(recorded);
            if (renamed != null) {
                return new Candidates(new Match(renamed, false, List.of()), List.of());
            }
        }
        boolean listed =
                stationsByCode.getOrDefault(recorded.station(), List.of()).contains(recorded.stationId());
        ChannelId tidy = listed ? recorded : tidied(recorded);
        // A network that the metadata know, but without this station, has a station of its own by that name.
        List<String> stations = stationsByCode.getOrDefault(tidy.station(), List.of()).stream()
                .filter(id -> !networks.contains(tidy.network()) || id.equals(tidy.stationId()))
                .toList();
        if (stations.size() != 1) {
            return new Candidates(new Match(recorded, false, stations), List.of());
        }
        ChannelId named = new ChannelId(
                network(stations.get(0)),
                tidy.station(),
                tidy.location(),
                tidy.code().toUpperCase(Locale.ROOT));
        List<ChannelEpoch> epochs = epochsByStation.getOrDefault(stations.get(0), List.of());
        boolean exact = epochs.stream().anyMatch(epoch -> epoch.channel().equals(named));
        return new Candidates(
                new Match(named, !named.equals(recorded), List.of()),
                epochs.stream()
                        .filter(epoch -> !exact && mayBe(named, epoch.channel()))
                        .toList());
    }

    /** Some SAC writers pad the station's code and put the location after it. */
    private static ChannelId tidied(ChannelId recorded) {
        String[] words = recorded.station().toUpperCase(Locale.ROOT).split(" +", 2);
        return new ChannelId(
                recorded.network().toUpperCase(Locale.ROOT),
                words[0],
                words.length > 1 && recorded.location().isEmpty() ? words[1] : recorded.location(),
                recorded.code());
    }

    /** Whether a listed channel agrees with all that a name states. */
    private static boolean mayBe(ChannelId named, ChannelId listed) {
        String code = named.code();
        boolean agrees = code.equals(listed.code())
                || (listed.isSeismic()
                        && listed.component() == named.component()
                        && (COMPONENT_ONLY.matcher(code).matches()
                                || (WITHOUT_INSTRUMENT.matcher(code).matches()
                                        && code.charAt(0) == listed.code().charAt(0))));
        return agrees && (named.location().isEmpty() || named.location().equals(listed.location()));
    }

    /** Takes a code that names no instrument, as SEISAN's {@code S Z} or a bare {@code Z}, for a seismometer's. */
    private static Match completed(Match match, double rateHz) {
        ChannelId named = match.channel();
        char band;
        if (COMPONENT_ONLY.matcher(named.code()).matches()) {
            band = rateHz >= EXTREMELY_SHORT_PERIOD_HZ ? 'E' : 'S';
        } else if (WITHOUT_INSTRUMENT.matcher(named.code()).matches()) {
            band = named.code().charAt(0);
        } else {
            return match;
        }
        // SEISAN marks an accelerometer with A where the band would be.
        String sensor = band == 'A' ? "HN" : band + "H";
        return new Match(
                new ChannelId(named.network(), named.station(), named.location(), sensor + named.component()),
                true,
                match.rivals());
    }

    private static String network(String stationId) {
        return stationId.substring(0, stationId.indexOf('.'));
    }
}
