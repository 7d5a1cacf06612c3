package org.qwatch;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qwatch.format.archive.Archive;
import org.qwatch.format.archive.Entry;
import org.qwatch.model.earth.Location;
import org.qwatch.model.event.Event;
import org.qwatch.model.waveform.Time;

/** An observatory's three web services on loopback, which fail when told to. */
public final class FdsnServer implements AutoCloseable {
    /** Stands for a status in {@link #faults}: the answer breaks off halfway. */
    public static final int CUT_SHORT = -1;

    /** A request's service and parameters. */
    public record Request(String service, Map<String, String> parameters) {
        public long timeUs(String key, long whenAbsentUs) {
            return parameters.containsKey(key) ? Time.micros(Instant.parse(parameters.get(key) + "Z")) : whenAbsentUs;
        }

        public long spanUs() {
            return timeUs("endtime", 0) - timeUs("starttime", 0);
        }

        public boolean matches(String key, String code) {
            return code.matches(
                    parameters.get(key).replace(',', '|').replace('?', '.').replace("*", ".*"));
        }
    }

    public final List<Request> requests = new CopyOnWriteArrayList<>();
    /** Gives the status with which a request fails, or 0. */
    public volatile ToIntFunction<Request> faults = request -> 0;

    public volatile byte[] stations = new byte[0];
    /** Served under their ids. */
    public volatile List<Event> events = List.of();

    private final List<Entry> records = new ArrayList<>();
    private final HttpServer server;

    public FdsnServer(Path... waveforms) throws IOException {
        for (Path path : waveforms) {
            try (Archive archive = Archive.open(List.of(path), warning -> {})) {
                Stream.iterate(archive.next(), Objects::nonNull, last -> archive.next())
                        .forEach(records::add);
            }
        }
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        for (String service : List.of("station", "dataselect", "event")) {
            server.createContext("/fdsnws/" + service + "/1/query", exchange -> answer(service, exchange));
        }
        server.start();
    }

    public String url(String service) {
        return "http://127.0.0.1:" + server.getAddress().getPort() + "/fdsnws/" + service + "/1";
    }

    private void answer(String service, HttpExchange exchange) throws IOException {
        Request request = new Request(
                service,
                Stream.of(exchange.getRequestURI().getQuery().split("&"))
                        .map(part -> part.split("=", 2))
                        .collect(Collectors.toMap(part -> part[0], part -> part[1])));
        requests.add(request);
        int fault = faults.applyAsInt(request);
        byte[] body =
                service.equals("station") ? stations : service.equals("event") ? events(request) : records(request);
        try (exchange) {
            if (fault == 429) {
                exchange.getResponseHeaders().add("Retry-After", "1");
            }
            if (fault > 0 || body.length == 0) {
                exchange.sendResponseHeaders(fault > 0 ? fault : 204, -1);
            } else {
                exchange.sendResponseHeaders(200, body.length);
                exchange.getResponseBody().write(body, 0, fault == CUT_SHORT ? body.length / 2 : body.length);
                exchange.getResponseBody().close();
            }
        }
    }

    private byte[] records(Request request) {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        long fromUs = request.timeUs("starttime", 0);
        long toUs = request.timeUs("endtime", 0);
        records.stream()
                .filter(record -> record.endUs() > fromUs
                        && record.startUs() <= toUs
                        && request.matches("station", record.channel().station())
                        && request.matches("network", record.channel().network())
                        && request.matches("channel", record.channel().code()))
                .forEach(record -> body.writeBytes(record.bytes()));
        return body.toByteArray();
    }

    private byte[] events(Request request) {
        String listed = events.stream()
                .filter(event -> event.originUs() >= request.timeUs("starttime", Time.BEGINNING)
                        && event.originUs() <= request.timeUs("endtime", Time.END))
                .map(event -> quakeMl(event, request.parameters().containsKey("includearrivals")))
                .collect(Collectors.joining());
        return listed.isEmpty() ? new byte[0] : """
                <q:quakeml xmlns="http://quakeml.org/xmlns/bed/1.2" xmlns:q="http://quakeml.org/xmlns/quakeml/1.2">
                <eventParameters publicID="smi:test/all">%s</eventParameters></q:quakeml>
                """.formatted(listed).getBytes(StandardCharsets.UTF_8);
    }

    private static String quakeMl(Event event, boolean withPicks) {
        String picks = event.picks().stream()
                .filter(pick -> withPicks)
                .map(pick -> """
                        <pick publicID="smi:test/pick"><time><value>%s</value></time><phaseHint>%s</phaseHint>
                        <waveformID networkCode="%s" stationCode="%s"/></pick>
                        """.formatted(
                                Time.iso(pick.timeUs()),
                                pick.phase(),
                                pick.channel().network(),
                                pick.channel().station()))
                .collect(Collectors.joining());
        Location at = event.location();
        return """
                <event publicID="smi:test/%s"><origin publicID="smi:test/origin"><time><value>%s</value></time>
                <latitude><value>%s</value></latitude><longitude><value>%s</value></longitude>
                <depth><value>%s</value></depth></origin>%s</event>
                """.formatted(
                event.id(), Time.iso(event.originUs()), at.latitude(), at.longitude(), 1000 * at.depthKm(), picks);
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
