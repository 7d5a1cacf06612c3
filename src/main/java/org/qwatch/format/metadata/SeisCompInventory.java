package org.qwatch.format.metadata;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.qwatch.format.text.Element;
import org.qwatch.model.earth.Location;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;

/** Reads a SeisComP XML inventory, in which a stream's response is that of its sensor and then of its datalogger's filters. */
final class SeisCompInventory {
    private static final String OUTLINE = """
            seiscomp: Inventory
            Inventory: sensor datalogger responsePAZ responseFIR responseIIR responseFAP responsePolynomial network
            sensor: unit
            datalogger: gain decimation
            decimation: analogueFilterChain digitalFilterChain
            responsePAZ responseFIR responseIIR responseFAP: gain gainFrequency decimationFactor
            responsePAZ: type normalizationFactor normalizationFrequency zeros poles
            responseFIR: symmetry coefficients
            responseIIR: type numerators denominators
            responseFAP: tuples
            network: station
            station: start latitude longitude elevation sensorLocation
            sensorLocation: latitude longitude elevation stream
            stream: start end sampleRateNumerator sampleRateDenominator depth azimuth dip gain gainFrequency gainUnit
            """;

    private final Map<String, Element> byId = new HashMap<>();

    private SeisCompInventory(Element inventory) {
        inventory.children().forEach(part -> byId.put(part.attribute("publicID"), part));
        byId.remove("");
    }

    static void read(Path file, Listing listing) {
        Element inventory = Element.read(file, "SeisComP XML", OUTLINE).child("Inventory");
        SeisCompInventory reader = new SeisCompInventory(inventory);
        for (Element network : inventory.all("network")) {
            network.all("station").forEach(station -> reader.add(network.attribute("code"), station, listing));
        }
    }

    private void add(String network, Element station, Listing listing) {
        Location site = location(station);
        listing.site(network + "." + station.attribute("code"), site, station.timeUs("start", Time.BEGINNING));
        for (Element place : station.all("sensorLocation")) {
            for (Element stream : place.all("stream")) {
                double rateHz = stream.number("sampleRateNumerator") / stream.number("sampleRateDenominator");
                listing.channel(
                        new ChannelEntry(
                                new ChannelId(
                                        network,
                                        station.attribute("code"),
                                        place.attribute("code"),
                                        stream.attribute("code")),
                                stream.timeUs("start", Time.BEGINNING),
                                stream.timeUs("end", Time.END),
                                place.text("latitude").isEmpty() ? site : location(place),
                                stream.number("depth"),
                                stream.number("azimuth"),
                                stream.number("dip"),
                                rateHz,
                                stages(stream).response()),
                        site);
            }
        }
    }

    private StageList stages(Element stream) {
        StageList stages = new StageList();
        if (!stream.text("gain").isEmpty()) {
            stages.sensitivity(stream.number("gain"), or(stream.number("gainFrequency"), 0), stream.text("gainUnit"));
        }
        Element sensor = byId.get(stream.attribute("sensor"));
        Element logger = byId.get(stream.attribute("datalogger"));
        if (sensor == null || !byId.containsKey(sensor.attribute("response"))) {
            return stages;
        }
        String unit = sensor.text("unit").isEmpty() ? stream.text("gainUnit") : sensor.text("unit");
        int stage = 1;
        filter(stages, stage++, sensor.attribute("response"), new StageList.Units(unit, "V"));
        if (logger == null) {
            return stages;
        }
        Element chains = logger.all("decimation").stream()
                .filter(given -> Stream.of("sampleRateNumerator", "sampleRateDenominator")
                        .allMatch(part -> given.attribute(part).equals(stream.text(part))))
                .findFirst()
                .orElseGet(() -> logger.child("none"));
        for (String id : ids(chains.text("analogueFilterChain"))) {
            filter(stages, stage++, id, new StageList.Units("V", "V"));
        }
        stages.coefficients(stage, new StageList.Units("V", "COUNTS"), "D", new double[0], new double[0]);
        stages.gain(stage++, or(logger.number("gain"), 1), 0);
        for (String id : ids(chains.text("digitalFilterChain"))) {
            filter(stages, stage++, id, new StageList.Units("COUNTS", "COUNTS"));
        }
        return stages;
    }

    private void filter(StageList stages, int stage, String id, StageList.Units units) {
        Element filter = byId.get(id);
        if (filter == null) {
            // A stage without a gain makes the response unusable, and says which.
            stages.decimation(stage, 0, 1);
            return;
        }
        String type = filter.text("type");
        switch (filter.name()) {
            case "responsePAZ" ->
                stages.roots(
                        stage,
                        units,
                        type,
                        or(filter.number("normalizationFactor"), 0),
                        or(filter.number("normalizationFrequency"), 0),
                        filter.numbers("zeros"),
                        filter.numbers("poles"));
            case "responseFIR" -> stages.fir(stage, units, filter.text("symmetry"), filter.numbers("coefficients"));
            case "responseIIR" ->
                stages.coefficients(stage, units, type, filter.numbers("numerators"), filter.numbers("denominators"));
            case "responseFAP" -> stages.list(stage, units, filter.numbers("tuples"));
            default -> stages.polynomial(stage);
        }
        stages.decimation(stage, 0, (int) or(filter.number("decimationFactor"), 1));
        stages.gain(stage, or(filter.number("gain"), 1), or(filter.number("gainFrequency"), 0));
    }

    private static List<String> ids(String chain) {
        return chain.isEmpty() ? List.of() : List.of(chain.split("\\s+", -1));
    }

    private static Location location(Element place) {
        return Location.atElevation(place.number("latitude"), place.number("longitude"), place.number("elevation"));
    }

    private static double or(double value, double whenAbsent) {
        return Double.isNaN(value) ? whenAbsent : value;
    }
}
