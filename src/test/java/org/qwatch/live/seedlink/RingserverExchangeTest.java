package org.qwatch.live.seedlink;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qwatch.SharedData;
import org.qwatch.format.config.SeedLinkSettings;
import org.qwatch.format.miniseed.MiniSeedWriter;
import org.qwatch.format.miniseed.SampleDecoder;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;

/** Both sides against exchanges recorded with a real ringserver. */
class RingserverExchangeTest {
    private record Step(String command, byte[] reply) {}

    private static List<Step> exchange(String name) throws IOException {
        List<Step> steps = new ArrayList<>();
        for (String line : Files.readAllLines(SharedData.path("seedlink/" + name + ".jsonl"))) {
            JsonNode step = new ObjectMapper().readTree(line);
            steps.add(new Step(
                    step.get("client").asText().strip(),
                    Base64.getDecoder().decode(step.get("server_base64").asText())));
        }
        return steps;
    }

    @ParameterizedTest
    @CsvSource({"v3-time,3,YA.UV05.00.HHZ YA.UV11.00.HHZ", "v4-time,4,YA.*.00.HHZ"})
    void theClientSaysOnlyWhatRingserverAcceptedAndReadsItsPackets(String name, int version, String streams)
            throws Exception {
        List<Step> steps = exchange(name);
        try (ScriptedServer server = new ScriptedServer(
                false,
                (command, hangUp) -> steps.stream()
                        .filter(step -> step.command().equals(command))
                        .map(Step::reply)
                        .findFirst()
                        .orElse(new byte[0]))) {
            ResumePoint resume = new ResumePoint(Instant.parse("2010-10-14T00:14:00Z"), List.of(), Map.of());
            List<Packet> packets =
                    SeedLinkClientTest.receive(server.port(), version, resume, 10, streams.split(" ", -1));
            assertThat(packets.get(0).sequence()).isEqualTo(2);
            assertThat(SampleDecoder.decode(packets.get(9).record()).channel()).hasToString("YA.UV11.00.HHZ");
            assertThat(server.commands)
                    .containsSubsequence(steps.stream()
                            .map(Step::command)
                            .filter(command -> !command.startsWith("USERAGENT"))
                            .toList());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"v3-time", "v3-resume", "v3-unknown-station", "v4-time", "v4-resume"})
    void theServerAnswersByteForByteAsRingserverDid(String name) throws Exception {
        // The recording lacks the ring's first record, which ringserver passed over; one from before the window stands
        // in.
        List<Step> timed = exchange("v3-time");
        byte[] sent = timed.get(timed.size() - 1).reply();
        List<byte[]> ring = new ArrayList<>(
                List.of(MiniSeedWriter.pack(new Trace(ChannelId.parse("YA.UV05.00.HHZ"), 0, 100, new double[1]), 512)
                        .get(0)));
        for (int at = 0; at < sent.length; at += 520) {
            ring.add(Arrays.copyOfRange(sent, at + 8, at + 520));
        }
        Playback playback = new Playback(ring.iterator(), 1e15);
        playback.start(Time.BEGINNING);
        while (!playback.isFinished()) {
            Thread.sleep(5);
        }
        try (SeedLinkServer server = SeedLinkServer.start(0, playback);
                Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
            socket.setSoTimeout(60_000);
            for (Step step : exchange(name)) {
                socket.getOutputStream().write(SeedLinkClientTest.ascii(step.command() + "\r\n"));
                byte[] expected = step.command().equals("HELLO")
                        ? SeedLinkClientTest.ascii(
                                ServerPackets.SOFTWARE + "\r\n" + ServerPackets.ORGANIZATION + "\r\n")
                        : step.reply();
                assertThat(socket.getInputStream().readNBytes(expected.length))
                        .as(step.command())
                        .isEqualTo(expected);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"v3-info,3", "v4-info-and-error,4"})
    void infoIsASignOfLifeAndNeverData(String name, int version) throws Exception {
        List<Step> steps = exchange(name);
        try (ScriptedServer server = new ScriptedServer(
                        false,
                        (command, hangUp) -> steps.stream()
                                .filter(step -> step.command().equals(command))
                                .findFirst()
                                .orElseThrow()
                                .reply());
                SocketLink link = new SocketLink(new ServerCredentials(
                        new SeedLinkSettings(
                                "127.0.0.1", server.port(), List.of(), null, version, Duration.ofSeconds(30)),
                        Path.of("")))) {
            link.open();
            for (int i = 0; i < 2; i++) {
                link.ping();
                assertThat(link.next()).isNull();
            }
            assertThat(link.version()).isEqualTo(version);
        }
    }
}
