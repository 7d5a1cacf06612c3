package org.qwatch.format.config;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.settings.Require;
import org.qwatch.model.waveform.ChannelId;

/**
 * One entry of the configuration's {@code seedlink} list.
 *
 * @param streams {@code NET.STA.LOC.CHA} patterns with * and ?; none means every station in the metadata
 * @param start where the very first run begins; null for the present
 * @param maxVersion 4 negotiates and falls back to 3; 3 never asks for 4
 * @param timeout silence, despite keep-alive requests, after which the connection is made anew
 * @param certificates a PEM file of those to trust under TLS, in place of Java's own
 * @param password with {@code user}, for version 4's AUTH; a secret, written as {@link Secrets} allows
 * @param token a JSON web token in their place, and a secret too
 */
public record SeedLinkSettings(
        String host,
        int port,
        List<String> streams,
        @Nullable Instant start,
        int maxVersion,
        Duration timeout,
        boolean tls,
        @Nullable Path certificates,
        @Nullable String user,
        @Nullable String password,
        @Nullable String token) {
    public static final SeedLinkSettings DEFAULTS =
            new SeedLinkSettings("127.0.0.1", 18000, List.of(), null, 4, Duration.ofSeconds(20));

    public SeedLinkSettings {
        Require.that(
                host.matches("[^\\s/]+") && !host.matches("[^:]*:\\d+"),
                "host is '" + host + "'; give a name or address, and the port under port");
        Require.that(port >= 1 && port <= 65535, "port is " + port + "; set it between 1 and 65535");
        Require.that(maxVersion == 3 || maxVersion == 4, "max-version is " + maxVersion + "; set it to 3 or 4");
        Require.that(timeout.toSeconds() >= 1 && timeout.toHours() < 1, "timeout must be from 1s to under 1h");
        streams.forEach(StreamPattern::parse);
        Require.that(certificates == null || tls, "certificates serve only TLS; set tls: true");
        Require.that(user == null || password != null, "user has no password; add it");
        Require.that(password == null || user != null, "password has no user; add it");
        Require.that(token == null || user == null, "token replaces user and password; remove it or them");
        Require.that(
                maxVersion == 4 || (user == null && token == null), "max-version is 3, which has no AUTH; set it to 4");
        streams = List.copyOf(streams);
    }

    /** Describes a server that is open to all, without TLS. */
    public SeedLinkSettings(
            String host, int port, List<String> streams, @Nullable Instant start, int maxVersion, Duration timeout) {
        this(host, port, streams, start, maxVersion, timeout, false, null, null, null, null);
    }

    /** Leaves out the secrets. */
    @Override
    public String toString() {
        return "SeedLink at " + address();
    }

    /** Returns {@code host:port}. */
    public String address() {
        return host + ":" + port;
    }

    /** Whether a channel is among the streams asked for. */
    public boolean selects(ChannelId channel) {
        return streams.isEmpty()
                || streams.stream()
                        .anyMatch(stream -> StreamPattern.parse(stream).matches(channel));
    }

    /** Whether any server is asked for a channel. Without servers, all channels are wanted. */
    public static boolean anySelects(List<SeedLinkSettings> servers, ChannelId channel) {
        return servers.isEmpty() || servers.stream().anyMatch(server -> server.selects(channel));
    }
}
