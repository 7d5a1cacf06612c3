package org.qwatch.live;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.qwatch.live.kafka.Cluster;
import org.qwatch.live.kafka.Topic;
import org.qwatch.live.kafka.TopicReader;
import org.qwatch.store.Codec;
import org.qwatch.store.Revision;

/**
 * Chooses which snapshots make up the monitor's history. What an earlier algorithm said is on record, and stays. Within one
 * algorithm, other settings are a correction, and their snapshots replace the former.
 */
final class Revisions {
    private record Reach(String fingerprint, long timeUs) {}

    private Revisions() {}

    /** Returns the current fingerprint, and for each earlier algorithm the one that got furthest, or there last. */
    static List<String> onRecord(Cluster cluster, String fingerprint, int algorithmVersion) {
        Map<Integer, Reach> furthest = new TreeMap<>();
        try (TopicReader reader = new TopicReader(cluster, Topic.SNAPSHOTS)) {
            for (var record = reader.next(); record != null; record = reader.next()) {
                Revision revision = Codec.REVISION.decode(record.value());
                if (revision.algorithmVersion() < algorithmVersion) {
                    furthest.merge(
                            revision.algorithmVersion(),
                            new Reach(
                                    revision.fingerprint(), revision.snapshot().timeUs()),
                            (old, next) -> next.timeUs() >= old.timeUs() ? next : old);
                }
            }
        }
        return Stream.concat(furthest.values().stream().map(Reach::fingerprint), Stream.of(fingerprint))
                .toList();
    }
}
