package org.qwatch.store;

import org.qwatch.model.status.Snapshot;

/**
 * A snapshot as it is stored.
 *
 * @param fingerprint of the settings and the algorithm that made the snapshot. Others run as another Streams application, which
 *     starts from the first measurement
 * @param algorithmVersion of the change stage
 */
public record Revision(String fingerprint, int algorithmVersion, Snapshot snapshot) {}
