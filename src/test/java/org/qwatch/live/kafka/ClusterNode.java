package org.qwatch.live.kafka;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/**
 * One broker and controller of a cluster on loopback, with Kafka's own timeouts and none of the embedded broker's
 * precautions. Its arguments are a folder, its id from 0, its port, and every node's controller port.
 */
public final class ClusterNode {
    private ClusterNode() {}

    public static void main(String[] args) throws Exception {
        int id = Integer.parseInt(args[1]);
        List<String> controllers = List.of(args).subList(3, args.length);
        if (!Files.exists(Path.of(args[0]))) {
            new Formatter()
                    .setNodeId(id)
                    .setClusterId("AAAAAAAAAAAAAAAAAAAAAg")
                    .addDirectory(args[0])
                    .setMetadataLogDirectory(args[0])
                    .setControllerListenerName("CONTROLLER")
                    .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
                    .run();
        }
        Properties properties = new Properties();
        properties.put("process.roles", "broker,controller");
        properties.put("node.id", args[1]);
        properties.put("log.dirs", args[0]);
        properties.put("controller.listener.names", "CONTROLLER");
        properties.put(
                "listeners", "PLAINTEXT://127.0.0.1:" + args[2] + ",CONTROLLER://127.0.0.1:" + controllers.get(id));
        properties.put(
                "controller.quorum.voters",
                IntStream.range(0, controllers.size())
                        .mapToObj(node -> node + "@127.0.0.1:" + controllers.get(node))
                        .collect(Collectors.joining(",")));
        properties.put("offsets.topic.num.partitions", "3");
        properties.put("transaction.state.log.num.partitions", "3");
        properties.put("log.cleaner.dedupe.buffer.size", "16777216");
        new KafkaRaftServer(KafkaConfig.fromProps(properties, false), Time.SYSTEM).startup();
    }
}
