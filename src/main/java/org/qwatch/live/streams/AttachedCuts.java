package org.qwatch.live.streams;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.qwatch.model.waveform.Cut;
import org.qwatch.stage.locate.Associator;
import org.qwatch.store.Codec;

/**
 * Moves the cuts of an associator's state into a checkpoint's attachments, and back. They are nearly all of its bytes, and
 * each outlasts many checkpoints: one earthquake at 1,000 stations brings 50 MB of them.
 */
final class AttachedCuts {
    /**
     * A state whose cuts are empty.
     *
     * @param numbers of the attachment that stands for each, in the order of {@link Associator.State#withCuts}
     */
    record Detached(Associator.State state, List<Long> numbers, Map<Long, Supplier<byte[]>> attachments) {}

    private IdentityHashMap<Cut, Long> attached = new IdentityHashMap<>();
    private long next;

    Detached detach(Associator.State whole) {
        IdentityHashMap<Cut, Long> before = attached;
        attached = new IdentityHashMap<>();
        List<Long> numbers = new ArrayList<>();
        Map<Long, Supplier<byte[]>> attachments = new HashMap<>();
        Associator.State state = whole.withCuts(cut -> {
            Long number = attached.computeIfAbsent(cut, key -> before.containsKey(key) ? before.get(key) : next++);
            numbers.add(number);
            attachments.put(number, () -> Codec.CUT.encode(cut));
            return cut.emptied();
        });
        return new Detached(state, numbers, attachments);
    }

    /** A state without numbers holds its own cuts, as in format 1. */
    Associator.State attach(Detached detached) {
        Map<Long, Cut> cuts = new HashMap<>();
        detached.attachments().forEach((number, bytes) -> {
            Cut cut = Codec.CUT.decode(bytes.get());
            cuts.put(number, cut);
            attached.put(cut, number);
            next = Math.max(next, number + 1);
        });
        Iterator<Long> numbers = detached.numbers().iterator();
        return detached.state().withCuts(own -> numbers.hasNext() ? requireNonNull(cuts.get(numbers.next())) : own);
    }
}
