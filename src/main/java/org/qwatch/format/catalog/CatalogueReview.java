package org.qwatch.format.catalog;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.qwatch.format.text.InputException;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.event.Event;
import org.qwatch.model.network.Network;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.numerics.Stats;

/** Sets a catalogue's picks against its origins, for the faults that its format cannot show. */
public final class CatalogueReview {
    /** Depths read as km must fit the picks this many times better, and gain this much, to be blamed. */
    private static final double BETTER = 2;

    private static final double LEAST_GAIN_S = 0.05;
    /** No earthquake is deeper in km, so a larger number is in metres. */
    private static final double DEEPEST_KM = 700;

    private static final int MOST_EVENTS = 200;

    private final Volcano volcano;
    private final Network network;

    public CatalogueReview(Volcano volcano, Network network) {
        this.volcano = volcano;
        this.network = network;
    }

    /**
     * Names the stations whose picks are renamed or cannot be used.
     *
     * @throws InputException if the depths are in km
     */
    public void check(String file, List<Event> events, Consumer<String> warnings) {
        Map<String, Long> notes = events.stream()
                .flatMap(event -> event.picks().stream())
                .map(pick -> note(pick.channel()))
                .filter(note -> !note.isEmpty())
                .collect(Collectors.groupingBy(note -> note, TreeMap::new, Collectors.counting()));
        notes.forEach((note, count) -> warnings.accept(file + ": " + count + " pick(s) at " + note));

        double deepestM = events.stream()
                .mapToDouble(event -> Math.abs(1000 * event.location().depthKm()))
                .max()
                .orElse(0);
        if (deepestM == 0 || deepestM > DEEPEST_KM) {
            return;
        }
        double asGivenS = misfitS(events, 1);
        double asKmS = misfitS(events, 1000);
        if (asGivenS > BETTER * asKmS && asGivenS > asKmS + LEAST_GAIN_S) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "%s: its picks do not fit its depths (%.2f s off), and would if those were in km (%.2f s); QuakeML"
                            + " gives depth in metres, so multiply them by 1000",
                    file,
                    asGivenS,
                    asKmS));
        } else if (Double.isNaN(asGivenS)) {
            warnings.accept(String.format(
                    Locale.ROOT,
                    "%s: no event is more than %.0f m from sea level, and no picks can confirm that; if the depths are"
                            + " in km, multiply them by 1000",
                    file,
                    Math.ceil(deepestM)));
        }
    }

    private String note(ChannelId picked) {
        String station = network.names().ofPick(picked).stationId();
        if (network.station(station) == null) {
            return picked.stationId() + " are not used: that names no one station in the station files";
        }
        return station.equals(picked.stationId()) ? "" : picked.stationId() + " are taken to be at " + station;
    }

    /** Returns the median absolute residual with all depths multiplied by a factor. */
    private double misfitS(List<Event> events, double factor) {
        return Stats.median(events.stream()
                .limit(MOST_EVENTS)
                .flatMapToDouble(event -> event.picks().stream().mapToDouble(pick -> residualS(event, pick, factor)))
                .map(Math::abs)
                .toArray());
    }

    private double residualS(Event event, Pick pick, double factor) {
        Location receiver = network.location(network.names().ofPick(pick.channel()), pick.timeUs());
        if (receiver == null) {
            return Double.NaN;
        }
        Location given = event.location();
        Point source =
                volcano.frame().point(new Location(given.latitude(), given.longitude(), factor * given.depthKm()));
        return Time.seconds(pick.timeUs() - event.originUs())
                - volcano.velocity()
                        .timesTo(pick.phase(), volcano.frame().point(receiver))
                        .applyAsDouble(source);
    }
}
