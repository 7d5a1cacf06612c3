package org.qwatch.live.streams;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.event.LocatedEvent;
import org.qwatch.model.status.Failure;
import org.qwatch.stage.Pipeline;
import org.qwatch.stage.locate.Associator;
import org.qwatch.stage.locate.Catalogue;
import org.qwatch.store.Arrival;
import org.qwatch.store.BacklogSpan;
import org.qwatch.store.Codec;
import org.qwatch.store.LocateCheckpoint;

/**
 * The volcano's associator. Located events are keyed by sequence, which spreads them over those who measure.
 *
 * <p>In a catch-up one detector may run days ahead of another. The associator is given only one round of each, and the rest
 * waits in a {@link Backlog}, so neither memory nor checkpoints grow with that lead.
 */
final class LocateStage implements Stage {

    private static final long HELD_BYTES = 32 << 20;

    private final Catalogue catalogue;
    private final Associator associator;
    private final AttachedCuts cuts = new AttachedCuts();
    private final List<Backlog> backlogs = new ArrayList<>();

    LocateStage(Pipeline pipeline, boolean catalogued, int parts, Backlog.Source onsets, @Nullable Checkpoint stored) {
        LocateCheckpoint state = stored == null ? null : Codec.LOCATE_CHECKPOINT.decode(stored.bytes());
        Associator.State begun = stored == null || state == null
                ? null
                : cuts.attach(new AttachedCuts.Detached(state.associator(), state.cuts(), stored.attachments()));
        catalogue = pipeline.catalogue(state == null ? List.of() : state.listed());
        associator = catalogued ? pipeline.associatorFor(catalogue, parts, begun) : pipeline.associator(parts, begun);
        for (int part = 0; part < parts; part++) {
            BacklogSpan span = state == null || part >= state.backlogs().size()
                    ? BacklogSpan.EMPTY
                    : state.backlogs().get(part);
            backlogs.add(new Backlog(String.valueOf(part), onsets, HELD_BYTES / parts, span));
        }
    }

    @Override
    public Supplier<List<Output>> accept(long offset, String key, byte[] value) {
        if (key.equals(DetectStage.CATALOG)) {
            catalogue.add(((Arrival.Listed) Codec.ARRIVAL.decode(value)).events());
            return List::of;
        }
        backlogs.get(Integer.parseInt(key)).add(offset, value);
        List<LocatedEvent> locatedEvents = new ArrayList<>();
        for (boolean fed = true; fed; ) {
            fed = false;
            for (int part = 0; part < backlogs.size(); part++) {
                byte[] next = associator.awaits(part) ? backlogs.get(part).poll() : null;
                if (next != null) {
                    locatedEvents.addAll(associator.accept(part, Codec.DETECTION.decode(next)));
                    fed = true;
                }
            }
        }
        locatedEvents.forEach(sent -> catalogue.forget(sent.progress().throughUs()));
        return () -> locatedEvents.stream()
                .map(locatedEvent ->
                        new Output(String.valueOf(locatedEvent.sequence()), Codec.LOCATED_EVENT.encode(locatedEvent)))
                .toList();
    }

    @Override
    public List<Failure> takeFailures() {
        return associator.takeFailures();
    }

    @Override
    public Checkpoint state() {
        AttachedCuts.Detached detached = cuts.detach(associator.state());
        LocateCheckpoint state = new LocateCheckpoint(
                detached.state(),
                backlogs.stream().map(Backlog::span).toList(),
                catalogue.events(),
                detached.numbers());
        return new Checkpoint(Codec.LOCATE_CHECKPOINT.encode(state), detached.attachments());
    }

    @Override
    public boolean numbersOutputs() {
        return true;
    }
}
