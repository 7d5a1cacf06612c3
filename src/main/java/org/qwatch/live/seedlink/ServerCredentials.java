package org.qwatch.live.seedlink;

import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.LinkedHashMap;
import java.util.Map;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.config.Secrets;
import org.qwatch.format.config.SeedLinkSettings;
import org.qwatch.format.text.InputException;

/** The certificates and credentials for one server, as their files and variables now stand. */
final class ServerCredentials {
    private final SeedLinkSettings server;
    private final @Nullable SSLContext tls;
    private final Secrets secrets;
    private final @Nullable String login;

    /**
     * Reads them, with the files of secrets relative to {@code folder}.
     *
     * @throws InputException if one is missing or malformed
     */
    ServerCredentials(SeedLinkSettings server, Path folder) {
        this.server = server;
        Map<String, String> written = new LinkedHashMap<>();
        if (server.user() != null && server.password() != null) {
            written.put("user", server.user());
            written.put("password", server.password());
        } else if (server.token() != null) {
            written.put("token", server.token());
        }
        secrets = new Secrets("seedlink", written, folder, System.getenv());
        StringBuilder command = new StringBuilder(server.token() == null ? "AUTH USERPASS" : "AUTH JWT");
        for (String key : written.keySet()) {
            String word = secrets.properties().getOrDefault(key, "");
            if (!word.matches("\\p{Graph}+")) {
                throw new InputException("seedlink." + key + " for " + server.address()
                        + " cannot be sent; give one word of printable ASCII");
            }
            command.append(' ').append(word);
        }
        login = written.isEmpty() ? null : command.toString();
        tls = server.tls() ? context(server.certificates()) : null;
    }

    private static SSLContext context(@Nullable Path certificates) {
        try {
            TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init(certificates == null ? null : trusted(certificates));
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, trust.getTrustManagers(), null);
            return context;
        } catch (IOException | GeneralSecurityException e) {
            throw new InputException(
                    "seedlink.certificates: no certificate can be read from "
                            + (certificates == null ? "Java's own store" : certificates) + "; name a PEM file",
                    e);
        }
    }

    private static KeyStore trusted(Path certificates) throws IOException, GeneralSecurityException {
        KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
        store.load(null, null);
        try (InputStream in = Files.newInputStream(certificates)) {
            for (Certificate certificate :
                    CertificateFactory.getInstance("X.509").generateCertificates(in)) {
                store.setCertificateEntry(String.valueOf(store.size()), certificate);
            }
        }
        if (store.size() == 0) {
            throw new CertificateException("the file is empty");
        }
        return store;
    }

    SeedLinkSettings server() {
        return server;
    }

    /** Returns the socket to talk on: the one given or, under TLS, one over it that has checked the server's name. */
    Socket secure(Socket connected) throws IOException {
        if (tls == null) {
            return connected;
        }
        SSLSocket secured =
                (SSLSocket) tls.getSocketFactory().createSocket(connected, server.host(), server.port(), true);
        SSLParameters parameters = secured.getSSLParameters();
        parameters.setEndpointIdentificationAlgorithm("HTTPS");
        secured.setSSLParameters(parameters);
        secured.startHandshake();
        return secured;
    }

    /** Returns the AUTH command, or null if there are no credentials. */
    @Nullable
    String login() {
        return login;
    }

    /** Takes the secrets out of a server's words, which may repeat a command. */
    String scrub(String words) {
        return secrets.scrub(words);
    }
}
