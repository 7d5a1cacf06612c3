package org.qwatch.live.streams;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.kafka.streams.TopologyDescription;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.Replayed;
import org.qwatch.format.config.KafkaSettings;
import org.qwatch.live.kafka.Cluster;
import org.qwatch.live.kafka.Topic;
import org.qwatch.simulate.Plan;
import org.qwatch.simulate.Scenario;
import org.qwatch.simulate.Simulation;
import org.qwatch.stage.Pipeline;

class TopologiesTest {
    @TempDir
    Path folder;

    @Test
    void theFingerprintFollowsWhatTheMonitorDependsOnAndNothingElse() throws IOException {
        Path config = new Simulation(Plan.of(Scenario.CLEAN, 1)).writeSetup(folder);
        String plain = Fingerprint.of(Replayed.pipeline(config));
        assertThat(Fingerprint.of(Replayed.pipeline(config, "detect.threshold=9", "http.port=1")))
                .isEqualTo(plain);
        for (String change : List.of(
                "monitor.baseline=9d",
                "grid.cell-km=1",
                "zones.1.top-km=1",
                "velocity.interpolation=linear",
                "measure.alpha=0.2")) {
            assertThat(Fingerprint.of(Replayed.pipeline(config, change)))
                    .as(change)
                    .isNotEqualTo(plain);
        }
    }

    @Test
    void theDefinitionsAndTheDrawingAgreeWithTheTopologiesThatRun() throws IOException {
        Pipeline pipeline = Replayed.pipeline(new Simulation(Plan.of(Scenario.CLEAN, 1)).writeSetup(folder));
        Cluster cluster = new Cluster(KafkaSettings.DEFAULTS, "127.0.0.1:1", "v", folder);
        Topologies topologies = new Topologies(pipeline, false, new SimpleMeterRegistry());
        Set<String> running = new TreeSet<>();
        for (Topologies.Application application :
                List.of(topologies.process(cluster, 4), topologies.invert(cluster, "f"))) {
            application.topology().describe().subtopologies().stream()
                    .flatMap(part -> part.nodes().stream())
                    .forEach(node -> {
                        if (node instanceof TopologyDescription.Source source) {
                            running.add(source.topicSet().iterator().next() + " > "
                                    + source.successors().iterator().next().name());
                        } else if (node instanceof TopologyDescription.Sink sink) {
                            running.add(sink.predecessors().iterator().next().name() + " > " + sink.topic());
                        }
                    });
        }
        Set<String> defined = new TreeSet<>();
        StringBuilder drawing = new StringBuilder("```mermaid\nflowchart LR\n");
        for (Topic topic : Topic.values()) {
            Topic.Definition definition = topic.definition();
            drawing.append("  %s[(\"%s<br>%s by %s\")]\n"
                    .formatted(topic, definition.name(), definition.value(), definition.key()));
            for (String writer : definition.writers()) {
                defined.add(writer + " > " + cluster.name(topic));
                drawing.append("  %s --> %s\n".formatted(writer, topic));
            }
            for (String reader : definition.readers()) {
                defined.add(cluster.name(topic) + " > " + reader);
                drawing.append("  %s --> %s\n".formatted(topic, reader));
            }
        }
        defined.removeIf(edge -> edge.contains("ingest") || edge.contains("export"));
        assertThat(running).isEqualTo(defined);
        assertThat(Path.of("topology/README.md"))
                .content(StandardCharsets.UTF_8)
                .contains(drawing + "```");
    }
}
