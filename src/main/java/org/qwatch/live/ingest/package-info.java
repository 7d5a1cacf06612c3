/** From SeedLink servers and archives into Kafka: checking records, judging lateness and moving the watermark. */
package org.qwatch.live.ingest;
