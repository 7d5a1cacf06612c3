/** The stages as Kafka Streams topologies, exactly-once, with their state in Streams stores. */
package org.qwatch.live.streams;
