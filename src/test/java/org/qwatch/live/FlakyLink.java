package org.qwatch.live;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.qwatch.Web;

/** A slow and unreliable link to a server on loopback. */
final class FlakyLink implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
    private final Set<Socket> stalled = ConcurrentHashMap.newKeySet();

    private volatile int target;
    private volatile double bytesPerSecond;

    FlakyLink(int target, double bytesPerSecond) throws IOException {
        this.target = target;
        this.bytesPerSecond = bytesPerSecond;
        background(this::accept);
    }

    int port() {
        return listener.getLocalPort();
    }

    void leadTo(int newTarget) {
        target = newTarget;
    }

    void unthrottle() {
        bytesPerSecond = Double.POSITIVE_INFINITY;
    }

    /** Closes the present connections, wherever they are in a packet. */
    void drop() throws IOException {
        for (Socket socket : sockets) {
            socket.close();
        }
    }

    /** Leaves the present connections open and passes nothing more on them, until the client makes a new one. */
    void stall() throws Exception {

        stalled.addAll(sockets);
        Web.await(
                "a new connection",
                Monitored.PATIENCE,
                () -> sockets.stream().anyMatch(socket -> !stalled.contains(socket)) ? true : null);
    }

    private void accept() {
        while (!listener.isClosed()) {
            try {
                Socket client = listener.accept();
                background(() -> relay(client));
            } catch (IOException closed) {
                return;
            }
        }
    }

    private void relay(Socket client) {
        try (client;
                Socket server = new Socket(InetAddress.getLoopbackAddress(), target)) {
            sockets.add(client);
            background(() -> copy(client, server, client));
            copy(server, client, client);
        } catch (IOException refused) {
            stalled.remove(client);
        } finally {
            sockets.remove(client);
        }
    }

    private void copy(Socket from, Socket to, Socket client) {
        byte[] buffer = new byte[1000];
        try (from;
                to) {
            for (int count; (count = from.getInputStream().read(buffer)) > 0; ) {
                if (!stalled.contains(client)) {
                    to.getOutputStream().write(buffer, 0, count);
                }
                TimeUnit.NANOSECONDS.sleep((long) (1e9 * count / bytesPerSecond));
            }
        } catch (IOException | InterruptedException ended) {
            sockets.remove(client);
        }
    }

    private static void background(Runnable work) {
        Thread thread = new Thread(work);
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void close() throws IOException {
        listener.close();
        drop();
    }
}
