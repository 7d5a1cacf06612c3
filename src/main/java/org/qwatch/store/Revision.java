package org.qwatch.store;

import org.qwatch.model.status.Snapshot;

/**
 * A snapshot as it is stored.
 *
 * @param fingerprint of the settings that made the snapshot. Other settings run as another Streams application, which
 *     starts from the first measurement
 */
public record Revision(String fingerprint, Snapshot snapshot) {}
