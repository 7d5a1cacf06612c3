package org.qwatch.live.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.Tool;
import org.qwatch.format.config.Secrets;
import org.qwatch.format.text.InputException;
import org.qwatch.live.Recorded;
import org.qwatch.live.Running;
import org.qwatch.live.seedlink.SeedLinkServer;

class ClusterTest {
    private static final String PLAIN = "org.apache.kafka.common.security.plain.PlainLoginModule required ";

    @TempDir
    Path folder;

    @Test
    void namesThatDifferGetTopicsThatDiffer() {
        assertThat(Stream.of("etna", "Etna", "Étna", "桜島", "阿蘇山", "a.b", "a_b").map(Cluster::slug))
                .doesNotHaveDuplicates()
                .allMatch(slug -> slug.matches("[a-z0-9-]+"))
                .contains("etna");
    }

    @Test
    void secretsComeFromTheEnvironmentOrFilesAndStayOutOfMessages() throws IOException {
        Files.writeString(folder.resolve("key"), "from$file\n");
        Map<String, String> written = Map.of("a", "${env:PASS}", "b", "x${file:key}", "ssl.key.password", "typed");
        Secrets secrets = new Secrets("kafka.properties", written, folder, Map.of("PASS", "from-env"));
        assertThat(secrets.properties()).containsEntry("a", "from-env").containsEntry("b", "xfrom$file");
        assertThat(secrets.scrub("bad from-env, from$file, typed")).isEqualTo("bad [hidden], [hidden], [hidden]");
        assertThat(Brokers.settings(0, written).toString()).doesNotContain("typed");
    }

    @Test
    void aBrokerThatDemandsTlsSaslAndTheDocumentedRightsIsReachedAndAWrongPasswordIsOneLineWithoutIt()
            throws Exception {
        Path keys = Tool.loopbackKeys(folder, "store-pass");
        Map<String, String> demands = new HashMap<>(Map.of(
                "listener.security.protocol.map", "CLIENT:SASL_SSL,CONTROLLER:PLAINTEXT",
                "sasl.enabled.mechanisms", "PLAIN",
                "sasl.mechanism.inter.broker.protocol", "PLAIN",
                "listener.name.client.plain.sasl.jaas.config",
                        PLAIN
                                + "username=\"admin\" password=\"admin-pass\" user_admin=\"admin-pass\" user_q=\"right-pass\";",
                "ssl.keystore.location", keys.toString(),
                "ssl.keystore.password", "store-pass",
                "ssl.truststore.location", keys.toString(),
                "ssl.truststore.password", "store-pass"));
        demands.put("authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer");
        demands.put("super.users", "User:admin;User:ANONYMOUS");
        Map<String, String> offers = Map.of(
                "security.protocol", "SASL_SSL",
                "sasl.mechanism", "PLAIN",
                "sasl.jaas.config", PLAIN + "username=\"q\" password=\"${file:password}\";",
                "ssl.truststore.location", "keys.p12",
                "ssl.truststore.password", "store-pass");
        try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("broker"), Brokers.QUICK, demands)) {
            for (String wrong : List.of("wrong-pass", "wrong-\" pass")) {
                Files.writeString(folder.resolve("password"), wrong);
                assertThatThrownBy(
                                new Cluster(Brokers.settings(0, offers), broker.bootstrap(), "v", folder)::createTopics)
                        .isInstanceOf(InputException.class)
                        .hasMessageMatching(".*(Authentication failed|malformed).*")
                        .hasMessageNotContaining("wrong-");
            }
            Files.writeString(folder.resolve("password"), "right-pass");
            Cluster cluster =
                    new Cluster(Brokers.settings(0, offers), broker.bootstrap(), "simulated-sierra-negra", folder);
            assertThatThrownBy(cluster::createTopics)
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining("rights on qwatch.simulated-sierra-negra.*");
            grantDocumentedRights(cluster);
            Recorded recorded = Recorded.simulate(folder, 0.1, 20);
            List<String> sets = new ArrayList<>(List.of("kafka.bootstrap=" + broker.bootstrap()));
            offers.forEach((key, value) -> sets.add("kafka.properties." + key + "=" + value));
            try (SeedLinkServer server = Recorded.serve(recorded.records())) {
                sets.add("seedlink.0.port=" + server.port());
                try (Running run = new Running(recorded.config(), sets)) {
                    run.assertEndsAs(recorded.replay(List.of()));
                }
            }
        }
    }

    /** Grants what the table in docs/operations.md lists, and no more. */
    private static void grantDocumentedRights(Cluster cluster) throws Exception {
        List<AclBinding> rights = Pattern.compile("(?m)^\\| `(Topic|Group|TransactionalId)` \\| (.*) \\|$")
                .matcher(Files.readString(Path.of("docs/operations.md")))
                .results()
                .flatMap(row -> Stream.of(row.group(2).split(", "))
                        .map(operation -> new AclBinding(
                                new ResourcePattern(
                                        ResourceType.fromString(constant(row.group(1))),
                                        cluster.name(""),
                                        PatternType.PREFIXED),
                                new AccessControlEntry(
                                        "User:q",
                                        "*",
                                        AclOperation.fromString(constant(operation)),
                                        AclPermissionType.ALLOW))))
                .toList();
        Properties properties = cluster.properties(Map.of());
        properties.put("sasl.jaas.config", PLAIN + "username=\"admin\" password=\"admin-pass\";");
        try (Admin admin = Admin.create(properties)) {
            admin.createAcls(rights).all().get();
        }
    }

    private static String constant(String camelCase) {
        return camelCase.replaceAll("(?<=[a-z])(?=[A-Z])", "_");
    }
}
