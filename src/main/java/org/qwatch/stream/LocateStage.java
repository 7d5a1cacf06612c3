package org.qwatch.stream;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.qwatch.locate.Associator;
import org.qwatch.locate.Bulletin;
import org.qwatch.pipeline.Science;
import org.qwatch.wire.Codec;

/** The volcano's associator. Bulletins are keyed by sequence, which spreads them over those who measure. */
final class LocateStage implements Stage {
    static final Codec<Bulletin> BULLETINS = Codec.of(Bulletin.class);

    private static final Codec<Associator.State> STATES = Codec.of(Associator.State.class);

    private final Associator associator;

    LocateStage(Science science, int parts, byte @Nullable [] state) {
        associator = science.associator(parts, state == null ? null : STATES.decode(state));
    }

    @Override
    public Supplier<List<Output>> accept(String key, byte[] value) {
        List<Bulletin> bulletins = associator.accept(Integer.parseInt(key), DetectStage.DETECTIONS.decode(value));
        return () -> bulletins.stream()
                .map(bulletin -> new Output(String.valueOf(bulletin.sequence()), BULLETINS.encode(bulletin)))
                .toList();
    }

    @Override
    public byte[] state() {
        return STATES.encode(associator.state());
    }

    @Override
    public boolean numbersOutputs() {
        return true;
    }
}
