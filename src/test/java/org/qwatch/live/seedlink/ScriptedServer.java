package org.qwatch.live.seedlink;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ServerSocketFactory;

/** A server on loopback that answers each command as a test says. */
final class ScriptedServer implements AutoCloseable {
    interface Script {
        /** Returns the reply; {@code hangUp} closes the connection after it. */
        byte[] answer(String command, Runnable hangUp);
    }

    final List<String> commands = new CopyOnWriteArrayList<>();
    private final ServerSocket listener;

    ScriptedServer(boolean byteByByte, Script script) throws IOException {
        this(ServerSocketFactory.getDefault(), byteByByte, script);
    }

    ScriptedServer(ServerSocketFactory sockets, boolean byteByByte, Script script) throws IOException {
        listener = sockets.createServerSocket(0, 50, InetAddress.getLoopbackAddress());
        SeedLinkServer.daemon(() -> {
            while (!listener.isClosed()) {
                try (Socket client = listener.accept()) {
                    converse(client, byteByByte, script);
                } catch (IOException | InterruptedException left) {
                    commands.add("(left)");
                }
            }
        });
    }

    private void converse(Socket client, boolean byteByByte, Script script) throws IOException, InterruptedException {
        client.setTcpNoDelay(true);
        var in = new BufferedReader(new InputStreamReader(client.getInputStream(), StandardCharsets.US_ASCII));
        boolean[] done = {false};
        for (String command; !done[0] && (command = in.readLine()) != null; ) {
            commands.add(command);
            byte[] reply = script.answer(command, () -> done[0] = true);
            for (int at = 0; at < reply.length; at += byteByByte ? 1 : reply.length) {
                client.getOutputStream().write(reply, at, byteByByte ? 1 : reply.length);
                Thread.sleep(byteByByte && reply.length < 10 ? 10 : 0);
            }
        }
    }

    int port() {
        return listener.getLocalPort();
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }
}
