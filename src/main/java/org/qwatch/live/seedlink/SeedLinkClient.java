package org.qwatch.live.seedlink;

import java.io.EOFException;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.config.SeedLinkSettings;
import org.qwatch.format.config.StreamPattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps one server's packets coming until closed: it connects, resumes, asks for signs of life when the feed is
 * quiet, and after any fault connects again, with a pause that doubles up to ten seconds.
 */
public final class SeedLinkClient implements AutoCloseable {
    /** Takes what the server sends, on the client's thread. While it blocks, nothing more is read. */
    @FunctionalInterface
    public interface Receiver {
        /** Takes a packet, or null for a sign of life. */
        void receive(@Nullable Packet packet) throws InterruptedException;
    }

    private static final Logger LOG = LoggerFactory.getLogger(SeedLinkClient.class);
    private static final long FIRST_PAUSE_MS = 250;
    private static final long LONGEST_PAUSE_MS = 10_000;

    /** What has not come within this many timeouts of the first handshake is reported. */
    private static final int ROLL_CALL_TIMEOUTS = 3;

    private static final int MOST_NAMED = 20;

    private final SeedLinkSettings server;
    private final Path folder;
    private final ReceivedStations roll = new ReceivedStations();
    private final Supplier<ResumePoint> resume;
    private final Receiver receiver;
    private final long keepAliveMs;
    private final Thread reader;
    private final Thread pinger;
    private final Set<String> warned = new HashSet<>();
    private volatile @Nullable Link link;
    private volatile boolean closed;
    private volatile boolean listening;
    private volatile boolean connected;
    private volatile long heardNanos;
    private volatile boolean wildcards = true;
    private boolean seisFileSuits = true;
    private long pauseMs = FIRST_PAUSE_MS;
    private String lastFault = "";

    private SeedLinkClient(
            SeedLinkSettings server, Path folder, Duration keepAlive, Supplier<ResumePoint> resume, Receiver receiver) {
        this.server = server;
        this.folder = folder;
        this.resume = resume;
        this.receiver = receiver;
        this.keepAliveMs = Math.min(keepAlive.toMillis(), server.timeout().toMillis() / 3);
        this.reader = new Thread(this::supervise, "seedlink " + server.address());
        this.pinger = new Thread(this::keepAlive, "keep-alive " + server.address());
    }

    /**
     * Starts a client.
     *
     * @param folder that the files of secrets are relative to
     * @param keepAlive about the longest that a live server is left without being heard
     * @param resume asked before every connection
     * @throws InputException if the credentials or certificates cannot be read
     */
    public static SeedLinkClient start(
            SeedLinkSettings server, Path folder, Duration keepAlive, Supplier<ResumePoint> resume, Receiver receiver) {
        if (new ServerCredentials(server, folder).login() != null && !server.tls()) {
            LOG.warn("SeedLink {}: the credentials travel in the clear; set tls: true", server.address());
        }
        SeedLinkClient client = new SeedLinkClient(server, folder, keepAlive, resume, receiver);
        for (Thread thread : List.of(client.reader, client.pinger)) {
            thread.setDaemon(true);
            thread.start();
        }
        return client;
    }

    public SeedLinkSettings server() {
        return server;
    }

    /** Whether the server has answered on the present connection since the handshake. */
    public boolean isConnected() {
        return connected;
    }

    private void supervise() {
        try {
            while (!closed) {
                try {
                    listen();
                } catch (SeisFileLink.Unsuited e) {
                    LOG.debug("SeedLink {}: {}; changing to the general client", server.address(), e.getMessage());
                    seisFileSuits = false;
                } catch (Handshake.NeedsNames e) {
                    wildcards = false;
                } catch (IOException | RuntimeException e) {
                    report(e);
                } finally {
                    listening = false;
                    connected = false;
                    hangUp();
                }
                Thread.sleep(pauseMs);
                pauseMs = Math.min(2 * pauseMs, LONGEST_PAUSE_MS);
            }
        } catch (InterruptedException closing) {
            Thread.currentThread().interrupt();
        }
    }

