package org.qwatch.live.seedlink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.qwatch.live.seedlink.SeedLinkClientTest.ascii;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qwatch.Samples;
import org.qwatch.Tool;
import org.qwatch.format.config.ConfigReader;
import org.qwatch.format.config.SeedLinkSettings;
import org.qwatch.format.miniseed.HeaderReader;
import org.qwatch.format.text.InputException;

/** TLS and AUTH, against a scripted server whose certificate names only 127.0.0.1. */
class ServerCredentialsTest {
    private static final byte[] RECORD = Records.record("XX.A..HHZ", 0);
    private static final String TLS = "tls: true, certificates: trusted.pem";

    @TempDir
    static Path folder;

    private static SSLContext context;

    @BeforeAll
    static void certify() throws Exception {
        Path keys = Tool.loopbackKeys(folder, "store-pass");
        KeyStore store = KeyStore.getInstance(keys.toFile(), "store-pass".toCharArray());
        Files.writeString(
                folder.resolve("trusted.pem"),
                "-----BEGIN CERTIFICATE-----\n"
                        + Base64.getMimeEncoder()
                                .encodeToString(store.getCertificate("mykey").getEncoded())
                        + "\n-----END CERTIFICATE-----\n");
        Files.writeString(folder.resolve("secret"), "right-pass\n");
        KeyManagerFactory managers = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        managers.init(store, "store-pass".toCharArray());
        context = SSLContext.getInstance("TLS");
        context.init(managers.getKeyManagers(), null, null);
    }

    private static ScriptedServer server(int version) throws Exception {
        byte[] packet = ServerPackets.data(version, 1, new HeaderReader().read(RECORD), RECORD);
        return new ScriptedServer(context.getServerSocketFactory(), false, (command, hangUp) -> switch (command) {
            case "HELLO" -> ascii("SeedLink :: SLPROTO:" + version + ".0\r\ntest\r\n");
            case "END" -> packet;
            default -> ascii(command.contains("wrong") ? "ERROR AUTH no such " + command + "\r\n" : "OK\r\n");
        });
    }

    private static SeedLinkSettings settings(int port, String keys) throws IOException {
        Path file = Samples.configuration(folder, "seedlink: [{port: " + port + ", " + keys + "}]\n");
        return ConfigReader.read(file, List.of()).seedlink().get(0);
    }

    private static void open(int port, String keys) throws IOException {
        try (SocketLink link = new SocketLink(new ServerCredentials(settings(port, keys), folder))) {
            link.open();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            4 | user: q, password: "${file:secret}" | AUTH USERPASS q right-pass
            4 | token: "${file:secret}"             | AUTH JWT right-pass
            3 | max-version: 3                      | HELLO
            """)
    void recordsComeOverTlsAfterTheLogin(int version, String keys, String login) throws Exception {
        CompletableFuture<Packet> first = new CompletableFuture<>();
        try (ScriptedServer server = server(version);
                SeedLinkClient client = SeedLinkClient.start(
                        settings(server.port(), TLS + ", " + keys),
                        folder,
                        Duration.ofMinutes(1),
                        () -> new ResumePoint(null, List.of("XX.A"), Map.of()),
                        packet -> Optional.ofNullable(packet).ifPresent(first::complete))) {
            assertThat(first.get(60, TimeUnit.SECONDS).record()).isEqualTo(RECORD);
            assertThat(server.commands).containsSubsequence(login, "DATA", "END");
        }
    }

    @Test
    void aRefusedPasswordIsReportedInTheServersWordsWithoutIt() throws Exception {
        String keys = TLS + ", user: q, password: wrong-pass";
        try (ScriptedServer server = server(4)) {
            assertThatThrownBy(() -> open(server.port(), keys))
                    .hasMessage("it refuses the credentials (ERROR AUTH no such AUTH USERPASS q [hidden])");
        }
        assertThat(settings(1, keys).toString()).doesNotContain("wrong-pass");
    }

    @Test
    void noSecretGoesToAServerThatIsUntrustedMisnamedOrTooOld() throws Exception {
        try (ScriptedServer server = server(3)) {
            assertThatThrownBy(() -> open(server.port(), "tls: true, token: t")).isInstanceOf(SSLException.class);
            assertThatThrownBy(() -> open(server.port(), TLS + ", host: localhost, token: t"))
                    .isInstanceOf(SSLException.class);
            assertThatThrownBy(() -> open(server.port(), TLS + ", token: t")).hasMessageContaining("version 4");
            assertThat(server.commands).noneMatch(command -> command.startsWith("AUTH"));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            user: q                          | has no password
            token: "${env:QWATCH_NOT_SET}"   | QWATCH_NOT_SET is not set
            token: two words                 | one word
            token: t, max-version: 3         | has no AUTH
            certificates: trusted.pem        | set tls
            tls: true, certificates: secret  | name a PEM file
            """)
    void aMistakeIsRefusedBeforeAnyConnection(String keys, String refusal) {
        assertThatThrownBy(() -> new ServerCredentials(settings(1, keys), folder))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(refusal);
    }
}
