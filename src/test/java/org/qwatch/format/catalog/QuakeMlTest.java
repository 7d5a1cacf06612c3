package org.qwatch.format.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qwatch.Samples.CATALOGUE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.SharedData;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.event.Event;
import org.qwatch.model.measurement.EventClass;
import org.qwatch.model.measurement.Measurement;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.waveform.ChannelId;

class QuakeMlTest {
    private final List<String> warnings = new ArrayList<>();

    @TempDir
    Path folder;

    @Test
    void phaseHintsServeWhereAnOriginHasNoArrivals() throws IOException {
        Event event = read(CATALOGUE).get(0);
        assertThat(event.id()).isEqualTo("20200101T000010.000");
        assertThat(event.location()).isEqualTo(new Location(10.01, 20.02, -0.5));
        assertThat(event.picks()).singleElement().satisfies(pick -> {
            assertThat(pick.channel()).isEqualTo(new ChannelId("XX", "A", "", ""));
            assertThat(pick.phase()).isEqualTo(Phase.P);
            assertThat(pick.timeUs() - event.originUs()).isEqualTo(1_500_000);
            assertThat(pick.eventId()).isEqualTo(event.id());
        });
    }

    @Test
    void thePreferredOriginAndItsArrivalsDecide() throws IOException {
        String origin = CATALOGUE.substring(CATALOGUE.indexOf("<origin"), CATALOGUE.indexOf("<pick"));
        String preferred = origin.replace("x/o", "x/best")
                .replace("-500", "2000")
                .replace(
                        "</origin>",
                        "<arrival publicID='smi:x/a'><pickID>smi:x/p</pickID><phase>S</phase></arrival></origin>");
        Event event = read(CATALOGUE.replace(
                        origin, "<preferredOriginID>smi:x/best</preferredOriginID>" + preferred + origin))
                .get(0);
        assertThat(event.location().depthKm()).isEqualTo(2);
        assertThat(event.picks()).extracting(Pick::phase).containsExactly(Phase.S);
    }

    @Test
    void aMissingDepthIsNeverZero() throws IOException {
        assertThat(read(CATALOGUE.replace("-500", "0"))).hasSize(1);
        assertThat(read(CATALOGUE.replace("<depth><value>-500</value></depth>", "")))
                .isEmpty();
        assertThat(warnings).singleElement().asString().contains("smi:x/e", "has no depth");
    }

    @Test
    void simultaneousEventsGetIdsOfTheirOwnAndARepeatCountsOnce() throws IOException {
        String event = CATALOGUE.substring(CATALOGUE.indexOf("<event "), CATALOGUE.indexOf("</eventParameters>"));
        assertThat(read(CATALOGUE.replace(event, event + event.replace("-500", "900") + event)))
                .extracting(Event::id)
                .containsExactly("20200101T000010.000", "20200101T000010.000-2");
    }

    @Test
    void whatIsWrittenReadsBackTheSame() throws IOException {
        List<Event> events =
                read(CATALOGUE.replace("stationCode=\"A\"", "stationCode=\"&lt;A&amp;\" channelCode=\"HHZ\""));
        assertThat(CatalogFile.read(write(events), warnings::add)).isEqualTo(events);
    }

    @Test
    void aRealCatalogueExportsAsSchemaValidQuakeMl() throws Exception {
        List<Event> events = CatalogFile.read(SharedData.path("uturuncu-2011/catalog.xml"), warnings::add);
        assertThat(events).hasSize(6).allMatch(event -> event.picks().size() >= 6);
        SchemaFactory.newDefaultInstance()
                .newSchema(SharedData.path("formats/quakeml-schema/QuakeML-1.2.xsd")
                        .toFile())
                .newValidator()
                .validate(new StreamSource(write(events).toFile()));
    }

    private Path write(List<Event> events) throws IOException {
        Path file = folder.resolve("written.xml");
        try (QuakeMlWriter writer = new QuakeMlWriter(file)) {
            Measurement.Source source = new Measurement.Source(8, 1, false, 1e11);
            events.forEach(event -> writer.add(new Measurement(
                    event, EventClass.HYBRID, source, Double.NaN, Double.NaN, List.of(), List.of(), "", List.of())));
        }
        return file;
    }

    private List<Event> read(String xml) throws IOException {
        return CatalogFile.read(Files.writeString(folder.resolve("catalog.xml"), xml), warnings::add);
    }

    @Test
    void onlyEarthquakesWithAStandingOriginAreRead() throws IOException {
        String rejected = CATALOGUE.replace("</origin>", "<evaluationStatus>rejected</evaluationStatus></origin>");

        assertThat(read(CATALOGUE.replace("<origin", "<type>induced or triggered event</type><origin")))
                .hasSize(1);
        assertThat(read(CATALOGUE.replace("<origin", "<type>quarry blast</type><origin")))
                .isEmpty();
        assertThat(read(rejected.replace("<origin", "<preferredOriginID> smi:x/o </preferredOriginID><origin")))
                .isEmpty();
        assertThat(warnings)
                .satisfiesExactly(
                        blast -> assertThat(blast).contains("smi:x/e", "quarry blast"),
                        origin -> assertThat(origin).contains("smi:x/e", "rejected origin"));
    }
}
