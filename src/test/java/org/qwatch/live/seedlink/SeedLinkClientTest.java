package org.qwatch.live.seedlink;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qwatch.format.config.SeedLinkSettings;
import org.qwatch.format.config.StreamPattern;
import org.qwatch.format.miniseed.HeaderReader;
import org.qwatch.format.miniseed.MiniSeedWriter;
import org.qwatch.format.miniseed.RecordHeader;
import org.qwatch.model.waveform.Trace;

class SeedLinkClientTest {
    private static final byte[] A0 = Records.record("XX.A..HHZ", 0);
    private static final byte[] A1 = Records.record("XX.A..HHZ", 1);

    static byte[] ascii(String text) {
        return text.getBytes(StandardCharsets.US_ASCII);
    }

    private static byte[] packets(byte[]... records) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (byte[] record : records) {
            out.writeBytes(ascii("SL00000A"));
            out.writeBytes(record);
        }
        return out.toByteArray();
    }

    /** A version 3 server that accepts everything and sends these bytes after END. */
    private static byte[] plain(String command, byte[] data) {
        return switch (command) {
            case "HELLO" -> ascii("SeedLink v3.1 (test)\r\ntest\r\n");
            case "END" -> data;
            case "INFO ID" -> ServerPackets.info(3, "ID", List.of());
            case "BYE" -> new byte[0];
            default -> ascii("OK\r\n");
        };
    }

    static List<Packet> receive(int port, int version, ResumePoint resume, int count, String... streams)
            throws InterruptedException {
        BlockingQueue<Packet> queue = new LinkedBlockingQueue<>();
        SeedLinkSettings server =
                new SeedLinkSettings("127.0.0.1", port, List.of(streams), null, version, Duration.ofSeconds(1));
        try (SeedLinkClient client = SeedLinkClient.start(
                server,
                Path.of(""),
                Duration.ofMillis(200),
                () -> resume,
                packet -> Optional.ofNullable(packet).ifPresent(queue::add))) {
            List<Packet> packets = new ArrayList<>();
            while (packets.size() < count) {
                packets.add(requireNonNull(queue.poll(60, TimeUnit.SECONDS), "no packet came"));
            }
            return packets;
        }
    }

    private static List<byte[]> receive(ScriptedServer server, int count, String... streams)
            throws InterruptedException {
        ResumePoint resume =
                new ResumePoint(Records.START, List.of("XX.A", "XX.B", "YY.C"), Map.of("XX.A", 0x1ffffffL));
        return receive(server.port(), 4, resume, count, streams).stream()
                .map(Packet::record)
                .toList();
    }

    @Test
    void aPlainVersion3ServerIsReadThroughSeisFileAndAskedByTime() throws Exception {
        try (ScriptedServer server = new ScriptedServer(false, (command, hangUp) -> plain(command, packets(A0, A1)))) {
            assertThat(receive(server, 2, "XX.*.00.HH*")).containsExactly(A0, A1);
            assertThat(server.commands)
                    .containsSubsequence("HELLO", "STATION * XX", "SELECT 00HH?", "TIME 2020,01,01,00,00,00", "END");
        }
    }

    @Test
    void repliesAndPacketsMayBeSplitAtAnyByte() throws Exception {
        try (ScriptedServer server = new ScriptedServer(true, (command, hangUp) -> plain(command, packets(A0, A1)))) {
            assertThat(receive(server, 2, "XX.A..HHZ")).containsExactly(A0, A1);
        }
    }

    @Test
    void aServerThatHangsGoesSilentOrClosesMidPacketIsDialledAgain() throws Exception {
        AtomicInteger hellos = new AtomicInteger();
        AtomicInteger ends = new AtomicInteger();
        try (ScriptedServer server = new ScriptedServer(false, (command, hangUp) -> {
            if ((command.equals("HELLO") && hellos.incrementAndGet() == 1) || command.equals("INFO ID")) {
                return new byte[0];
            }
            int end = command.equals("END") ? ends.incrementAndGet() : 0;
            if (end == 2) {
                hangUp.run();
            }
            return plain(
                    command, end == 1 ? new byte[0] : end == 2 ? Arrays.copyOf(packets(A0), 300) : packets(A0, A1));
        })) {
            assertThat(receive(server, 2, "XX.A..HHZ")).containsExactly(A0, A1);
            assertThat(ends.get()).isGreaterThanOrEqualTo(3);
        }
    }

    @Test
    void timeMayBeAnsweredWithDataAndNoOk() throws Exception {
        try (ScriptedServer server = new ScriptedServer(
                false,
                (command, hangUp) -> command.startsWith("TIME") ? packets(A0, A1) : plain(command, new byte[0]))) {
            assertThat(receive(server, 2, "XX.A..HHZ")).containsExactly(A0, A1);
        }
    }

    @Test
    void aRefusedWildcardIsSpeltOutAndARefusedStationStopsNoOther() throws Exception {
        try (ScriptedServer server = new ScriptedServer(
                false,
                (command, hangUp) ->
                        command.matches("STATION [*B] XX") ? ascii("ERROR\r\n") : plain(command, packets(A0)))) {
            assertThat(receive(server, 1, "XX.*.*.HHZ")).containsExactly(A0);
            assertThat(server.commands).contains("STATION A XX", "STATION B XX").doesNotContain("STATION C YY");
        }
    }

    @Test
    void aServerThatRefusesTimesIsAskedByItsNumberWrappedTo24BitsWithATime() throws Exception {
        try (ScriptedServer server = new ScriptedServer(
                false,
                (command, hangUp) -> command.startsWith("TIME") ? ascii("ERROR\r\n") : plain(command, packets(A0)))) {
            assertThat(receive(server, 1)).containsExactly(A0);
            assertThat(server.commands)
                    .containsSubsequence("STATION A XX", "DATA FFFFFF 2020,01,01,00,00,00", "STATION B XX", "DATA");
        }
    }

    @Test
    void aServerThatRefusesAnyTimeIsAskedByItsNumberAlone() throws Exception {
        try (ScriptedServer server = new ScriptedServer(
                false,
                (command, hangUp) -> command.contains("2020,") ? ascii("ERROR\r\n") : plain(command, packets(A0)))) {
            assertThat(receive(server, 1, "XX.A..HHZ")).containsExactly(A0);
            assertThat(server.commands)
                    .containsSubsequence("DATA FFFFFF", "END")
                    .doesNotContain("DATA");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"HELLO", "STATION", "END"})
    void aServersOwnWordsAreShownWhereverItRefuses(String refused) throws Exception {
        try (ScriptedServer server = new ScriptedServer(
                        false,
                        (command, hangUp) -> command.startsWith(refused)
                                ? ascii("ERROR\rtoo many\u001b clients\r\n")
                                : plain(command, new byte[0]));
                SocketLink link = new SocketLink(new ServerCredentials(
                        new SeedLinkSettings("127.0.0.1", server.port(), List.of(), null, 4, Duration.ofSeconds(30)),
                        Path.of("")))) {
            assertThatThrownBy(() -> {
                        link.open();
                        Handshake.perform(
                                link, List.of(), true, new ResumePoint(null, List.of("XX.A"), Map.of()), warning -> {});
                        link.next();
                    })
                    .hasMessageContaining("ERROR too many clients");
        }
    }

    @Test
    void aWildcardThatCannotBeResumedIsSpeltOut() throws Exception {
        try (ScriptedServer server = new ScriptedServer(
                false,
                (command, hangUp) -> command.startsWith("TIME") ? ascii("ERROR\r\n") : plain(command, packets(A0)))) {
            assertThat(receive(server, 1, "XX.*..HHZ")).containsExactly(A0);
            assertThat(server.commands)
                    .containsSubsequence("STATION * XX", "STATION A XX", "DATA FFFFFF 2020,01,01,00,00,00", "END");
        }
    }

    @Test
    void aWildcardThatIsAcceptedAndNeverServedIsSpeltOut() throws Exception {
        boolean[] named = {false};
        try (ScriptedServer server = new ScriptedServer(false, (command, hangUp) -> {
            named[0] |= command.equals("STATION A XX");
            return plain(command, named[0] ? packets(A0) : new byte[0]);
        })) {
            assertThat(receive(server, 1, "XX.*..HHZ")).containsExactly(A0);
        }
    }

    @Test
    void theRollCallNamesWhatNeverCame() {
        ReceivedStations roll = new ReceivedStations();
        roll.hear(A0);
        List<String> stations = List.of("XX.A", "XX.B");
        assertThat(roll.absent(StreamPattern.of(List.of("XX.*..HHZ", "XX.A..EHZ"), stations), stations))
                .containsExactly("XX.A..EHZ", "XX.B");
    }

    @Test
    void aFirstRunThatMustReconnectAsksFromWhereTheServerBegan() throws Exception {
        byte[] large = MiniSeedWriter.pack(Records.trace("XX.A..HHZ", 0), 4096).get(0);
        try (ScriptedServer server = new ScriptedServer(false, (command, hangUp) -> plain(command, packets(large)))) {
            receive(server.port(), 3, new ResumePoint(null, List.of("XX.A"), Map.of()), 1);
            assertThat(server.commands).containsSubsequence("DATA", "END", "TIME 2019,12,31,23,55,00", "END");
        }
    }

    @Test
    void aServerThatOffersVersion4AndRefusesItIsReadWithVersion3() throws Exception {
        try (ScriptedServer server = new ScriptedServer(false, (command, hangUp) -> switch (command) {
            case "HELLO" -> ascii("SeedLink v4.0 (test) :: SLPROTO:4.0\r\ntest\r\n");
            case "SLPROTO 4.0" -> ascii("ERROR\r\n");
            default -> plain(command, packets(A0));
        })) {
            assertThat(receive(server, 1, "XX.A..HHZ")).containsExactly(A0);
        }
    }

    @Test
    void version3CarriesAnyRecordLengthMiniSeed3AndDamage() throws Exception {
        Trace trace = Records.trace("XX.A..HHZ", 0);
        byte[] damaged = new byte[600];
        byte[][] records = {
            MiniSeedWriter.pack(trace, 256).get(0),
            MiniSeedWriter.pack(trace, 4096).get(0),
            MiniSeedWriter.packVersion3(trace, 512).get(0),
            damaged,
            A1
        };
        try (ScriptedServer server = new ScriptedServer(false, (command, hangUp) -> plain(command, packets(records)))) {
            assertThat(receive(server, 5, "XX.A..HHZ"))
                    .containsExactly(records[0], records[1], records[2], new byte[512], A1);
        }
    }

    @Test
    void aStationThatIsAcceptedAndNeverServedLeavesTheConnectionAlive() throws Exception {
        CountDownLatch signsOfLife = new CountDownLatch(3);
        try (ScriptedServer server = new ScriptedServer(false, (command, hangUp) -> plain(command, new byte[0]));
                SeedLinkClient client = SeedLinkClient.start(
                        new SeedLinkSettings(
                                "127.0.0.1", server.port(), List.of("XX.NOPE..HHZ"), null, 4, Duration.ofSeconds(30)),
                        Path.of(""),
                        Duration.ofMillis(50),
                        () -> new ResumePoint(null, List.of(), Map.of()),
                        packet -> signsOfLife.countDown())) {
            assertThat(signsOfLife.await(60, TimeUnit.SECONDS)).isTrue();
            assertThat(client.isConnected()).isTrue();
            assertThat(server.commands).containsOnlyOnce("END");
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 4})
    void damagedStreamsGivePacketsOrAnIoError(int version) throws Exception {
        Random random = new Random(version);
        RecordHeader header = new HeaderReader().read(A0);
        try (ScriptedServer server = new ScriptedServer(false, (command, hangUp) -> {
            if (!command.equals("END")) {
                return command.equals("HELLO") ? ascii("SeedLink :: SLPROTO:4.0\r\ntest\r\n") : ascii("OK\r\n");
            }
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            for (int i = 0; i < 4; i++) {
                byte[] packet = ServerPackets.data(version, i, header, A0);
                packet[random.nextInt(90)] = (byte) random.nextInt();
                out.writeBytes(packet);
            }
            hangUp.run();
            return out.toByteArray();
        })) {
            for (int trial = 0; trial < 150; trial++) {
                try (SocketLink link = new SocketLink(new ServerCredentials(
                        new SeedLinkSettings(
                                "127.0.0.1", server.port(), List.of(), null, version, Duration.ofSeconds(30)),
                        Path.of("")))) {
                    link.open();
                    link.endHandshake();
                    assertThatThrownBy(() -> {
                                for (int i = 0; i < 100; i++) {
                                    link.next();
                                }
                            })
                            .isInstanceOf(IOException.class);
                }
            }
        }
    }
}
