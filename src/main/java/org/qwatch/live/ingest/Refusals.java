package org.qwatch.live.ingest;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.miniseed.RecordHeader;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.store.Position;

/** Remembers what became a dead letter, since a resumed server sends it again and it must count once. */
final class Refusals {
    private static final int CHECKSUMS_KEPT = 256;
    private static final int CHANNELS_KEPT = 256;

    private final Set<Integer> checksums = new LinkedHashSet<>();
    private final Map<ChannelId, Position.Future> futures = new LinkedHashMap<>();

    Refusals(Position.@Nullable Whole whole) {
        if (whole != null) {
            Arrays.stream(whole.refused()).forEach(checksums::add);
            whole.futures().forEach(future -> futures.put(future.channel(), future));
        }
    }

    /** Returns whether these bytes are new. */
    boolean add(byte[] record) {
        CRC32C checksum = new CRC32C();
        checksum.update(record);
        boolean added = checksums.add((int) checksum.getValue());
        if (checksums.size() > CHECKSUMS_KEPT) {
            checksums.remove(checksums.iterator().next());
        }
        return added;
    }

    /**
     * Returns whether a record dated in the future is new. Every request by time brings all of those that the server holds,
     * so they are remembered as a span.
     */
    boolean addFuture(RecordHeader header) {
        long startUs = header.startUs();
        Position.Future known = futures.get(header.channel());
        if (known != null && known.firstUs() <= startUs && startUs <= known.lastUs()) {
            return false;
        }
        futures.put(
                header.channel(),
                new Position.Future(
                        header.channel(),
                        known == null ? startUs : Math.min(known.firstUs(), startUs),
                        known == null ? startUs : Math.max(known.lastUs(), startUs)));
        if (futures.size() > CHANNELS_KEPT) {
            futures.remove(futures.keySet().iterator().next());
        }
        return true;
    }

    int[] checksums() {
        return checksums.stream().mapToInt(Integer::intValue).toArray();
    }

    List<Position.Future> futures() {
        return List.copyOf(futures.values());
    }
}
