package org.qwatch.live;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A program of this build in a JVM of its own, which can be killed and started again. */
public final class Jvm implements AutoCloseable {
    /** What the benchmarks time. {@code -Dqwatch} names another release's. */
    public static final String LAUNCHER = System.getProperty("qwatch", "./qwatch");

    private final ProcessBuilder builder;
    private Process process;

    public Jvm(Path log, List<String> options, Class<?> main, List<String> arguments) throws IOException {
        this(
                log,
                Stream.of(
                                List.of(Path.of(System.getProperty("java.home"), "bin", "java")
                                        .toString()),
                                options,
                                List.of("-cp", System.getProperty("java.class.path"), main.getName()),
                                arguments)
                        .flatMap(List::stream)
                        .toList());
    }

    private Jvm(Path log, List<String> command) throws IOException {
        builder = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()));
        process = builder.start();
    }

    /** Starts {@code run} for a benchmark as a user would, through {@link #LAUNCHER}. */
    static Jvm launch(Path config, int httpPort, int seedLinkPort, List<String> sets) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                LAUNCHER,
                "run",
                config.toString(),
                "--set=http.port=" + httpPort,
                "--set=seedlink.0.port=" + seedLinkPort));
        sets.forEach(set -> command.add("--set=" + set));
        return new Jvm(Path.of("target", "live-benchmark.log"), command);
    }

    public static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    public Process process() {
        return process;
    }

    void start() throws IOException {
        process = builder.start();
    }

    /** Sends SIGKILL. */
    void kill() {
        process.destroyForcibly().onExit().join();
    }

    @Override
    public void close() {
        kill();
    }
}
