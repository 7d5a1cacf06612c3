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
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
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
    /** What a pick that states no uncertainty is taken to have. */
    private static final double UNSTATED_ERROR_S = 0.1;

    /** QuakeML's types for slip on a fault, whatever set it off, and for a source of which nothing is said. */
    private static final Set<String> EARTHQUAKE_TYPES = Set.of(
            "",
            "null",
            "not reported",
            "earthquake",
            "induced or triggered event",
            "induced earthquake",
            "rock burst",
            "reservoir loading",
            "fluid injection",
            "fluid extraction",
            "volcano-tectonic");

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
        String type = Objects.requireNonNullElse(entry.getType(), "")
                .strip()
                .replace('_', ' ')
                .toLowerCase(Locale.ROOT);
        if (type.equals("not existing")) {
            return skip("is marked as not existing");
        } else if (!EARTHQUAKE_TYPES.contains(type)) {
            return skip("is of the type " + TextFile.quote(type) + ", not an earthquake,");
        } else if (origin != null && isRejected(origin.getEvaluationStatus())) {
            return skip("has a rejected origin");
        } else if (origin == null) {
            return skip("has no usable origin");
        } else if (origin.getTime() == null || origin.getTime().getValue() == null) {
            return skip("has no origin time");
        }
        Location location = new Location(
                value(origin.getLatitude()), value(origin.getLongitude()), value(origin.getDepth()) / 1000);
        if (!(Math.abs(location.latitude()) <= 90 && Math.abs(location.longitude()) <= 360)) {
            return skip("has no possible epicentre");
        } else if (!originsWithDepth.contains(origin.getPublicId()) || !Double.isFinite(location.depthKm())) {
            return skip("has no depth");
        }
        OriginQuality quality = origin.getQuality();
        return new Event(
                TextFile.quote(entry.getPublicId()),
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
            Phase phase =
                    phase(id(arrival == null || arrival.getPhase() == null ? pick.getPhaseHint() : arrival.getPhase()));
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
            double errorS = value(pick.getTime().getUncertainty());
            picks.add(new Pick(
                    channel(pick.getWaveformID()),
                    phase,
                    Time.micros(Dates.parse(pick.getTime().getValue())),
                    errorS > 0 ? errorS : UNSTATED_ERROR_S,
                    Double.NaN,
                    ""));
        }
        picks.sort(Pick.IN_TIME);
        Set<String> seen = new HashSet<>();
        picks.removeIf(pick -> !seen.add(pick.channel().stationId() + " " + pick.phase()));
        return picks;
    }

    private static @Nullable Phase phase(String name) {
        return !name.matches("(?i)[PS][gbn1*]?")
                ? null
                : Phase.valueOf(name.substring(0, 1).toUpperCase(Locale.ROOT));
    }

    private static ChannelId channel(WaveformStreamID stream) {
        String code = Objects.requireNonNullElse(stream.getChannelCode(), "").strip();
        String location = code.isEmpty() ? "" : Objects.requireNonNullElse(stream.getLocationCode(), "");
        return new ChannelId(id(stream.getNetworkCode()), id(stream.getStationCode()), location.strip(), code);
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
        warnings.accept("event " + TextFile.quote(entry.getPublicId()) + " " + why + " and is left out");
        return null;
    }
}
