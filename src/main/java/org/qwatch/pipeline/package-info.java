/** What the four stages are built from, whether Kafka Streams or a replay drives them. */
package org.qwatch.pipeline;
