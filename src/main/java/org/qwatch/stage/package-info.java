/** The four stages, {@code detect}, {@code locate}, {@code measure} and {@code change}: no Kafka, clock or I/O. */
package org.qwatch.stage;
