package org.qwatch.live.kafka;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.reflect.Field;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Properties;
import java.util.concurrent.TimeUnit;
import kafka.server.ControllerServer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.BrokerIdNotRegisteredException;
import org.apache.kafka.common.security.auth.KafkaPrincipal;
import org.apache.kafka.common.utils.internals.Exit;
import org.apache.kafka.controller.ControllerRequestContext;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;
import org.qwatch.format.config.KafkaSettings;
import org.qwatch.format.text.InputException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A real single-node KRaft broker on loopback. This is the only class that uses Kafka's internal API. */
public final class EmbeddedBroker implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(EmbeddedBroker.class);
    private static final int NODE = 1;
    private static final String HOST = "127.0.0.1";

    private final KafkaRaftServer server;
    private final int port;

    private EmbeddedBroker(KafkaRaftServer server, int port) {
        this.server = server;
        this.port = port;
    }

    /** Starts a broker on its folder, which is formatted the first time. */
    public static EmbeddedBroker start(Path folder, KafkaSettings settings) throws IOException {
        return start(folder, settings, Map.of());
    }

    static EmbeddedBroker start(Path folder, KafkaSettings settings, Map<String, String> overrides) throws IOException {
        int port;
        int controllerPort;
        try (ServerSocket client = new ServerSocket(settings.port(), 1, InetAddress.getLoopbackAddress());
                ServerSocket controller = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = client.getLocalPort();
            controllerPort = controller.getLocalPort();
        } catch (BindException e) {
            throw new InputException(
                    "kafka.port " + settings.port() + " is busy; stop what uses it or choose another", e);
        }
        if (!Files.exists(folder)) {
            format(folder);
        }
        Exit.Procedure giveUp = (status, message) -> {
            LOG.error(
                    "Stopping: Kafka cannot write to {}, which has {} MB free. Make room or mend the disk, then start"
                            + " again; work resumes where it stopped",
                    folder,
                    folder.toFile().getUsableSpace() >> 20);
            Runtime.getRuntime().halt(1);
        };
        Exit.setHaltProcedure(giveUp);
        Exit.setExitProcedure(giveUp);
        Properties properties = properties(folder, port, controllerPort, settings.fsync());
        properties.putAll(overrides);
        KafkaRaftServer server = new KafkaRaftServer(
                KafkaConfig.fromProps(properties, false), org.apache.kafka.common.utils.Time.SYSTEM);
        try {
            forgetLastRun(server);
            server.startup();
        } catch (RuntimeException | ReflectiveOperationException | InterruptedException e) {
            server.shutdown();
            throw new IOException("the embedded broker in " + folder + " did not start: " + e.getMessage(), e);
        }
        return new EmbeddedBroker(server, port);
    }

    /**
     * Starts the controller alone, and has it drop the last run's broker before the new one starts.
     *
     * <p>Kafka 4.4 takes a partition without a leader for a deleted one, and completes a transaction without writing its
     * marker there, which blocks that partition's readers for good. Left to itself a restarted broker would resume
     * transactions under its old leaderships and then lose those. This way it leads nothing, and then everything at once.
     */
    private static void forgetLastRun(KafkaRaftServer server)
            throws ReflectiveOperationException, InterruptedException {
        Field field = KafkaRaftServer.class.getDeclaredField("controller");
        field.setAccessible(true);
        ControllerServer controller = (ControllerServer) ((scala.Option<?>) field.get(server)).get();
        controller.startup();
        long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(5);
        ControllerRequestContext request =
                new ControllerRequestContext(null, KafkaPrincipal.ANONYMOUS, OptionalLong.empty());
        while (true) {
            Throwable refusal = controller
                    .controller()
                    .unregisterBroker(request, NODE)
                    .handle((done, fault) -> fault)
                    .join();
            if (refusal instanceof BrokerIdNotRegisteredException
                    && controller
                            .metadataCache()
                            .currentImage()
                            .cluster()
                            .brokers()
                            .isEmpty()) {
                return;
            }
            if (System.nanoTime() - deadline > 0) {
                throw new IllegalStateException("its controller does not answer", refusal);
            }
            Thread.sleep(20);
        }
    }

    /** Formats beside the folder and then renames, so that a kill leaves no half-made broker. */
    private static void format(Path folder) throws IOException {
        String fresh = Files.createTempDirectory(
                        Files.createDirectories(
                                folder.toAbsolutePath().resolve("..").normalize()),
                        "formatting")
                .toString();
        try {
            new Formatter()
                    .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
                    .setNodeId(NODE)
                    .setClusterId(Uuid.randomUuid().toString())
                    .addDirectory(fresh)
                    .setMetadataLogDirectory(fresh)
                    .setControllerListenerName("CONTROLLER")
                    .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
                    .run();
        } catch (Exception e) {
            throw new IOException("the embedded broker's folder " + folder + " cannot be made: " + e.getMessage(), e);
        }
        Files.move(Path.of(fresh), folder, StandardCopyOption.ATOMIC_MOVE);
    }

    private static Properties properties(Path folder, int port, int controllerPort, boolean fsync) throws IOException {
        Properties properties = new Properties();
        try (InputStream in = EmbeddedBroker.class.getResourceAsStream("/topology/broker.properties")) {
            properties.load(requireNonNull(in, "topology/broker.properties is not on the class path"));
        }
        properties.put("log.dirs", folder.toAbsolutePath().toString());
        properties.put("listeners", "CLIENT://" + HOST + ":" + port + ",CONTROLLER://" + HOST + ":" + controllerPort);
        properties.put("controller.quorum.voters", "1@" + HOST + ":" + controllerPort);
        if (fsync) {
            properties.put("log.flush.interval.messages", "1");
        }
        return properties;
    }

    public String bootstrap() {
        return HOST + ":" + port;
    }

    @Override
    public void close() {
        server.shutdown();
        server.awaitShutdown();
    }
}
