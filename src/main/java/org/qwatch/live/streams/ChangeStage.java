package org.qwatch.live.streams;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.status.Failure;
import org.qwatch.model.status.Snapshot;
import org.qwatch.model.waveform.Time;
import org.qwatch.stage.Pipeline;
import org.qwatch.stage.change.Monitor;
import org.qwatch.store.Codec;
import org.qwatch.store.Revision;

/**
 * The volcano's monitor. Each final step is sent without its map, under a key of its own. The newest snapshot is sent
 * whole, ahead of that and under one key, so that compaction keeps a single map.
 */
final class ChangeStage implements Stage {

    private final Monitor monitor;
    private final String fingerprint;
    private final int version;

    ChangeStage(Pipeline pipeline, String fingerprint, @Nullable Checkpoint state) {
        monitor = pipeline.monitor(state == null ? null : Codec.CHANGE_STATE.decode(state.bytes()));
        this.fingerprint = fingerprint;
        version = pipeline.versions().change();
    }

    @Override
    public Supplier<List<Output>> accept(long offset, String key, byte[] value) {
        List<Snapshot> snapshots = monitor.accept(Codec.MEASURED_EVENT.decode(value));
        return () -> {
            List<Output> outputs = new ArrayList<>();
            for (int i = 0; i < snapshots.size(); i++) {
                Snapshot snapshot = snapshots.get(i);
                if (i == snapshots.size() - 1) {
                    outputs.add(output("latest", snapshot));
                }
                if (!snapshot.provisional()) {
                    outputs.add(output(Time.iso(snapshot.timeUs()), snapshot.withoutMap()));
                }
            }
            return outputs;
        };
    }

    private Output output(String name, Snapshot snapshot) {
        return new Output(
                fingerprint + " " + name, Codec.REVISION.encode(new Revision(fingerprint, version, snapshot)));
    }

    @Override
    public List<Failure> takeFailures() {
        return monitor.takeFailures();
    }

    @Override
    public Checkpoint state() {
        return new Checkpoint(Codec.CHANGE_STATE.encode(monitor.state()));
    }
}
