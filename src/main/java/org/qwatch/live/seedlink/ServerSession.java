package org.qwatch.live.seedlink;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.miniseed.BadRecordException;
import org.qwatch.live.seedlink.Playback.Played;
import org.qwatch.model.settings.Require;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One client's conversation with the server: its commands, and then its packets. */
final class ServerSession {
    private static final Logger LOG = LoggerFactory.getLogger(ServerSession.class);
    private static final int MAX_COMMAND = 256;
    private static final int MAX_REQUESTS = 10_000;
    private static final long WRAP_V3 = 1 << 24;

    private final Socket socket;
    private final Playback playback;
    private final InputStream in;
    private final OutputStream out;
    private final List<StationRequest> requests = new ArrayList<>();
    private final StationRequest everyStation;
    private int version = 3;
    private boolean dialUp;
    private boolean streaming;

    ServerSession(Socket socket, Playback playback) throws IOException {
        this.socket = socket;
        this.playback = playback;
        this.in = new BufferedInputStream(socket.getInputStream());
        this.out = new BufferedOutputStream(socket.getOutputStream(), 1 << 16);
        this.everyStation = new StationRequest("*", playback.count());
        socket.setTcpNoDelay(true);
    }

    void converse() throws IOException {
        for (String line = command(); line != null && !line.equalsIgnoreCase("BYE"); line = command()) {
            List<String> words = List.of(line.split("\\s+", -1));
            String verb = words.get(0).toUpperCase(Locale.ROOT);
            List<String> arguments = words.subList(1, words.size());
            if (verb.equals("INFO")) {
                String item = arguments.isEmpty() ? "" : arguments.get(0).toUpperCase(Locale.ROOT);
                write(ServerPackets.info(version, item, playback.holdings()), true);
            } else if (!streaming) {
                try {
                    obey(verb, arguments);
                } catch (IllegalArgumentException | DateTimeException | IndexOutOfBoundsException e) {
                    refuse("ARGUMENTS");
                }
            }
        }
    }

    private void obey(String verb, List<String> arguments) throws IOException {
        switch (verb) {
            case "HELLO" -> reply(ServerPackets.SOFTWARE + "\r\n" + ServerPackets.ORGANIZATION);
            case "SLPROTO" -> {
                Require.that(requests.isEmpty() && arguments.get(0).matches("4\\.0|3\\.[01]"), "version");
                version = arguments.get(0).charAt(0) - '0';
                reply("OK");
            }
            case "USERAGENT", "CAPABILITIES" -> reply("OK");
            case "STATION" -> {
                Require.that(requests.size() < MAX_REQUESTS, "stations");
                String network = arguments.size() > 1 ? arguments.get(1) : "*";
                requests.add(new StationRequest(
                        version == 4 ? arguments.get(0) : network + "_" + arguments.get(0), playback.count()));
                reply("OK");
            }
            case "SELECT" -> {
                Require.that(version == 3 || !arguments.isEmpty(), "selector");
                arguments.forEach(selector -> Require.that(current().select(selector, version), "selector"));
                reply("OK");
            }
            case "DATA", "FETCH", "TIME" -> {
                window(
                        verb.equals("TIME")
                                ? Stream.concat(Stream.of("ALL"), arguments.stream())
                                        .toList()
                                : arguments);
                dialUp |= verb.equals("FETCH");
                if (requests.isEmpty() && version == 3) {
                    stream();
                } else {
                    reply("OK");
                }
            }
            case "END", "ENDFETCH" -> {
                dialUp |= verb.equals("ENDFETCH");
                stream();
            }
            default -> refuse("UNSUPPORTED");
        }
    }

    private StationRequest current() {
        return requests.isEmpty() ? everyStation : requests.get(requests.size() - 1);
    }

    /** Takes {@code [sequence|ALL [start [end]]]}. A number not yet reached gives way to the time, or to the present. */
    private void window(List<String> arguments) {
        long count = playback.count();
        long number = count;
        if (!arguments.isEmpty()) {
            String sequence = arguments.get(0);
            if (sequence.equalsIgnoreCase("ALL")) {
                number = 0;
            } else {
                number = Long.parseLong(sequence.replaceFirst("^0[xX]", ""), version == 4 ? 10 : 16) - 1;
                number += version == 3 && number < count ? (count - number) / WRAP_V3 * WRAP_V3 : 0;
                if (number < -1 || number > count) {
                    number = arguments.size() > 1 ? 0 : count;
                }
            }
        }
        current()
                .window(
                        number,
                        arguments.size() > 1 ? time(arguments.get(1)) : Time.BEGINNING,
                        arguments.size() > 2 ? time(arguments.get(2)) : Time.END);
    }

    private long time(String text) {
        if (version == 4) {
            return Time.micros(Instant.parse(text));
        }
        int[] part = Stream.of(text.split(",", -1)).mapToInt(Integer::parseInt).toArray();
        return Time.micros(LocalDateTime.of(part[0], part[1], part[2], part[3], part[4], part[5])
                .toInstant(ZoneOffset.UTC));
    }

    private void stream() {
        streaming = true;
        if (requests.isEmpty()) {
            requests.add(everyStation);
        }
        long fromUs = requests.stream().mapToLong(StationRequest::fromUs).min().orElseThrow();
        long number =
                requests.stream().mapToLong(StationRequest::firstNumber).min().orElseThrow();
        playback.start(fromUs);
        SeedLinkServer.daemon(() -> {
            try (socket) {
                send(playback.reader(number, fromUs));
            } catch (IOException | BadRecordException | InterruptedException e) {
                LOG.debug("Sending ended: {}", e.getMessage());
            }
        });
    }

    private void send(Playback.Reader reader) throws IOException, InterruptedException, BadRecordException {
        long toUs = requests.stream().mapToLong(StationRequest::toUs).max().orElseThrow();
        Map<ChannelId, Optional<StationRequest>> chosen = new HashMap<>();
        while (!socket.isClosed()) {
            boolean finished = playback.isFinished();
            Played record = reader.next(0);
            if (record == null && !dialUp && !(finished && toUs < Time.END)) {
                write(new byte[0], true);
                record = reader.next(200);
                if (record == null) {
                    continue;
                }
            }
            if (record == null || record.header().startUs() >= toUs) {
                write("END".getBytes(StandardCharsets.US_ASCII), true);
                return;
            }
            Optional<StationRequest> request = chosen.computeIfAbsent(
                    record.header().channel(),
                    channel -> requests.stream()
                            .filter(r -> r.namesStationOf(channel))
                            .findFirst()
                            .filter(r -> r.selects(channel)));
            if (request.isPresent() && request.get().spans(record)) {
                write(ServerPackets.data(version, record.number() + 1, record.header(), record.bytes()), false);
            }
        }
    }

    private void refuse(String code) throws IOException {
        reply(version == 4 ? "ERROR " + code : "ERROR");
    }

    private void reply(String line) throws IOException {
        write((line + "\r\n").getBytes(StandardCharsets.US_ASCII), true);
    }

    private synchronized void write(byte[] bytes, boolean flush) throws IOException {
        out.write(bytes);
        if (flush) {
            out.flush();
        }
    }

    /** Returns the next line that is not empty, or null when the client has left or sends no lines. */
    private @Nullable String command() throws IOException {
        StringBuilder line = new StringBuilder();
        for (int c = in.read(); c >= 0 && line.length() <= MAX_COMMAND; c = in.read()) {
            if (c != '\r' && c != '\n') {
                line.append((char) c);
            } else if (!line.toString().isBlank()) {
                return line.toString().strip();
            }
        }
        return null;
    }
}