    private void listen() throws IOException, InterruptedException {
        // Secrets are read anew for each connection, so that a token can be renewed.
        SocketLink general = new SocketLink(new ServerCredentials(server, folder));
        link = general;
        general.open();
        Link chosen = general;
        if (general.version() == 3 && seisFileSuits && !server.tls()) {
            general.close();
            chosen = new SeisFileLink(server, roll::hear);
            link = chosen;
        }
        ResumePoint known = resume.get();
        // Until a position is committed, "the present" must stay the moment at which the server first sent.
        ResumePoint place =
                known.from() == null ? new ResumePoint(roll.began(), known.stations(), known.sequences()) : known;
        Handshake.perform(chosen, server.streams(), wildcards, place, warning -> {
            if (warned.add(warning)) {
                LOG.warn("SeedLink {} {}", server.address(), warning);
            }
        });
        listening = true;
        while (!closed) {
            Packet packet = chosen.next();
            heardNanos = System.nanoTime();
            if (!connected) {
                LOG.info("SeedLink {}: connected with version {}", server.address(), chosen.version());
                connected = true;
                lastFault = "";
                pauseMs = FIRST_PAUSE_MS;
            }
            if (packet != null) {
                roll.hear(packet.record());
            }
            receiver.receive(packet);
        }
    }

    private void keepAlive() {
        long pingedNanos = 0;
        long untilRollCallMs = ROLL_CALL_TIMEOUTS * server.timeout().toMillis();
        while (!closed) {
            try {
                long sleepMs = Math.max(1, keepAliveMs / 2);
                Thread.sleep(sleepMs);
                if (listening && untilRollCallMs > 0) {
                    untilRollCallMs -= sleepMs;
                    if (untilRollCallMs <= 0) {
                        callRoll();
                    }
                }
                Link current = link;
                long heard = heardNanos;
                long now = System.nanoTime();
                // One request at a time: a server that is not being read must not be flooded with them.
                boolean answered = heard - pingedNanos > 0
                        || pingedNanos == 0
                        || now - pingedNanos > server.timeout().toNanos() / 2;
                if (!listening) {
                    pingedNanos = 0;
                } else if (current != null && answered && now - heard >= keepAliveMs * 500_000) {
                    pingedNanos = now;
                    current.ping();
                }
            } catch (IOException e) {
                LOG.debug("SeedLink {}: keep-alive failed: {}", server.address(), e.getMessage());
            } catch (InterruptedException closing) {
                return;
            }
        }
    }

    private void callRoll() {
        List<String> stations = resume.get().stations();
        List<StreamPattern> patterns = StreamPattern.of(server.streams(), stations);
        List<String> absent = roll.absent(patterns, stations);
        if (!absent.isEmpty()) {
            LOG.warn(
                    "SeedLink {} has sent nothing of {}{}; check streams against what it serves",
                    server.address(),
                    String.join(", ", absent.subList(0, Math.min(MOST_NAMED, absent.size()))),
                    absent.size() > MOST_NAMED ? " and " + (absent.size() - MOST_NAMED) + " more" : "");
        }
        if (wildcards
                && roll.began() == null
                && patterns.stream().anyMatch(pattern -> StreamPattern.isWild(pattern.stationId()))) {
            // It may have taken the wildcard for a name.
            wildcards = false;
            hangUp();
        }
    }

    private void report(Exception e) {
        String fault = e instanceof EOFException
                ? "it closed the connection"
                : e instanceof SocketTimeoutException
                        ? "no answer for " + server.timeout().toSeconds() + " s"
                        : e instanceof UnknownHostException
                                ? "unknown host"
                                : e instanceof SSLException
                                        ? "TLS failed (" + e.getMessage() + "); check port and certificates"
                                        : String.valueOf(e.getMessage());
        if (!closed && !fault.equals(lastFault)) {
            LOG.warn("SeedLink {}: {}; trying again until it answers", server.address(), fault);
        }
        lastFault = fault;
    }

    private void hangUp() {
        Link current = link;
        if (current != null) {
            current.close();
        }
    }

    @Override
    public void close() {
        closed = true;
        reader.interrupt();
        pinger.interrupt();
        hangUp();
    }
}
