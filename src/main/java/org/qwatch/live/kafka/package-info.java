/** The Kafka cluster as qwatch uses it: settings, topics, clients and the embedded broker. */
package org.qwatch.live.kafka;
