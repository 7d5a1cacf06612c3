package org.qwatch.format.catalog;

import edu.sc.seis.seisFile.fdsnws.quakeml.Arrival;
import edu.sc.seis.seisFile.fdsnws.quakeml.Origin;
import edu.sc.seis.seisFile.fdsnws.quakeml.OriginQuality;
import edu.sc.seis.seisFile.fdsnws.quakeml.OriginUncertainty;
import edu.sc.seis.seisFile.fdsnws.quakeml.RealQuantity;
import edu.sc.seis.seisFile.fdsnws.quakeml.WaveformStreamID;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.text.Dates;
import org.qwatch.format.text.TextFile;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.event.Event;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;

/** Chooses the origin and picks of one QuakeML event. */
final class CatalogEntry {
    private final edu.sc.seis.seisFile.fdsnws.quakeml.Event entry;
    private final Consumer<String> warnings;

    CatalogEntry(edu.sc.seis.seisFile.fdsnws.quakeml.Event entry, Consumer<String> warnings) {
        this.entry = entry;
        this.warnings = warnings;
    }

    /** Returns the event under the catalogue's own id, or null after a warning. */
    @Nullable
    Event event(Set<String> originsWithDepth) {
        Origin origin = origin();
        String type = Conventions.whyNot(id(entry.getType()));
        if (type != null) {
            return skip(type);
        } else if (origin != null && isRejected(origin.getEvaluationStatus())) {
            return skip("has a rejected origin");
        } else if (origin == null) {
            return skip("has no usable origin");
        } else if (origin.getTime() == null || origin.getTime().getValue() == null) {
            return skip("has no origin time");
        }
        Location location = new Location(
                value(origin.getLatitude()), value(origin.getLongitude()), value(origin.getDepth()) / 1000);
        String flaw = Conventions.whyNot(location);
        if (flaw != null || !originsWithDepth.contains(origin.getPublicId())) {
            return skip(flaw != null ? flaw : "has no depth");
        }
        OriginQuality quality = origin.getQuality();
        return new Event(
                id(entry.getPublicId()),
                Time.micros(Dates.parse(origin.getTime().getValue())),
                location,
                horizontalErrorM(origin.getOriginUncertainty()) / 1000,
                value(origin.getDepth().getUncertainty()) / 1000,
                quality == null ? Double.NaN : value(quality.getStandardError()),
                quality == null ? Double.NaN : value(quality.getAzimuthalGap()),
                Event.Quality.GOOD,
                picks(origin));
    }

    /** Returns the preferred origin; without one, the last that was not rejected, or else the last. */
    private @Nullable Origin origin() {
        List<Origin> origins = entry.getOriginList();
        String preferred = id(entry.getPreferredOriginID());
        Optional<Origin> named = origins.stream()
                .filter(origin ->
                        !preferred.isEmpty() && id(origin.getPublicId()).equals(preferred))
                .findFirst();
        if (named.isEmpty() && !preferred.isEmpty() && origins.size() > 1) {
            warnings.accept("event " + TextFile.quote(entry.getPublicId()) + " prefers the origin "
                    + TextFile.quote(preferred) + ", which it does not hold; its last is used");
        }
        return named.or(() -> origins.stream()
                        .reduce((earlier, later) -> isRejected(later.getEvaluationStatus()) ? earlier : later))
                .orElse(null);
    }

    private static String id(@Nullable String text) {
        return text == null ? "" : text.strip();
    }

    private static boolean isRejected(@Nullable String status) {
        return id(status).equalsIgnoreCase("rejected");
    }

    /** Returns the earliest P and S at each station: by the origin's arrivals or, if it has none, by phase hints. */
    private List<Pick> picks(Origin origin) {
        Map<String, Arrival> arrivals = new HashMap<>();
        origin.getArrivalList().forEach(arrival -> arrivals.put(id(arrival.getPickID()), arrival));
        List<Pick> picks = new ArrayList<>();
        for (var pick : entry.getPickList()) {
            Arrival arrival = arrivals.get(id(pick.getPublicId()));
            boolean unused = arrival == null
                    ? !arrivals.isEmpty()
                    : arrival.getTimeWeight() != null && arrival.getTimeWeight() == 0;
            Phase phase = Conventions.phase(
                    id(arrival == null || arrival.getPhase() == null ? pick.getPhaseHint() : arrival.getPhase()));
            if (unused || phase == null || isRejected(pick.getEvaluationStatus())) {
                continue;
            }
            if (pick.getWaveformID() == null
                    || pick.getTime() == null
                    || pick.getTime().getValue() == null) {
                warnings.accept(
                        "pick " + TextFile.quote(pick.getPublicId()) + " lacks a station or time and is left out");
                continue;
            }
            picks.add(Conventions.pick(
                    channel(pick.getWaveformID()),
                    phase,
                    Time.micros(Dates.parse(pick.getTime().getValue())),
                    value(pick.getTime().getUncertainty())));
        }
        picks.sort(Pick.IN_TIME);
        Set<String> seen = new HashSet<>();
        picks.removeIf(pick -> !seen.add(pick.channel().stationId() + " " + pick.phase()));
        return picks;
    }

    private static ChannelId channel(WaveformStreamID stream) {
        return new ChannelId(
                id(stream.getNetworkCode()),
                id(stream.getStationCode()),
                id(stream.getLocationCode()),
                id(stream.getChannelCode()));
    }

    private static double horizontalErrorM(@Nullable OriginUncertainty error) {
        if (error == null) {
            return Double.NaN;
        }
        return value(
                error.getHorizontalUncertainty() != null
                        ? error.getHorizontalUncertainty()
                        : error.getMaxHorizontalUncertainty());
    }

    private static double value(@Nullable RealQuantity quantity) {
        return quantity == null ? Double.NaN : value(quantity.getValue());
    }

    private static double value(@Nullable Float number) {
        return number == null ? Double.NaN : Double.parseDouble(number.toString());
    }

    private @Nullable Event skip(String why) {
        warnings.accept(Conventions.leftOut(id(entry.getPublicId()), why));
        return null;
    }
}
