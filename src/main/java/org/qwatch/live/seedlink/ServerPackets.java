package org.qwatch.live.seedlink;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.qwatch.format.miniseed.RecordHeader;
import org.qwatch.live.seedlink.Playback.Holding;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;

/** The server's packets, framed for either version: data, and answers to INFO. */
final class ServerPackets {
    static final String SOFTWARE = "SeedLink v4.0 (qwatch) :: SLPROTO:4.0 SLPROTO:3.1 CAP NSWILDCARD";
    static final String ORGANIZATION = "qwatch playback";

    private static final int INFO_RECORD_BYTES = 512;
    private static final int INFO_TEXT_OFFSET = 56;

    private ServerPackets() {}

    static byte[] data(int version, long sequence, RecordHeader header, byte[] record) {
        if (version == 4) {
            return framedVersion4(header.version() + "D", sequence, StationRequest.stationId(header.channel()), record);
        }
        String hex = HexFormat.of().withUpperCase().toHexDigits(sequence, 6);
        return ByteBuffer.allocate(8 + record.length)
                .put(ascii("SL" + hex))
                .put(record)
                .array();
    }

    static byte[] info(int version, String item, List<Holding> holdings) {
        boolean streams = item.equals("STREAMS");
        Collection<List<Holding>> stations = streams || item.equals("STATIONS")
                ? holdings.stream()
                        .collect(Collectors.groupingBy(h -> h.channel().stationId(), TreeMap::new, Collectors.toList()))
                        .values()
                : List.of();
        if (version == 3) {
            return logRecords(xml(stations, streams));
        }
        ObjectNode json =
                JsonNodeFactory.instance.objectNode().put("software", SOFTWARE).put("organization", ORGANIZATION);
        boolean known = true;
        switch (item) {
            case "ID" -> {}
            case "CAPABILITIES" ->
                json.putArray("capability")
                        .add("SLPROTO:4.0")
                        .add("SLPROTO:3.1")
                        .add("TIME");
            case "FORMATS" -> {
                ObjectNode formats = json.putObject("format");
                formats.putObject("2")
                        .put("mimetype", "application/vnd.fdsn.mseed")
                        .putObject("subformat")
                        .put("D", "data");
                formats.putObject("3")
                        .put("mimetype", "application/vnd.fdsn.mseed3")
                        .putObject("subformat")
                        .put("D", "data");
            }
            case "STATIONS", "STREAMS" -> {
                ArrayNode list = json.putArray("station");
                stations.forEach(channels -> describe(list.addObject(), channels, streams));
            }
            default -> {
                known = false;
                json.putObject("error").put("code", "ARGUMENTS").put("message", "unknown INFO item");
            }
        }
        return framedVersion4(known ? "JI" : "JE", 0, "", json.toString().getBytes(StandardCharsets.UTF_8));
    }

    private static void describe(ObjectNode station, List<Holding> channels, boolean streams) {
        String id = StationRequest.stationId(channels.get(0).channel());
        station.put("id", id)
                .put("description", id)
                .put("start_seq", firstSequence(channels))
                .put("end_seq", lastSequence(channels));
        if (streams) {
            ArrayNode list = station.putArray("stream");
            channels.forEach(held -> list.addObject()
                    .put("id", StationRequest.streamId(held.channel()))
                    .put("format", String.valueOf(held.version()))
                    .put("subformat", "D")
                    .put("start_time", Time.iso(held.startUs()))
                    .put("end_time", Time.iso(held.endUs())));
        }
    }

    private static String xml(Collection<List<Holding>> stations, boolean streams) {
        StringBuilder xml = new StringBuilder("<?xml version=\"1.0\" encoding=\"utf-8\"?>")
                .append("<seedlink software=\"%s\" organization=\"%s\">".formatted(SOFTWARE, ORGANIZATION));
        for (List<Holding> channels : stations) {
            ChannelId id = channels.get(0).channel();
            xml.append("<station name=\"%s\" network=\"%s\" description=\"\" begin_seq=\"%06X\" end_seq=\"%06X\">"
                    .formatted(
                            escaped(id.station()),
                            escaped(id.network()),
                            firstSequence(channels) & 0xffffff,
                            lastSequence(channels) & 0xffffff));
            for (Holding held : streams ? channels : List.<Holding>of()) {
                xml.append("<stream location=\"%s\" seedname=\"%s\" type=\"D\" begin_time=\"%s\" end_time=\"%s\"/>"
                        .formatted(
                                escaped(held.channel().location()),
                                escaped(held.channel().code()),
                                Time.iso(held.startUs()),
                                Time.iso(held.endUs())));
            }
            xml.append("</station>");
        }
        return xml.append("</seedlink>").toString();
    }

    private static long firstSequence(List<Holding> channels) {
        return channels.stream().mapToLong(Holding::firstNumber).min().orElseThrow() + 1;
    }

    private static long lastSequence(List<Holding> channels) {
        return channels.stream().mapToLong(Holding::lastNumber).max().orElseThrow() + 1;
    }

    private static String escaped(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;").replace("\"", "&quot;");
    }

    /** Version 3 carries INFO as the text of miniSEED log records, all but the last marked with a star. */
    private static byte[] logRecords(String xml) {
        byte[] text = ascii(xml);
        LocalDateTime now = LocalDateTime.now(ZoneOffset.UTC);
        ByteArrayOutputStream packets = new ByteArrayOutputStream();
        for (int from = 0; from < text.length; ) {
            int length = Math.min(text.length - from, INFO_RECORD_BYTES - INFO_TEXT_OFFSET);
            ByteBuffer record = ByteBuffer.allocate(INFO_RECORD_BYTES);
            record.put(ascii("000001D INFO   INFXX"))
                    .putChar((char) now.getYear())
                    .putChar((char) now.getDayOfYear());
            record.putChar(30, (char) length)
                    .put(39, (byte) 1)
                    .position(44)
                    .putChar((char) INFO_TEXT_OFFSET)
                    .putChar((char) 48);
            record.putChar((char) 1000)
                    .putChar((char) 0)
                    .put(new byte[] {0, 1, 9, 0})
                    .put(text, from, length);
            from += length;
            packets.writeBytes(ascii(from < text.length ? "SLINFO *" : "SLINFO  "));
            packets.writeBytes(record.array());
        }
        return packets.toByteArray();
    }

    private static byte[] framedVersion4(String format, long sequence, String station, byte[] payload) {
        return ByteBuffer.allocate(17 + station.length() + payload.length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(ascii("SE" + format))
                .putInt(payload.length)
                .putLong(sequence)
                .put((byte) station.length())
                .put(ascii(station))
                .put(payload)
                .array();
    }

    private static byte[] ascii(String text) {
        return text.getBytes(StandardCharsets.US_ASCII);
    }
}
