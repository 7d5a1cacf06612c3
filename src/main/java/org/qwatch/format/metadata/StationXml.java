package org.qwatch.format.metadata;

import edu.sc.seis.seisFile.fdsnws.stationxml.Channel;
import edu.sc.seis.seisFile.fdsnws.stationxml.FDSNStationXML;
import edu.sc.seis.seisFile.fdsnws.stationxml.FloatType;
import edu.sc.seis.seisFile.fdsnws.stationxml.NetworkIterator;
import edu.sc.seis.seisFile.fdsnws.stationxml.Station;
import edu.sc.seis.seisFile.fdsnws.stationxml.StationIterator;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.text.Dates;
import org.qwatch.format.text.XmlFile;
import org.qwatch.model.earth.Location;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;

/** Reads FDSN StationXML through seisFile, a station at a time. */
final class StationXml {
    private static final String OUTLINE = """
            FDSNStationXML: Network
            Network: Station
            Station: Latitude Longitude Elevation Channel
            Channel: Latitude Longitude Elevation Depth Azimuth Dip SampleRate Response
            Response: InstrumentSensitivity Stage
            InstrumentSensitivity StageGain: Value Frequency
            InstrumentSensitivity PolesZeros Coefficients FIR ResponseList Polynomial: InputUnits OutputUnits
            InputUnits OutputUnits: Name
            Stage: PolesZeros Coefficients FIR ResponseList Polynomial Decimation StageGain
            PolesZeros: PzTransferFunctionType NormalizationFactor NormalizationFrequency Zero Pole
            Zero Pole: Real Imaginary
            Coefficients: CfTransferFunctionType Numerator Denominator
            FIR: Symmetry NumeratorCoefficient
            ResponseList: ResponseListElement
            ResponseListElement: Frequency Amplitude Phase
            Decimation: InputSampleRate Factor
            """;

    private StationXml() {}

    static void read(Path file, Listing listing) {
        XmlFile.read(file, "StationXML", OUTLINE, events -> {
            for (NetworkIterator networks = new FDSNStationXML(events).getNetworks(); networks.hasNext(); ) {
                for (StationIterator stations = networks.next().getStations(); stations.hasNext(); ) {
                    add(stations.next(), listing);
                }
            }
            return listing;
        });
    }

    private static void add(Station station, Listing listing) {
        String network = station.getNetworkCode().strip();
        String id = network + "." + station.getCode().strip();
        Location site = Location.atElevation(
                value(station.getLatitude()), value(station.getLongitude()), value(station.getElevation()));
        listing.site(id, site, time(station.getStartDate(), Time.BEGINNING));
        for (Channel channel : station.getChannelList()) {
            listing.channel(
                    new ChannelEntry(
                            new ChannelId(
                                    network,
                                    station.getCode().strip(),
                                    channel.getLocCode().strip(),
                                    channel.getCode().strip()),
                            time(channel.getStartDate(), Time.BEGINNING),
                            time(channel.getEndDate(), Time.END),
                            Location.atElevation(
                                    value(channel.getLatitude()),
                                    value(channel.getLongitude()),
                                    value(channel.getElevation())),
                            value(channel.getDepth()),
                            value(channel.getAzimuth()),
                            value(channel.getDip()),
                            value(channel.getSampleRate()),
                            channel.getResponse()),
                    site);
        }
    }

    private static long time(@Nullable String text, long whenAbsentUs) {
        return text == null || text.isBlank() ? whenAbsentUs : Time.micros(Dates.parse(text));
    }

    /** Widens seisFile's float by its decimal digits, so that 55.7223 stays 55.7223. */
    private static double value(@Nullable FloatType number) {
        return number == null ? Double.NaN : Double.parseDouble(Float.toString(number.getValue()));
    }
}
