package org.qwatch.live.streams;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.Replayed;
import org.qwatch.live.kafka.Topic;
import org.qwatch.model.event.LocatedEvent;
import org.qwatch.model.waveform.Watermark;
import org.qwatch.simulate.Plan;
import org.qwatch.simulate.Scenario;
import org.qwatch.simulate.Simulation;
import org.qwatch.stage.Pipeline;
import org.qwatch.store.Arrival;
import org.qwatch.store.Codec;

class DeadLettersTest {
    @TempDir
    Path folder;

    @Test
    void whatAStageSetsAsideIsOneDeadLetterAndIsNotReportedAgainAfterARestart() throws IOException {
        Pipeline pipeline = Replayed.pipeline(new Simulation(Plan.of(Scenario.CLEAN, 1)).writeSetup(folder));
        Stage.Factory factory = (partition, state) -> new DetectStage(pipeline, false, partition, state);
        StageTask task = new StageTask(factory);
        task.feed(new Stage.Output("XX.A", Codec.ARRIVAL.encode(new Arrival.Data(0, new byte[512]))));
        task.restart(factory);
        task.feed(new Stage.Output("", Codec.ARRIVAL.encode(new Arrival.Mark(new Watermark(0, 1, false)))));
        assertThat(task.sent()).hasSize(1);
        assertThat(task.context.forwarded(DeadLetters.sink("store")))
                .extracting(
                        sent -> Codec.DEAD_LETTER.decode(sent.record().value()).reason())
                .singleElement()
                .asString()
                .startsWith("a record of XX.A: ");
    }

    @Test
    void anEventThatBreaksTheMeasurerIsADeadLetterAndLeavesNoHoleInTheSequence() {
        MockProcessorContext<String, byte[]> context = new MockProcessorContext<>();
        MeasureProcessor processor = new MeasureProcessor(
                locatedEvent -> {
                    throw new ArithmeticException("singular");
                },
                "v",
                StageTask.TRAFFIC,
                () -> {});
        processor.init(context);
        processor.process(new Record<>(
                "7",
                Codec.LOCATED_EVENT.encode(new LocatedEvent(7, new Watermark(0, 1, false), List.of(), List.of(), null)),
                0));
        assertThat(Codec.DEAD_LETTER
                        .decode(context.forwarded(DeadLetters.sink("measure"))
                                .get(0)
                                .record()
                                .value())
                        .reason())
                .contains("singular");
        assertThat(Codec.MEASURED_EVENT
                        .decode(context.forwarded(Topologies.sink(Topic.MEASUREMENTS))
                                .get(0)
                                .record()
                                .value())
                        .sequence())
                .isEqualTo(7);
    }
}
