package org.qwatch.live.streams;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.List;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;

/** A task whose processor can be replaced, as after a kill, while its store stays. */
final class StageTask {
    static final Traffic TRAFFIC = new Traffic(new SimpleMeterRegistry(), "test");

    final MockProcessorContext<String, byte[]> context = new MockProcessorContext<>();
    final KeyValueStore<String, byte[]> store = Stores.keyValueStoreBuilder(
                    Stores.inMemoryKeyValueStore("store"), Serdes.String(), Serdes.ByteArray())
            .withLoggingDisabled()
            .build();
    StageProcessor processor;
    long offset;

    StageTask(Stage.Factory factory) {
        store.init(context.getStateStoreContext(), store);
        context.addStateStore(store);
        restart(factory);
    }

    void restart(Stage.Factory factory) {
        restart(new Stage.Definition("store", 1, factory, null));
    }

    void restart(Stage.Definition definition) {
        processor = new StageProcessor(definition, "next", TRAFFIC);
        processor.init(context);
    }

    void feed(Stage.Output input) {
        context.setRecordMetadata("input", 0, offset++);
        processor.process(new Record<>(input.key(), input.value(), 0));
    }

    List<Stage.Output> sent() {
        return context.forwarded("next").stream()
                .map(sent -> new Stage.Output(sent.record().key(), sent.record().value()))
                .toList();
    }
}
