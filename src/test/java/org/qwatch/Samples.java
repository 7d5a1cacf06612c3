package org.qwatch;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Small typed files of a made-up volcano, for tests of the readers and commands. */
public final class Samples {
    public static final String STATIONS = """
            network,station,latitude,longitude,elevation_m
            XX,A,10.03,20.00,900
            XX,B,10.00,20.03,1100
            XX,C,9.97,20.00,800
            XX,D,10.00,19.97,700
            XX,E,10.005,20.005,1500
            XX,F,9.995,19.995,1450
            """;
    public static final String VELOCITY = "depth_km,vp_km_s,vs_km_s\n-2,3.0,1.7\n1,4.5,2.6\n";
    public static final String CONFIGURATION = """
            volcano: {name: test, latitude: 10, longitude: 20}
            stations: [stations.csv]
            velocity: {file: velocity.csv}
            """;
    public static final String CATALOGUE = """
            <q:quakeml xmlns="http://quakeml.org/xmlns/bed/1.2" xmlns:q="http://quakeml.org/xmlns/quakeml/1.2">
            <eventParameters publicID="smi:x/c"><event publicID="smi:x/e">
            <origin publicID="smi:x/o"><time><value>2020-01-01T00:00:10+00:00</value></time>
            <latitude><value>10.01</value></latitude><longitude><value>20.02</value></longitude>
            <depth><value>-500</value></depth></origin>
            <pick publicID="smi:x/p"><time><value>2020-01-01T00:00:11.5Z</value></time>
            <waveformID networkCode="XX" stationCode="A"/><phaseHint>Pg</phaseHint></pick>
            </event></eventParameters></q:quakeml>
            """;

    /** A 1 Hz geophone of 100 V per m/s, damped to 0.707, on a logger of 1000 counts per volt. */
    public static final String STATION_XML = """
            <FDSNStationXML xmlns="http://www.fdsn.org/xml/station/1" schemaVersion="1.2">
            <Network code="XX"><Station code="A">
            <Latitude>10.03</Latitude><Longitude>20</Longitude><Elevation>900</Elevation>
            <Channel code="HHZ" locationCode="--" startDate="2020-01-01T00:00:00+00:00">
            <Latitude>10.03</Latitude><Longitude>20</Longitude><Elevation>900</Elevation><Depth>0</Depth>
            <SampleRate>100</SampleRate><Response>
            <InstrumentSensitivity><Value>1e5</Value><Frequency>10</Frequency>
            <InputUnits><Name>m/s</Name></InputUnits><OutputUnits><Name>count</Name></OutputUnits></InstrumentSensitivity>
            <Stage number="1"><PolesZeros>
            <InputUnits><Name>m/s</Name></InputUnits><OutputUnits><Name>V</Name></OutputUnits>
            <PzTransferFunctionType>LAPLACE (HERTZ)</PzTransferFunctionType>
            <NormalizationFactor>1</NormalizationFactor><NormalizationFrequency>10</NormalizationFrequency>
            <Zero><Real>0</Real><Imaginary>0</Imaginary></Zero><Zero><Real>0</Real><Imaginary>0</Imaginary></Zero>
            <Pole><Real>-0.7071</Real><Imaginary>0.7071</Imaginary></Pole>
            <Pole><Real>-0.7071</Real><Imaginary>-0.7071</Imaginary></Pole>
            </PolesZeros><StageGain><Value>100</Value><Frequency>10</Frequency></StageGain></Stage>
            <Stage number="2"><FIR>
            <InputUnits><Name>V</Name></InputUnits><OutputUnits><Name>COUNTS</Name></OutputUnits>
            <Symmetry>NONE</Symmetry></FIR>
            <Decimation><InputSampleRate>100</InputSampleRate><Factor>1</Factor></Decimation>
            <StageGain><Value>1000</Value><Frequency>0</Frequency></StageGain></Stage>
            </Response></Channel></Station></Network></FDSNStationXML>
            """;

    private Samples() {}

    /** Writes stations, velocities and a configuration with more keys after the required ones. */
    public static Path configuration(Path folder, String moreKeys) throws IOException {
        Files.writeString(folder.resolve("stations.csv"), STATIONS);
        Files.writeString(folder.resolve("velocity.csv"), VELOCITY);
        return Files.writeString(folder.resolve("qwatch.yaml"), CONFIGURATION + moreKeys);
    }
}
