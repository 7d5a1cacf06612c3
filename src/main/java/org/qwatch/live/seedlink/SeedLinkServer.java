package org.qwatch.live.seedlink;

import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.qwatch.format.text.InputException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves a playback on loopback, in SeedLink versions 3 and 4. */
public final class SeedLinkServer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SeedLinkServer.class);
    private static final int MAX_CLIENTS = 100;

    private final ServerSocket listener;
    private final Playback playback;
    private final Set<Socket> clients = ConcurrentHashMap.newKeySet();

    private SeedLinkServer(ServerSocket listener, Playback playback) {
        this.listener = listener;
        this.playback = playback;
    }

    /** Listens on a port, or on any free one for 0. Closing the server closes the playback. */
    public static SeedLinkServer start(int port, Playback playback) throws IOException {
        ServerSocket listener = new ServerSocket();
        try {
            listener.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
        } catch (BindException e) {
            listener.close();
            playback.close();
            throw new InputException(
                    "cannot listen on port " + port + " (" + e.getMessage()
                            + "); stop what uses it or choose another with --port",
                    e);
        }
        SeedLinkServer server = new SeedLinkServer(listener, playback);
        daemon(server::accept);
        return server;
    }

    static void daemon(Runnable work) {
        Thread thread = new Thread(work, "seedlink server");
        thread.setDaemon(true);
        thread.start();
    }

    public int port() {
        return listener.getLocalPort();
    }

    private void accept() {
        while (!listener.isClosed()) {
            try {
                Socket client = listener.accept();
                clients.add(client);
                daemon(() -> serve(client));
            } catch (IOException e) {
                LOG.debug("No client accepted: {}", e.getMessage());
            }
        }
    }

    private void serve(Socket client) {
        try (client) {
            if (clients.size() <= MAX_CLIENTS && !listener.isClosed()) {
                new ServerSession(client, playback).converse();
            }
        } catch (IOException e) {
            LOG.debug("A client left: {}", e.getMessage());
        } finally {
            clients.remove(client);
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
        for (Socket client : clients) {
            client.close();
        }
        playback.close();
    }
}
