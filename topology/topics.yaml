# A volcano's topics. The program reads this file and names each topic qwatch.VOLCANO.NAME.
#
#   value            the message in each value, inside a CodecStored
#   partitioned      true: kafka.partitions partitions, which processors share; false: one
#   retention-share  of kafka.retention-gb; 0 keeps the topic for good. Retention goes by size alone, so that a
#                    machine that was off for a winter finds its unprocessed records still there
#   value-bytes      a generous size for one value. Ingest waits when that many unread would fill the topic's share
#   backlog          unread offsets above which a backfill, and the stage that writes it, wait for its reader; 0 for no limit
#   config           further Kafka topic settings

# Empty unless catalog.url is set. Ingest then writes here, and this share comes on top of kafka.retention-gb.
- name: delayed
  key: station
  value: Arrival
  writers: [ingest]
  readers: [ingest]
  partitioned: false
  retention-share: 0.6
  value-bytes: 4096
  backlog: 40000
  config: {segment.bytes: "67108864"}

- name: waveforms
  key: station
  value: Arrival
  writers: [ingest]
  readers: [detect]
  partitioned: true
  retention-share: 0.6
  value-bytes: 4096
  backlog: 40000
  config: {segment.bytes: "67108864"}

# With catalog.url, the key "catalog" carries an Arrival that lists events.
- name: onsets
  key: part
  value: Detection
  writers: [detect]
  readers: [locate]
  partitioned: false
  retention-share: 0.19
  value-bytes: 40000
  backlog: 5000
  config: {segment.bytes: "67108864"}

- name: events
  key: sequence
  value: Bulletin
  writers: [locate]
  readers: [measure]
  partitioned: true
  retention-share: 0.2
  value-bytes: 1000000
  backlog: 1000
  config: {segment.bytes: "67108864"}

- name: measurements
  key: volcano
  value: Finding
  writers: [measure]
  readers: [invert, export]
  partitioned: false
  retention-share: 0
  value-bytes: 0
  backlog: 0
  config: {segment.bytes: "268435456"}

# Each step once without its map under a key of its own, and the latest map under a key that compaction keeps once.
- name: snapshots
  key: revision and step
  value: Revision
  writers: [invert]
  readers: [export]
  partitioned: false
  retention-share: 0
  value-bytes: 0
  backlog: 0
  config: {cleanup.policy: compact, segment.bytes: "67108864"}

- name: positions
  key: station
  value: Position
  writers: [ingest]
  readers: [ingest]
  partitioned: false
  retention-share: 0
  value-bytes: 0
  backlog: 0
  config: {cleanup.policy: compact, segment.bytes: "16777216", min.cleanable.dirty.ratio: "0.1"}

- name: dead-letters
  key: stage
  value: DeadLetter
  writers: [ingest, detect, locate, measure, invert]
  readers: []
  partitioned: false
  retention-share: 0.01
  value-bytes: 0
  backlog: 0
  config: {segment.bytes: "16777216"}
