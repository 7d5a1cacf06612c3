package org.qwatch.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.format.config.ConfigReader;
import org.qwatch.live.kafka.Brokers;
import org.qwatch.live.kafka.Cluster;
import org.qwatch.live.kafka.ClusterNode;
import org.qwatch.live.kafka.Topic;
import org.qwatch.live.seedlink.SeedLinkServer;

/**
 * Kills brokers of a cluster of three while records flow, one at a time. The victims are ingest's transaction
 * coordinator, the leader of the measurements, the active controller, and then any broker that has been spared.
 */
class ThreeBrokersValidation {
    private static final int ROLES = 3;
    private static final int BROKERS = 3;

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    Path folder;

    private final List<Jvm> brokers = new ArrayList<>();

    @AfterEach
    void stop() {
        brokers.forEach(Jvm::kill);
    }

    @Test
    void theLossOfAnyOneBrokerLeavesTheTablesEqualToAReplays() throws Exception {
        String bootstrap = startBrokers();
        Recorded recorded = Recorded.simulate(folder, 2, 120);
        Path replayed = recorded.replay(Recorded.SHORT_MONITOR);
        int events = Monitored.rows(replayed, "events");
        String volcano =
                ConfigReader.read(recorded.config(), List.of()).volcano().name();
        Cluster cluster = new Cluster(Brokers.QUICK, bootstrap, volcano, folder);
        try (Admin admin = cluster.admin();
                SeedLinkServer server = Recorded.serve(recorded.records());
                FlakyLink link =
                        new FlakyLink(server.port(), 512.0 * recorded.records().size() / events / 2)) {
            new Monitored("").await("three brokers", () -> isWhole(admin));
            List<String> sets = new ArrayList<>(Recorded.SHORT_MONITOR);
            sets.addAll(List.of("kafka.bootstrap=" + bootstrap, "seedlink.0.port=" + link.port()));
            try (Running run = new Running(recorded.config(), sets)) {
                Monitored web = run.web;
                web.await("an event", () -> web.sum("qwatch_events_total") > 0);
                assertReplicated(admin);
                TreeSet<Integer> spared = new TreeSet<>(List.of(0, 1, 2));
                for (int kill = 1; kill <= ROLES || !spared.isEmpty(); kill++) {
                    int victim = kill <= ROLES ? victim(kill, admin, cluster) : spared.first();
                    spared.remove(victim);
                    brokers.get(victim).kill();
                    long began = System.nanoTime();
                    double wanted = web.sum("qwatch_events_total") + 4;
                    assertThat(wanted).as("records still flow").isLessThan(events);
                    web.await("new events", () -> web.sum("qwatch_events_total") >= wanted);
                    System.out.printf(
                            "Broker %d killed: event %.0f of %d came %.1f s later%n",
                            victim, wanted, events, (System.nanoTime() - began) / 1e9);
                    if (kill < ROLES || !spared.isEmpty()) {
                        brokers.get(victim).start();
                        web.await("its return", () -> isWhole(admin));
                    }
                }
                link.unthrottle();
                run.assertEndsAs(replayed);
            }
        }
    }

    private String startBrokers() throws IOException {
        List<String> ports = new ArrayList<>();
        while (ports.size() < 2 * BROKERS) {
            String port = String.valueOf(Jvm.freePort());
            if (!ports.contains(port)) {
                ports.add(port);
            }
        }
        for (int id = 0; id < BROKERS; id++) {
            brokers.add(new Jvm(
                    folder.resolve(id + ".log"),
                    List.of("-Xmx400m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"),
                    ClusterNode.class,
                    Stream.concat(
                                    Stream.of(folder.resolve("broker" + id).toString(), "" + id, ports.get(id)),
                                    ports.stream().skip(BROKERS))
                            .toList()));
        }
        return IntStream.range(0, BROKERS)
                .mapToObj(id -> "127.0.0.1:" + ports.get(id))
                .collect(Collectors.joining(","));
    }

    private static int victim(int kill, Admin admin, Cluster cluster) throws ExecutionException, InterruptedException {
        String ingest = cluster.name("ingest");
        return switch (kill) {
            case 1 ->
                admin.describeTransactions(List.of(ingest))
                        .description(ingest)
                        .get()
                        .coordinatorId();
            case 2 ->
                partitions(admin, List.of(cluster.name(Topic.MEASUREMENTS)))
                        .get(0)
                        .leader()
                        .id();
            default -> admin.describeMetadataQuorum().quorumInfo().get().leaderId();
        };
    }

    /** Whether all brokers are up and hold every partition, Kafka's own included. */
    private static boolean isWhole(Admin admin) throws InterruptedException {
        try {
            return admin.describeCluster().nodes().get().size() == BROKERS
                    && partitions(
                                    admin,
                                    admin.listTopics(new ListTopicsOptions().listInternal(true))
                                            .names()
                                            .get())
                            .stream()
                            .allMatch(partition -> partition.isr().size() == BROKERS);
        } catch (ExecutionException notYet) {
            return false;
        }
    }

    private static void assertReplicated(Admin admin) throws ExecutionException, InterruptedException {
        Collection<String> topics = admin.listTopics().names().get();
        assertThat(topics).anyMatch(topic -> topic.endsWith("changelog"));
        assertThat(partitions(admin, topics))
                .allMatch(partition -> partition.replicas().size() == BROKERS);
        List<ConfigResource> resources = topics.stream()
                .map(topic -> new ConfigResource(ConfigResource.Type.TOPIC, topic))
                .toList();
        assertThat(admin.describeConfigs(resources).all().get().values())
                .extracting(config -> config.get("min.insync.replicas").value())
                .containsOnly("2");
    }

    private static List<TopicPartitionInfo> partitions(Admin admin, Collection<String> topics)
            throws ExecutionException, InterruptedException {
        return admin.describeTopics(topics).allTopicNames().get().values().stream()
                .map(TopicDescription::partitions)
                .flatMap(List::stream)
                .toList();
    }
}
