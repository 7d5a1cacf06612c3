package org.qwatch.deploy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The shipped Grafana dashboards. */
final class Dashboards {
    private Dashboards() {}

    static List<Path> files() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("grafana", "dashboards"))) {
            return files.sorted().toList();
        }
    }

    static List<JsonNode> panels() throws IOException {
        return all("/panels").stream()
                .filter(panel -> !panel.get("type").asText().equals("row"))
                .toList();
    }

    /** Returns the PromQL of every panel and variable, with the variables filled in as Grafana would for all stations. */
    static List<String> queries(String volcano, String zone) throws IOException {
        Stream<String> variables = all("/templating/list").stream()
                .filter(variable -> variable.get("type").asText().equals("query"))
                .map(variable -> variable.get("query")
                        .asText()
                        .replaceFirst("label_values\\((\\w+)\\{?(.*?)}?, (\\w+)\\)$", "$1{$3!='', $2}"));
        return Stream.concat(variables, panels().stream().flatMap(panel -> panel.findValuesAsText("expr").stream()))
                .map(query -> query.replace("${volcano:doublequote}", '"' + volcano + '"')
                        .replace("${zone:doublequote}", '"' + zone + '"')
                        .replace("$station", ".*")
                        .replace("$__rate_interval", "5m"))
                .distinct()
                .toList();
    }

    private static List<JsonNode> all(String pointer) throws IOException {
        List<JsonNode> found = new ArrayList<>();
        for (Path file : files()) {
            new ObjectMapper().readTree(file.toFile()).at(pointer).forEach(found::add);
        }
        return found;
    }
}
