package org.qwatch.live.ingest;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.miniseed.RecordHeader;
import org.qwatch.model.waveform.Time;
import org.qwatch.store.Position;

/** Remembers what became a dead letter, since a resumed server sends it again and it must count once. */
final class KnownDeadLetters {
    private static final int CHECKSUMS_KEPT = 256;
    private static final int SPANS_KEPT = 256;
    private static final long SPAN_GAP_US = Time.HOUR;

    private final Set<Integer> checksums = new LinkedHashSet<>();
    private final List<Position.Future> futures = new ArrayList<>();

    KnownDeadLetters(Position.@Nullable Whole whole) {
        if (whole != null) {
            Arrays.stream(whole.refused()).forEach(checksums::add);
            futures.addAll(whole.futures());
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
     * so they are remembered as spans. A record far from the others begins a span of its own, and so hides none.
     */
    boolean addFuture(RecordHeader header) {
        long startUs = header.startUs();
        Position.Future span = new Position.Future(header.channel(), startUs, startUs);
        for (Iterator<Position.Future> each = futures.iterator(); each.hasNext(); ) {
            Position.Future known = each.next();
            long gapUs = Math.max(known.firstUs() - startUs, startUs - known.lastUs());
            if (known.channel().equals(header.channel()) && gapUs < SPAN_GAP_US) {
                if (gapUs <= 0) {
                    return false;
                }
                each.remove();
                span = new Position.Future(
                        header.channel(),
                        Math.min(known.firstUs(), span.firstUs()),
                        Math.max(known.lastUs(), span.lastUs()));
            }
        }
        futures.add(span);
        if (futures.size() > SPANS_KEPT) {
            futures.remove(0);
        }
        return true;
    }

    int[] checksums() {
        return checksums.stream().mapToInt(Integer::intValue).toArray();
    }

    List<Position.Future> futures() {
        return List.copyOf(futures);
    }
}
