package org.qwatch.simulate;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Zone;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;

/** What an observatory would have: a StationXML file, a velocity table and a configuration. */
final class SetupFiles {
    private SetupFiles() {}

    static Path write(Plan plan, VolcanoGeometry edifice, List<SimulatedStation> simulatedStations, Path directory)
            throws IOException {
        Files.writeString(directory.resolve("stations.xml"), stationXml(plan, simulatedStations));
        Files.writeString(
                directory.resolve("velocity.csv"),
                SierraNegra.VELOCITY.stream()
                        .map(row -> row.depthKm() + "," + row.vpKmS() + "," + row.vsKmS() + "\n")
                        .collect(Collectors.joining("", "depth_km,vp_km_s,vs_km_s\n", "")));
        return Files.writeString(
                directory.resolve("qwatch.yaml"),
                String.format(
                        Locale.ROOT,
                        """
                # A simulation: %s.
                volcano: {name: simulated-sierra-negra, latitude: %s, longitude: %s}
                stations: [stations.xml]
                velocity: {file: velocity.csv, interpolation: layers}
                grid: {half-width-km: 15, cell-km: 0.5, layer-tops-km: [%d, 0.5, 3, 5.5, 8, 10.5], bottom-km: 13}
                zones:
                %s%smonitor: %s
                seedlink:
                  - {host: 127.0.0.1, port: 18000, streams: ["SN.*.00.???"], start: %s}
                """,
                        plan.scenario().meaning(),
                        SierraNegra.FRAME.latitude(),
                        SierraNegra.FRAME.longitude(),
                        plan.randomGeometry() ? -2 : -1,
                        zone(edifice.zones().get(0)),
                        zone(edifice.zones().get(1)),
                        plan.scenario() == Scenario.DEMO
                                ? "{baseline: 20d, window: 6d, step: 12h}"
                                : "{baseline: 40d, window: 10d, step: 12h}",
                        Time.instant(Plan.START_US)));
    }

    private static String zone(Zone zone) {
        Location centre = SierraNegra.FRAME.location(zone.axis());
        return String.format(
                Locale.ROOT,
                "  - {name: %s, latitude: %.5f, longitude: %.5f, radius-km: %s, top-km: %s, bottom-km: %s}\n",
                zone.name(),
                centre.latitude(),
                centre.longitude(),
                zone.radiusKm(),
                zone.topKm(),
                zone.bottomKm());
    }

    private static String stationXml(Plan plan, List<SimulatedStation> simulatedStations) {
        StringBuilder xml = new StringBuilder("""
                <?xml version="1.0" encoding="UTF-8"?>
                <FDSNStationXML xmlns="http://www.fdsn.org/xml/station/1" schemaVersion="1.2">
                <Source>qwatch simulation</Source><Created>2024-01-01T00:00:00Z</Created>
                <Network code="SN">
                """);
        long changeUs = plan.timeUs(plan.changeDay());
        for (SimulatedStation simulatedStation : simulatedStations) {
            String code = simulatedStation.channels().get(0).station();
            xml.append("<Station code=\"" + code + "\">" + place(simulatedStation) + "<Site><Name>" + code
                    + "</Name></Site>\n");
            boolean swapped =
                    plan.scenario() == Scenario.SWAP_DOCUMENTED && simulatedStation.index == SimulatedStation.SWAPPED;
            for (ChannelId channel : simulatedStation.channels()) {
                xml.append(channel(
                        simulatedStation,
                        channel,
                        Plan.START_US - Time.DAY,
                        swapped ? " endDate=\"" + Time.instant(changeUs) + "\"" : ""));
                xml.append(swapped ? channel(simulatedStation, channel, changeUs, "") : "");
            }
            xml.append("</Station>\n");
        }
        return xml.append("</Network>\n</FDSNStationXML>\n").toString();
    }

    private static String channel(SimulatedStation simulatedStation, ChannelId channel, long startUs, String end) {
        Seismometer sensor = simulatedStation.sensor(startUs);
        String units = "<InputUnits><Name>m/s</Name></InputUnits><OutputUnits><Name>count</Name></OutputUnits>";
        String gain = "<Value>" + sensor.countsPerMS() + "</Value><Frequency>" + Seismometer.GAIN_HZ + "</Frequency>";
        return String.format(
                Locale.ROOT,
                """
                <Channel code="%s" locationCode="%s" startDate="%s"%s>
                %s<Depth>0</Depth><Azimuth>%d</Azimuth><Dip>%d</Dip><SampleRate>%s</SampleRate>
                <Response><InstrumentSensitivity>%s%s</InstrumentSensitivity>
                <Stage number="1"><PolesZeros>%s<PzTransferFunctionType>LAPLACE (RADIANS/SECOND)</PzTransferFunctionType>
                <NormalizationFactor>%s</NormalizationFactor><NormalizationFrequency>%s</NormalizationFrequency>
                %s%s</PolesZeros><StageGain>%s</StageGain></Stage></Response></Channel>
                """,
                channel.code(),
                channel.location(),
                Time.instant(startUs),
                end,
                place(simulatedStation),
                channel.component() == 'E' ? 90 : 0,
                channel.component() == 'Z' ? -90 : 0,
                Seismogram.RATE_HZ,
                gain,
                units,
                units,
                sensor.normalisation(),
                Seismometer.GAIN_HZ,
                roots("Zero", sensor.zeros()),
                roots("Pole", sensor.poles()),
                gain);
    }

    private static String place(SimulatedStation simulatedStation) {
        Location at = simulatedStation.station.location();
        return "<Latitude>" + at.latitude() + "</Latitude><Longitude>" + at.longitude() + "</Longitude><Elevation>"
                + Math.round(at.elevationM()) + "</Elevation>";
    }

    private static String roots(String tag, List<Complex> roots) {
        return IntStream.range(0, roots.size())
                .mapToObj(i -> "<" + tag + " number=\"" + i + "\"><Real>"
                        + roots.get(i).getReal() + "</Real><Imaginary>"
                        + roots.get(i).getImaginary() + "</Imaginary></" + tag + ">\n")
                .collect(Collectors.joining());
    }
}
