package org.qwatch.model.waveform;

import java.util.Comparator;

/** A channel's name, {@code NET.STA.LOC.CHA}. A blank or {@code --} location is the empty one. */
public record ChannelId(String network, String station, String location, String code) implements Comparable<ChannelId> {
    /** The most channels that one volcano may have. */
    public static final int MOST = 30_000;

    private static final Comparator<ChannelId> ORDER = Comparator.comparing(ChannelId::network)
            .thenComparing(ChannelId::station)
            .thenComparing(ChannelId::location)
            .thenComparing(ChannelId::code);

    public ChannelId {
        location = location.isBlank() || location.equals("--") ? "" : location;
    }

    /** Parses {@code NET.STA.LOC.CHA}. */
    public static ChannelId parse(String name) {
        String[] parts = name.split("\\.", -1);
        if (parts.length != 4) {
            throw new IllegalArgumentException("'" + name + "' is not NET.STA.LOC.CHA");
        }
        return new ChannelId(parts[0], parts[1], parts[2], parts[3]);
    }

    /** Returns {@code NET.STA}. */
    public String stationId() {
        return network + "." + station;
    }

    /** Returns the name without its component letter, which the components of one sensor share. */
    public ChannelId sensor() {
        return new ChannelId(network, station, location, code.substring(0, Math.max(0, code.length() - 1)));
    }

    /** Returns the component letter, such as Z, N or 1. */
    public char component() {
        return code.isEmpty() ? ' ' : code.charAt(code.length() - 1);
    }

    /** Whether the code names a seismometer, geophone or accelerometer, and not a state-of-health or other input. */
    public boolean isSeismic() {
        return code.length() == 3 && "HLPN".indexOf(code.charAt(1)) >= 0;
    }

    public boolean isAccelerometer() {
        return code.length() == 3 && code.charAt(1) == 'N';
    }

    @Override
    public int compareTo(ChannelId other) {
        return ORDER.compare(this, other);
    }

    @Override
    public String toString() {
        return network + "." + station + "." + location + "." + code;
    }
}
