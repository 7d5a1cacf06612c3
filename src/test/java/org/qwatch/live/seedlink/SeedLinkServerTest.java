package org.qwatch.live.seedlink;

import static org.assertj.core.api.Assertions.assertThat;

import edu.sc.seis.seisFile.seedlink.SeedlinkReader;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qwatch.Qwatch;
import org.qwatch.Web;
import org.qwatch.cli.Main;
import org.qwatch.format.miniseed.BadRecordException;
import org.qwatch.format.miniseed.HeaderReader;
import org.qwatch.format.miniseed.SampleDecoder;
import org.qwatch.live.Jvm;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;

class SeedLinkServerTest {
    private static List<Trace> traces() {
        return IntStream.range(0, 3000)
                .boxed()
                .flatMap(second -> Stream.of("XX.A..HHZ", "XX.A..HHE", "XX.B.00.HHZ")
                        .map(channel -> Records.trace(channel, second)))
                .toList();
    }

    private static SeedLinkServer server(int recordBytes, double speed) throws IOException {
        return SeedLinkServer.start(0, new Playback(new Repacker(traces().iterator(), recordBytes), speed));
    }

    private static List<String> names(List<Packet> packets) throws BadRecordException {
        List<String> names = new ArrayList<>();
        for (Packet packet : packets) {
            Trace trace = SampleDecoder.decode(packet.record());
            names.add(trace.channel() + "@" + (trace.startUs() - Records.START_US) / Time.SECOND);
        }
        return names;
    }

    @ParameterizedTest
    @CsvSource({"3,512", "3,4096", "4,256", "4,512"})
    void whatWasPlayedStaysAvailableForResuming(int version, int recordBytes) throws Exception {
        try (SeedLinkServer server = server(recordBytes, 1e9)) {
            List<Packet> all = SeedLinkClientTest.receive(
                    server.port(), version, new ResumePoint(Records.START, List.of(), Map.of()), 6000, "XX.*.*.HHZ");
            assertThat(names(all)).startsWith("XX.A..HHZ@0", "XX.B.00.HHZ@0").endsWith("XX.B.00.HHZ@2999");
            assertThat(all.get(0).record()).hasSize(recordBytes);

            ResumePoint later = new ResumePoint(Records.START.plusSeconds(2900), List.of(), Map.of());
            assertThat(names(SeedLinkClientTest.receive(server.port(), version, later, 2, "XX.A..HHE")))
                    .containsExactly("XX.A..HHE@2900", "XX.A..HHE@2901");
        }
    }

    @Test
    void aRestartedServerTakesUpItsClockAtTheTimeAskedFor() throws Exception {
        try (SeedLinkServer server = server(512, 2)) {
            ResumePoint later = new ResumePoint(Records.START.plusSeconds(2900), List.of(), Map.of());
            assertThat(names(SeedLinkClientTest.receive(server.port(), 4, later, 1, "XX.B.00.HHZ")))
                    .containsExactly("XX.B.00.HHZ@2900");
        }
    }

    @Test
    void seisFileReadsATimeWindowAndTheStreamList() throws Exception {
        try (SeedLinkServer server = server(512, 1e9)) {
            SeedlinkReader reader = new SeedlinkReader("127.0.0.1", server.port(), 60);
            reader.selectTime("XX", "B", List.of("00HHZ"), Records.START.plusSeconds(5), Records.START.plusSeconds(8));
            reader.endHandshake();
            List<Instant> starts = new ArrayList<>();
            while (reader.hasNext()) {
                starts.add(reader.next().getMiniSeed().getStartBtime().toInstant());
            }
            reader.close();
            assertThat(starts)
                    .containsExactly(
                            Records.START.plusSeconds(5), Records.START.plusSeconds(6), Records.START.plusSeconds(7));

            reader = new SeedlinkReader("127.0.0.1", server.port(), 60);
            assertThat(reader.getInfoString())
                    .contains("<station name=\"B\" network=\"XX\"", "seedname=\"HHE\"")
                    .endsWith("</seedlink>");
            reader.close();
        }
    }

    @Test
    void serveListsItsStationsBeforeAnyDataAreAskedFor(@TempDir Path folder) throws Exception {
        Files.write(folder.resolve("a"), Records.record("XX.A..HHZ", 0));
        Files.write(folder.resolve("b"), Records.record("XX.B.00.HHE", 9000));
        int port = Jvm.freePort();
        try (Jvm serve = new Jvm(
                folder.resolve("log"),
                List.of(),
                Main.class,
                List.of("serve", folder + "/a", folder + "/b", "--port=" + port))) {
            SeedlinkReader reader = Web.await(
                    "the server",
                    Duration.ofMinutes(2),
                    () -> Files.readString(folder.resolve("log")).contains("Serving")
                            ? new SeedlinkReader("127.0.0.1", port, 60)
                            : null);
            assertThat(reader.getInfoString()).contains("name=\"A\"", "name=\"B\"", "seedname=\"HHE\"");
            reader.close();
        }
    }

    @Test
    void version3NumbersWrapAt24Bits() throws BadRecordException {
        byte[] record = Records.record("XX.A..HHZ", 0);
        assertThat(ServerPackets.data(3, 0x100000A, new HeaderReader().read(record), record))
                .startsWith(SeedLinkClientTest.ascii("SL00000A"));
    }

    @Test
    void damagedCommandsAreAnsweredAndTheSessionGoesOn() throws IOException {
        Random random = new Random(5);
        List<String> commands = List.of(
                "STATION A XX",
                "SELECT 00HH?.D",
                "DATA 00001F 2020,01,01,00,00,00",
                "TIME 2020,1,1,0,0,0 2021,1,1,0,0,0");
        try (SeedLinkServer server = server(512, 1);
                Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
            socket.setSoTimeout(60_000);
            var in = new BufferedReader(new InputStreamReader(socket.getInputStream(), StandardCharsets.US_ASCII));
            for (int trial = 0; trial < 1000; trial++) {
                byte[] command = SeedLinkClientTest.ascii(commands.get(trial % 4) + "\r\n");
                if (trial > 0) {
                    command[random.nextInt(command.length - 2)] = (byte) (32 + random.nextInt(224));
                }
                socket.getOutputStream().write(command);
                assertThat(in.readLine()).isIn("OK", "ERROR");
            }
        }
    }

    @Test
    void aBusyPortIsOneClearLine(@TempDir Path folder) throws IOException {
        Path file = Files.write(folder.resolve("data"), Records.record("XX.A..HHZ", 0));
        try (SeedLinkServer server = server(512, 1)) {
            Qwatch result = Qwatch.run("serve", file, "--port", server.port());
            assertThat(result.exit()).isEqualTo(2);
            assertThat(result.err()).contains("port " + server.port()).hasLineCount(1);
        }
    }
}
