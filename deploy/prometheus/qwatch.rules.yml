# These rules expect the job name and the `page` target label of prometheus.yml.
# Each alert's runbook is a section of docs/runbooks.md; qwatch.rules.test.yml tests them all.
groups:
  - name: qwatch-science
    rules:
      # 1 at the moment when a zone whose alarm is latched is seen to be normal. It must come before the latch.
      - record: zone:qwatch_alarm:cleared
        expr: |
          max by (volcano, zone, page) (qwatch_zone_state{state="normal"} == 1)
          and on (volcano, zone) last_over_time(zone:qwatch_alarm:latched[7d]) == 1

      # 1 from an alarm until the zone is seen to be normal, or its monitor answers and no longer has that zone.
      # It reads its own last value, so it holds while the monitor is blind, down, or starting afresh.
      - record: zone:qwatch_alarm:latched
        expr: |
          max by (volcano, zone, page) (qwatch_zone_unresolved == 1)
          or on (volcano, zone)
          0 * max by (volcano, zone, page) (qwatch_zone_state{state="normal"} == 1)
          or on (volcano, zone)
          0 * (
            (
              last_over_time(zone:qwatch_alarm:latched[7d]) == 1 and on (volcano) qwatch_zone_state
              or
              last_over_time(zone:qwatch_alarm:latched[7d]) == 1 and on (page) qwatch_zone_state{page!=""}
            )
            unless on (volcano, zone) qwatch_zone_state
          )
          or on (volcano, zone)
          1 * (last_over_time(zone:qwatch_alarm:latched[7d]) == 1)

      - record: zone:qwatch_inverse_q_change:score
        expr: max by (volcano, zone) (qwatch_zone_inverse_q_change / qwatch_zone_inverse_q_change_sigma)

      - alert: QwatchAttenuationAnomaly
        expr: zone:qwatch_alarm:latched == 1
        labels: {severity: critical}
        annotations:
          summary: "Attenuation has changed in {{ $labels.zone }} at {{ $labels.volcano }}"
          description: >-
            {{ with printf "qwatch_zone_inverse_q_change{volcano=%q,zone=%q}" $labels.volcano $labels.zone | query -}}
            1/Q differs from its baseline by {{ . | first | value | printf "%+.3f" }}
            {{- with printf "zone:qwatch_inverse_q_change:score{volcano=%q,zone=%q}" $labels.volcano $labels.zone | query }}
            ({{ . | first | value | printf "%.1f" }} standard errors){{ end }}.
            {{- else }}There is no current estimate.{{ end }}
            This alert ends only when the zone is seen to be normal.
          evidence: "{{ $labels.page }}/#zone={{ $labels.zone | urlquery }}"
          runbook: docs/runbooks.md#qwatchattenuationanomaly

      # The only all-clear. Alertmanager's own "resolved" also follows when Prometheus falls silent.
      - alert: QwatchAnomalyCleared
        expr: |
          last_over_time(zone:qwatch_alarm:cleared[30m])
          unless on (volcano, zone) zone:qwatch_alarm:latched == 1
        labels: {severity: notice}
        annotations:
          summary: "{{ $labels.zone }} at {{ $labels.volcano }} has been measured to be normal again"
          description: The anomaly is over. A change of interest would have been seen.
          evidence: "{{ $labels.page }}/#zone={{ $labels.zone | urlquery }}"
          runbook: docs/runbooks.md#qwatchanomalycleared

      # The scan's alarm is latched and cleared as a zone's is.
      - record: volcano:qwatch_scan_alarm:cleared
        expr: |
          max by (volcano, page) (qwatch_scan_state{state="normal"} == 1)
          and on (volcano) last_over_time(volcano:qwatch_scan_alarm:latched[7d]) == 1

      - record: volcano:qwatch_scan_alarm:latched
        expr: |
          max by (volcano, page) (qwatch_scan_unresolved == 1)
          or on (volcano)
          0 * max by (volcano, page) (qwatch_scan_state{state="normal"} == 1)
          or on (volcano)
          1 * (last_over_time(volcano:qwatch_scan_alarm:latched[7d]) == 1)

      - alert: QwatchAnomalyOutsideZones
        expr: volcano:qwatch_scan_alarm:latched == 1
        labels: {severity: critical}
        annotations:
          summary: "Attenuation has changed outside the zones at {{ $labels.volcano }}"
          description: >-
            {{ with printf "qwatch_scan_inverse_q_change{volcano=%q}" $labels.volcano | query -}}
            1/Q differs from its baseline by {{ . | first | value | printf "%+.3f" }} near
            {{ printf "qwatch_scan_latitude_degrees{volcano=%q}" $labels.volcano | query | first | value | printf "%.3f" }},
            {{ printf "qwatch_scan_longitude_degrees{volcano=%q}" $labels.volcano | query | first | value | printf "%.3f" }}.
            {{- else }}There is no current estimate.{{ end }}
            This alert ends only when the scan is seen to be normal.
          evidence: "{{ $labels.page }}/#zone=outside+the+zones"
          runbook: docs/runbooks.md#qwatchanomalyoutsidezones

      - alert: QwatchScanCleared
        expr: |
          last_over_time(volcano:qwatch_scan_alarm:cleared[30m])
          unless on (volcano) volcano:qwatch_scan_alarm:latched == 1
        labels: {severity: notice}
        annotations:
          summary: "Outside the zones, {{ $labels.volcano }} has been measured to be normal again"
          description: The scan finds no region that has changed.
          evidence: "{{ $labels.page }}/#zone=outside+the+zones"
          runbook: docs/runbooks.md#qwatchscancleared

      - alert: QwatchZoneBlind
        expr: |
          max by (volcano, zone, page) (qwatch_zone_state{state="unknown"} == 1)
          unless on (volcano, zone) qwatch_zone_reason{reason=~"building_baseline|unconfirmed_change"} == 1
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: "Cannot tell whether {{ $labels.zone }} at {{ $labels.volcano }} has changed"
          description: >-
            The zone has been unknown for an hour, which is not an all-clear. The reason is
            {{ with printf "qwatch_zone_reason{volcano=%q,zone=%q} == 1" $labels.volcano $labels.zone | query -}}
            {{ . | first | label "reason" }}{{ end }}.
          evidence: "{{ $labels.page }}/#zone={{ $labels.zone | urlquery }}"
          runbook: docs/runbooks.md#qwatchzoneblind

      - alert: QwatchChangeUnconfirmed
        expr: max by (volcano, zone, page) (qwatch_zone_reason{reason="unconfirmed_change"} == 1)
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Attenuation may be changing in {{ $labels.zone }} at {{ $labels.volcano }}"
          description: There are signs of a change that has not met every test. The pager follows if it does.
          evidence: "{{ $labels.page }}/#zone={{ $labels.zone | urlquery }}"
          runbook: docs/runbooks.md#qwatchchangeunconfirmed

      - alert: QwatchStationSuspect
        expr: max by (volcano, station, page) (qwatch_station_state{state="suspect"} == 1)
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "t* or the clock changed at {{ $labels.station }} alone"
          description: The zones do not rest on it. Check its sensor, its clock and its metadata.
          evidence: "{{ $labels.page }}/#station={{ $labels.station | urlquery }}&show=stations"
          runbook: docs/runbooks.md#qwatchstationsuspect

  - name: qwatch-operations
    rules:
      # In data time, so that a backfill or a lost feed does not make every station silent.
      - record: station:qwatch_behind_newest:seconds
        expr: |
          - max by (volcano, station, page) (qwatch_station_last_sample_timestamp_seconds)
          + on (volcano) group_left () max by (volcano) (qwatch_station_last_sample_timestamp_seconds)

      - alert: QwatchStationSilent
        expr: station:qwatch_behind_newest:seconds > 3600
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.station }} has stopped sending"
          description: Its last sample is {{ $value | humanizeDuration }} older than the volcano's newest.
          evidence: "{{ $labels.page }}/#station={{ $labels.station | urlquery }}&show=stations"
          runbook: docs/runbooks.md#qwatchstationsilent

      - alert: QwatchStationNeverHeard
        expr: max by (volcano, station, page) (qwatch_station_never_heard) == 1
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.station }} has never sent anything"
          description: The configuration asks for it, and no usable record of it has come.
          evidence: "{{ $labels.page }}/#station={{ $labels.station | urlquery }}&show=stations"
          runbook: docs/runbooks.md#qwatchstationneverheard

      - alert: QwatchFeedLost
        expr: max by (volcano, page) (last_over_time(qwatch_feed_silent[2m])) == 1
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "No fresh data at {{ $labels.volcano }}"
          description: Data time or the estimates have stopped advancing. Every zone is unknown.
          evidence: "{{ $labels.page }}/"
          runbook: docs/runbooks.md#qwatchfeedlost

      - alert: QwatchPipelineLagging
        expr: |
          max by (volcano, stage) (qwatch_stage_lag_records) > 500
          unless on (volcano) qwatch_backfill_ratio < 1
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "The {{ $labels.stage }} stage at {{ $labels.volcano }} is behind"
          description: "{{ $value }} records wait, and it has not caught up in 15 minutes. Estimates are late."
          runbook: docs/runbooks.md#qwatchpipelinelagging

      # Old data that flow steadily, as in a catch-up, raise neither of the two above.
      - alert: QwatchDataOld
        expr: |
          time() - max by (volcano) (qwatch_data_timestamp_seconds) > 3600
          unless on (volcano) (qwatch_backfill_ratio < 1 or qwatch_feed_silent == 1)
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "The estimates at {{ $labels.volcano }} are not of the present"
          description: "They stand {{ $value | humanizeDuration }} behind the clock, so a normal zone is no all-clear."
          runbook: docs/runbooks.md#qwatchdataold

      # An average, so that a monitor that keeps restarting counts as down.
      - alert: QwatchMonitorDown
        expr: avg_over_time(up{job="qwatch"}[10m]) < 0.7 or absent(up{job="qwatch"})
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: 'qwatch is not answering{{ with $labels.instance }} at {{ . }}{{ end }}'
          description: No new attenuation alarm can be raised.
          runbook: docs/runbooks.md#qwatchmonitordown

      - alert: QwatchStageStalled
        expr: qwatch_healthy == 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "A stage at {{ $labels.volcano }} has died or stalled"
          description: /health at {{ $labels.instance }} says which.
          runbook: docs/runbooks.md#qwatchstagestalled

      # The second line catches a failure that came before the first scrape.
      - alert: QwatchRecordSetAside
        expr: |
          max by (volcano, stage) (
            increase(qwatch_stage_failures_total[1h]) > 0
            or qwatch_stage_failures_total > 0 unless qwatch_stage_failures_total offset 1h
          )
        labels: {severity: warning}
        annotations:
          summary: "The {{ $labels.stage }} stage at {{ $labels.volcano }} has failed on some data"
          description: They were set aside, and the monitor goes on without them. Its log gives the reason.
          runbook: docs/runbooks.md#qwatchrecordsetaside

      - alert: QwatchDiskLow
        expr: qwatch_disk_free_bytes < 2e9
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "The disk of {{ $labels.instance }} is nearly full"
          description: "{{ $value | humanize }}B are free. The monitor stops when they run out."
          runbook: docs/runbooks.md#qwatchdisklow

      - alert: QwatchMetadataUnreadable
        expr: qwatch_metadata_current == 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "The changed station files of {{ $labels.volcano }} cannot be read"
          description: The monitor carries on with the metadata that it had.
          runbook: docs/runbooks.md#qwatchmetadataunreadable

      - alert: QwatchWatchdog
        expr: vector(1)
        labels: {severity: none}
        annotations:
          summary: Alerts can reach you
          description: This always fires. If it stops arriving, Prometheus, Alertmanager or the network has failed.
          runbook: docs/runbooks.md#qwatchwatchdog
