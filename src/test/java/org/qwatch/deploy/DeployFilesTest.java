package org.qwatch.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.Tool;
import org.qwatch.Web;
import org.qwatch.model.status.ZoneStatus;

class DeployFilesTest {
    private static final String ANOMALY = "QwatchAttenuationAnomaly";
    private static final Path PROMETHEUS = Path.of("deploy", "prometheus");

    @Test
    void theRulesPassTheirUnitTests() throws Exception {
        assertThat(Tool.find("promtool").run("", "test", "rules", PROMETHEUS.resolve("qwatch.rules.test.yml")))
                .contains("SUCCESS");
    }

    @Test
    void everyRuleIsTested() throws IOException {
        String tests = Files.readString(PROMETHEUS.resolve("qwatch.rules.test.yml"));
        assertThat(rules("alert"))
                .isNotEmpty()
                .allSatisfy(
                        alert -> assertThat(tests).containsPattern("alertname: " + alert + "\\s+exp_alerts:\\s+- "));
        assertThat(rules("record"))
                .isNotEmpty()
                .allSatisfy(name -> assertThat(tests).containsPattern("expr: .*" + name));
    }

    @Test
    void everyAlertHasARunbookWithItsFourParts() throws IOException {
        List<String> sections =
                List.of(Files.readString(Path.of("docs", "runbooks.md")).split("\n## ", -1));
        assertThat(sections.stream().skip(1))
                .allSatisfy(section -> assertThat(section)
                        .contains("**Meaning.**", "**Impact.**", "**Diagnosis.**", "**What to do.**"))
                .extracting(section -> section.lines().findFirst().orElseThrow())
                .containsExactlyElementsOf(rules("alert"));
    }

    @Test
    void everyReasonForAnUnknownZoneIsInTheRunbooks() throws IOException {
        String runbooks = Files.readString(Path.of("docs", "runbooks.md"));
        assertThat(ZoneStatus.Reason.values())
                .filteredOn(reason -> reason.state() == ZoneStatus.State.UNKNOWN)
                .allMatch(reason -> runbooks.contains("`" + reason.name().toLowerCase(Locale.ROOT) + "`"));
    }

    @Test
    void theComposeFileMountsOnlyFilesThatAreShipped() throws IOException {
        Path folder = Path.of("deploy", "compose");
        assertThat(Pattern.compile("- (\\.[^:\\s]+):/")
                        .matcher(Files.readString(folder.resolve("compose.yaml")))
                        .results())
                .isNotEmpty()
                .allSatisfy(mount -> assertThat(folder.resolve(mount.group(1))).exists());
    }

    @Test
    void theDashboardsFitGrafanasSchemaAndAFlawedOneDoesNot(@TempDir Path folder) throws Exception {
        Path check = Path.of("src", "test", "grafana");
        Tool node = Tool.find("node");
        Tool.require(Files.exists(check.resolve("node_modules")), "the schema needs: npm ci --prefix " + check);
        List<Object> arguments = new ArrayList<>(List.of(check.resolve("check.mjs")));
        arguments.addAll(Dashboards.files());
        assertThat(node.run("", arguments.toArray())).contains(" 0 faults");

        Path flawed = Files.writeString(
                folder.resolve("flawed.json"),
                Files.readString(Dashboards.files().get(0)).replace("stepAfter", "steps"));
        assertThatThrownBy(() -> node.run("", check.resolve("check.mjs"), flawed))
                .hasMessageContaining("\"steps\"");
    }

    @Test
    void everyPanelHasADescriptionAndAUnitAndFollowsTheVariables() throws IOException {
        assertThat(Dashboards.panels()).isNotEmpty().allSatisfy(panel -> {
            assertThat(panel.path("description").asText()).isNotBlank();
            assertThat(panel.at("/fieldConfig/defaults/unit").asText()).isNotBlank();
            assertThat(panel.at("/datasource/uid").asText()).isEqualTo("${datasource}");
            assertThat(panel.findValuesAsText("expr"))
                    .isNotEmpty()
                    .allMatch(query -> query.contains("volcano=${volcano:doublequote}"));
        });
    }

    /** Without a format, Grafana's Prometheus source puts two backslashes before an apostrophe. */
    @Test
    void namesThatPeopleChooseGoIntoQueriesQuotedAndUnescaped() throws IOException {
        assertThat(Dashboards.queries("Kick 'em Jenny", "Pu'u"))
                .noneMatch(query -> query.contains("$"))
                .anyMatch(query -> query.contains("{volcano=\"Kick 'em Jenny\", zone=\"Pu'u\"}"));
    }

    @Test
    void everyMapLayerHasASymbol() throws IOException {
        assertThat(Dashboards.panels().stream()
                        .flatMap(panel -> panel.at("/options/layers").valueStream()))
                .isNotEmpty()
                .allMatch(
                        layer -> layer.at("/config/style/symbol/fixed").asText().startsWith("img/icons/marker/"));
    }

    @Test
    void theComposeFileRunsNoLoneBroker() throws IOException {
        JsonNode services = new YAMLMapper()
                .readTree(Path.of("deploy", "compose", "compose.yaml").toFile())
                .get("services");
        assertThat(services.findValuesAsText("image")).isNotEmpty().noneMatch(image -> image.contains("kafka"));
        assertThat(services.at("/qwatch/volumes").toString()).contains("qwatch:/var/lib/qwatch");
    }

    @Test
    void theUnitIsValidAndLetsABackfillReadUnderHome(@TempDir Path folder) throws Exception {
        String unit = Files.readString(Path.of("deploy", "qwatch.service"));
        Path copy = Files.writeString(
                folder.resolve("qwatch.service"),
                unit.replace(
                        "/opt/qwatch/bin/qwatch",
                        Path.of("qwatch").toAbsolutePath().toString()));
        assertThat(Tool.find("systemd-analyze").run("", "verify", copy)).doesNotContain("qwatch.service");
        assertThat(unit).containsPattern("(?m)^ProtectHome=read-only$");
    }

    /** When Prometheus dies, the end that it last gave an alert passes. Here that end is three seconds away. */
    @Test
    void anAnomalyThatPrometheusStopsRepeatingIsNotToldAsResolved(@TempDir Path folder) throws Exception {
        try (Alerting alerting = new Alerting()) {
            alerting.startAlertmanager(PROMETHEUS, folder);
            alerting.raise(ANOMALY, "critical", "first", Duration.ofSeconds(3));
            Web.await("the page", () -> alerting.delivered(ANOMALY).isEmpty() ? null : true);
            Web.await("its end", () -> alerting.hasFiringAlerts() ? null : true);
            // Of the same group, so no word of the first can come after it.
            alerting.raise(ANOMALY, "critical", "second", Duration.ofMinutes(5));
            Web.await("the next", () -> alerting.delivered(ANOMALY).size() < 2 ? null : true);
            assertThat(alerting.delivered(ANOMALY))
                    .extracting(page -> page.alert().get("status").asText())
                    .containsOnly("firing");
            alerting.raise("QwatchAnomalyCleared", "notice", "first", Duration.ofMinutes(5));
            assertThat(Web.await(
                                    "the all-clear",
                                    () -> alerting.delivered("QwatchAnomalyCleared").stream()
                                            .findAny()
                                            .orElse(null))
                            .receiver())
                    .isEqualTo("pager");
        }
    }

    private static List<String> rules(String kind) throws IOException {
        return Pattern.compile("- " + kind + ": (\\S+)")
                .matcher(Files.readString(PROMETHEUS.resolve("qwatch.rules.yml")))
                .results()
                .map(match -> match.group(1))
                .toList();
    }
}
