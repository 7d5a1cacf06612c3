package org.qwatch.live.kafka;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.text.Normalizer;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.qwatch.format.config.KafkaSettings;
import org.qwatch.format.text.InputException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One volcano's place on a Kafka cluster: its names, its topics and clients set up to reach them. */
public final class Cluster {
    /** The largest value that is stored: an event with the waveforms of all its stations. */
    public static final int MAX_VALUE_BYTES = 64 << 20;

    private static final Logger LOG = LoggerFactory.getLogger(Cluster.class);

    private final KafkaSettings settings;
    private final String bootstrap;
    private final String prefix;
    private final Secrets secrets;

    /**
     * Prepares to reach a cluster, without yet doing so.
     *
     * @param folder that files named in the settings are relative to
     */
    public Cluster(KafkaSettings settings, String bootstrap, String volcano, Path folder) {
        this.settings = settings;
        this.bootstrap = bootstrap;
        this.prefix = "qwatch." + slug(volcano) + ".";
        this.secrets = new Secrets(settings.properties(), folder, System.getenv());
    }

    /** Spells a name in the letters that Kafka allows. Names that differ stay different. */
    static String slug(String volcano) {
        String slug = Normalizer.normalize(volcano, Normalizer.Form.NFD)
                .replaceAll("\\p{M}", "")
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^a-z0-9]+", "-");
        CRC32 checksum = new CRC32();
        checksum.update(volcano.getBytes(StandardCharsets.UTF_8));
        return slug.equals(volcano) ? slug : slug + "-" + Long.toHexString(checksum.getValue());
    }

    public KafkaSettings settings() {
        return settings;
    }

    /** Returns the name on the cluster of one of this volcano's groups or producers. */
    public String name(String shortName) {
        return prefix + shortName;
    }

    public String name(Topic topic) {
        return name(topic.shortName());
    }

    /** Returns {@code defaults} overridden by the user's settings, with the cluster's address. */
    public Properties properties(Map<String, ?> defaults) {
        Properties properties = new Properties();
        properties.put("enable.metrics.push", "false");
        properties.putAll(defaults);
        properties.putAll(secrets.properties());
        properties.put("bootstrap.servers", bootstrap);
        return properties;
    }

    public Admin admin() {
        return Admin.create(properties(Map.of("default.api.timeout.ms", "10000", "request.timeout.ms", "10000")));
    }

    /** Returns a consumer of committed records that belongs to no group. */
    public KafkaConsumer<String, byte[]> consumer(String role) {
        Properties properties = properties(
                Map.of("client.id", name(role), "fetch.max.wait.ms", "200", "default.api.timeout.ms", "15000"));
        properties.putAll(Map.of(
                "isolation.level",
                "read_committed",
                "enable.auto.commit",
                "false",
                "auto.offset.reset",
                "none",
                "allow.auto.create.topics",
                "false"));
        return new KafkaConsumer<>(properties, new StringDeserializer(), new ByteArrayDeserializer());
    }

    /** Returns a transactional producer, which shuts out any earlier one of the same role. */
    public KafkaProducer<String, byte[]> producer(String role) {
        Properties properties = properties(Map.of(
                "client.id",
                name(role),
                "linger.ms",
                "250",
                "batch.size",
                "65536",
                "max.block.ms",
                "15000",
                "max.request.size",
                String.valueOf(4 << 20)));
        properties.put("transactional.id", name(role));
        return new KafkaProducer<>(properties, new StringSerializer(), new ByteArraySerializer());
    }

    /** Returns the deepest cause of a fault in one line, free of secrets. */
    public String describe(Throwable fault) {
        Throwable cause = fault;
        while (cause.getCause() != null && !(cause instanceof InputException)) {
            cause = cause.getCause();
        }
        return secrets.scrub(cause.getMessage() == null ? cause.toString() : cause.getMessage())
                .lines()
                .findFirst()
                .orElse("");
    }

    /**
     * Makes the topics that are missing, and returns the number of partitions that {@code waveforms} has.
     *
     * @throws RetriableException if the cluster does not answer
     * @throws InputException if it refuses
     */
    public int createTopics() throws InterruptedException {
        try (Admin admin = admin()) {
            Set<String> existing = admin.listTopics().names().get();
            List<NewTopic> missing = Stream.of(Topic.values())
                    .map(this::newTopic)
                    .filter(topic -> !existing.contains(topic.name()))
                    .toList();
            for (Future<Void> created : admin.createTopics(missing).values().values()) {
                try {
                    created.get();
                } catch (ExecutionException e) {
                    if (!(e.getCause() instanceof TopicExistsException)) {
                        throw e;
                    }
                }
            }
            applyRetention(admin);
            return describe(admin, Topic.WAVEFORMS).partitions().size();
        } catch (ExecutionException | KafkaException e) {
            if (e.getCause() instanceof RetriableException retriable) {
                throw retriable;
            }
            throw new InputException("Kafka at " + bootstrap + ": " + describe(e) + "; check the kafka section", e);
        }
    }

    /** Returns the id that the cluster gave a topic, which tells it from another of the same name. */
    public String id(Topic topic) throws ExecutionException, InterruptedException {
        Admin admin = admin();
        try {
            return describe(admin, topic).topicId().toString();
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    private TopicDescription describe(Admin admin, Topic topic) throws ExecutionException, InterruptedException {
        for (int attempt = 0; ; attempt++) {
            try {
                return admin.describeTopics(List.of(name(topic)))
                        .allTopicNames()
                        .get()
                        .values()
                        .iterator()
                        .next();
            } catch (ExecutionException e) {
                // A broker hears of a new topic a moment after the controller has made it.
                if (attempt == 20 || !(e.getCause() instanceof UnknownTopicOrPartitionException)) {
                    throw e;
                }
                Thread.sleep(100);
            }
        }
    }

    private NewTopic newTopic(Topic topic) {
        int partitions = topic.definition().partitioned() ? settings.partitions() : 1;
        Map<String, String> config = new HashMap<>(Map.of(
                "retention.ms",
                "-1",
                "retention.bytes",
                retentionBytes(topic, partitions),
                "message.timestamp.type",
                "LogAppendTime",
                "max.message.bytes",
                String.valueOf(MAX_VALUE_BYTES)));
        config.putAll(topic.definition().config());
        return new NewTopic(
                        name(topic),
                        Optional.of(partitions),
                        Optional.of((short) settings.replicas()).filter(n -> n > 0))
                .configs(config);
    }

    private String retentionBytes(Topic topic, int partitions) {
        double share = topic.definition().retentionShare();
        return String.valueOf(share == 0 ? -1 : (long) (share * settings.retentionGb() * 1e9 / partitions));
    }

    private void applyRetention(Admin admin) throws ExecutionException, InterruptedException {
        Map<ConfigResource, Collection<AlterConfigOp>> changes = new HashMap<>();
        for (Topic topic : Topic.values()) {
            if (topic.definition().retentionShare() > 0) {
                ConfigEntry limit = new ConfigEntry(
                        "retention.bytes",
                        retentionBytes(
                                topic, describe(admin, topic).partitions().size()));
                changes.put(
                        new ConfigResource(ConfigResource.Type.TOPIC, name(topic)),
                        List.of(new AlterConfigOp(limit, AlterConfigOp.OpType.SET)));
            }
        }
        try {
            admin.incrementalAlterConfigs(changes).all().get();
        } catch (ExecutionException e) {
            LOG.warn("kafka.retention-gb was not applied to the topics: {}", describe(e));
        }
    }
}
