package org.qwatch.live.kafka;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.text.Normalizer;
import java.time.Duration;
import java.util.ArrayList;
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
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.errors.UnsupportedVersionException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.qwatch.format.config.KafkaSettings;
import org.qwatch.format.config.Secrets;
import org.qwatch.format.text.InputException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One volcano's place on a Kafka cluster: its names, its topics and clients set up to reach them. */
public final class Cluster {
    /** The largest value that is stored: an event with the waveforms of all its stations. */
    public static final int MAX_VALUE_BYTES = 64 << 20;

    /** The fewest replicas with which one broker can be lost while writes still reach two. */
    private static final int SAFE_REPLICAS = 3;

    private static final String MIN_IN_SYNC = "min.insync.replicas";
    private static final Logger LOG = LoggerFactory.getLogger(Cluster.class);

    private final KafkaSettings settings;
    private final String bootstrap;
    private final String prefix;
    private final Secrets secrets;
    private volatile int replicas = 1;

    /**
     * Prepares to reach a cluster, without yet doing so.
     *
     * @param folder that files named in the settings are relative to
     */
    public Cluster(KafkaSettings settings, String bootstrap, String volcano, Path folder) {
        this.settings = settings;
        this.bootstrap = bootstrap;
        this.prefix = "qwatch." + slug(volcano) + ".";
        this.secrets = new Secrets("kafka.properties", settings.properties(), folder, System.getenv());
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
            replicas = existing.contains(name(Topic.MEASUREMENTS))
                    ? describe(admin, Topic.MEASUREMENTS)
                            .partitions()
                            .get(0)
                            .replicas()
                            .size()
                    : settings.replicas() > 0 ? settings.replicas() : Math.min(SAFE_REPLICAS, brokers(admin));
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
            applySettings(admin);
            return describe(admin, Topic.WAVEFORMS).partitions().size();
        } catch (ExecutionException | KafkaException e) {
            if (e.getCause() instanceof RetriableException retriable) {
                throw retriable;
            }
            throw new InputException(
                    "Kafka at " + bootstrap + ": " + describe(e) + "; check the kafka section, and the rights on "
                            + prefix + "*",
                    e);
        }
    }

    /** Counts a broker that is down too, where the cluster can say so. */
    private static int brokers(Admin admin) throws ExecutionException, InterruptedException {
        try {
            return admin.describeCluster(new DescribeClusterOptions().includeFencedBrokers(true))
                    .nodes()
                    .get()
                    .size();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof UnsupportedVersionException) {
                return admin.describeCluster().nodes().get().size();
            }
            throw e;
        }
    }

    /** Returns how many replicas the topics have, once they have been {@linkplain #createTopics made}. */
    public int replicas() {
        return replicas;
    }

    public int minInSyncReplicas() {
        return replicas >= SAFE_REPLICAS ? 2 : 1;
    }

    /** Returns a warning if the topics would not outlast the loss of one of a cluster's brokers. */
    public Optional<String> fragility() {
        return settings.isEmbedded() || replicas >= SAFE_REPLICAS
                ? Optional.empty()
                : Optional.of("The topics " + prefix + "* have " + replicas + (replicas == 1 ? " replica" : " replicas")
                        + ", so the loss of one broker can lose data or stall the monitor; give them " + SAFE_REPLICAS
                        + " on as many brokers, or use the embedded broker");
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
        config.put(MIN_IN_SYNC, String.valueOf(minInSyncReplicas()));
        return new NewTopic(name(topic), partitions, (short) replicas).configs(config);
    }

    private String retentionBytes(Topic topic, int partitions) {
        double share = topic.definition().retentionShare();
        return String.valueOf(share == 0 ? -1 : (long) (share * settings.retentionGb() * 1e9 / partitions));
    }

    /** Brings topics that were made under other settings up to date. */
    private void applySettings(Admin admin) throws ExecutionException, InterruptedException {
        Map<ConfigResource, Collection<AlterConfigOp>> changes = new HashMap<>();
        for (Topic topic : Topic.values()) {
            List<TopicPartitionInfo> partitions = describe(admin, topic).partitions();
            List<ConfigEntry> entries = new ArrayList<>();
            entries.add(new ConfigEntry("retention.bytes", retentionBytes(topic, partitions.size())));
            if (partitions.get(0).replicas().size() == SAFE_REPLICAS) {
                entries.add(new ConfigEntry(MIN_IN_SYNC, "2"));
            }
            changes.put(
                    new ConfigResource(ConfigResource.Type.TOPIC, name(topic)),
                    entries.stream()
                            .map(entry -> new AlterConfigOp(entry, AlterConfigOp.OpType.SET))
                            .toList());
        }
        try {
            admin.incrementalAlterConfigs(changes).all().get();
        } catch (ExecutionException e) {
            LOG.warn("kafka.retention-gb and min.insync.replicas were not applied to the topics: {}", describe(e));
        }
    }
}
