# promtool test rules qwatch.rules.test.yml
rule_files: [qwatch.rules.yml]
evaluation_interval: 1m

tests:
  - name: an anomaly fires at once with its size, and ends when the zone is normal
    interval: 1m
    input_series:
      - series: 'qwatch_zone_unresolved{volcano="v",zone="east rift",page="http://p"}'
        values: 0 0 1 1 1 0x10
      - series: 'qwatch_zone_state{volcano="v",zone="east rift",page="http://p",state="normal"}'
        values: 1 1 0 0 0 1x5 stale
      - series: 'qwatch_zone_inverse_q_change{volcano="v",zone="east rift",page="http://p"}'
        values: 0 0 0.03x2
      - series: 'qwatch_zone_inverse_q_change_sigma{volcano="v",zone="east rift",page="http://p"}'
        values: 0.005x4
    alert_rule_test:
      - {eval_time: 1m, alertname: QwatchAttenuationAnomaly, exp_alerts: []}
      - eval_time: 2m
        alertname: QwatchAttenuationAnomaly
        exp_alerts:
          - exp_labels: {volcano: v, zone: east rift, page: "http://p", severity: critical}
            exp_annotations:
              summary: "Attenuation has changed in east rift at v"
              description: "1/Q differs from its baseline by +0.030 (6.0 standard errors). This alert ends only when the zone is seen to be normal."
              evidence: "http://p/#zone=east+rift"
              runbook: "docs/runbooks.md#qwatchattenuationanomaly"
      - {eval_time: 5m, alertname: QwatchAttenuationAnomaly, exp_alerts: []}
      - {eval_time: 30m, alertname: QwatchAttenuationAnomaly, exp_alerts: []}
      - {eval_time: 4m, alertname: QwatchAnomalyCleared, exp_alerts: []}
      - eval_time: 5m
        alertname: QwatchAnomalyCleared
        exp_alerts:
          - exp_labels: {volcano: v, zone: east rift, page: "http://p", severity: notice}
            exp_annotations:
              summary: "east rift at v has been measured to be normal again"
              description: "The anomaly is over. A change of interest would have been seen."
              evidence: "http://p/#zone=east+rift"
              runbook: "docs/runbooks.md#qwatchanomalycleared"
      - {eval_time: 40m, alertname: QwatchAnomalyCleared, exp_alerts: []}
    promql_expr_test:
      - eval_time: 30m
        expr: 'sum(count_over_time(zone:qwatch_alarm:cleared[1h]))'
        exp_samples: [{labels: '{}', value: 1}]
      - eval_time: 2m
        expr: 'zone:qwatch_inverse_q_change:score'
        exp_samples:
          - {labels: 'zone:qwatch_inverse_q_change:score{volcano="v",zone="east rift"}', value: 6}

  - name: an anomaly outlives a lost feed, a dead monitor and a fresh start, without a break
    interval: 1m
    input_series:
      - series: 'qwatch_zone_unresolved{volcano="v",zone="east rift",page="http://p"}'
        values: 1x10 stale _x600 0x100
      - series: 'qwatch_zone_state{volcano="v",zone="east rift",page="http://p",state="normal"}'
        values: 0x10 stale _x600 0x60 1x40
    alert_rule_test:
      - eval_time: 5h
        alertname: QwatchAttenuationAnomaly
        exp_alerts:
          - exp_labels: {volcano: v, zone: east rift, page: "http://p", severity: critical}
            exp_annotations:
              summary: "Attenuation has changed in east rift at v"
              description: "There is no current estimate. This alert ends only when the zone is seen to be normal."
              evidence: "http://p/#zone=east+rift"
              runbook: "docs/runbooks.md#qwatchattenuationanomaly"
      - eval_time: 11h
        alertname: QwatchAttenuationAnomaly
        exp_alerts:
          - exp_labels: {volcano: v, zone: east rift, page: "http://p", severity: critical}
            exp_annotations:
              summary: "Attenuation has changed in east rift at v"
              description: "There is no current estimate. This alert ends only when the zone is seen to be normal."
              evidence: "http://p/#zone=east+rift"
              runbook: "docs/runbooks.md#qwatchattenuationanomaly"
      - {eval_time: 11h30m, alertname: QwatchAttenuationAnomaly, exp_alerts: []}
    promql_expr_test:
      - eval_time: 11h
        expr: 'sum(sum_over_time(zone:qwatch_alarm:latched[12h]))'
        exp_samples:
          - {labels: '{}', value: 661}

  - name: an anomaly ends when its zone is removed from a running monitor, and does not come back
    interval: 1m
    input_series:
      - series: 'qwatch_zone_unresolved{volcano="v",zone="east rift",page="http://p"}'
        values: 1x5 stale
      - series: 'qwatch_zone_state{volcano="v",zone="east rift",page="http://p",state="normal"}'
        values: 0x5 stale
      - series: 'qwatch_zone_state{volcano="v",zone="other",state="normal"}'
        values: _x10 1x10 stale
    alert_rule_test:
      - eval_time: 8m
        alertname: QwatchAttenuationAnomaly
        exp_alerts:
          - exp_labels: {volcano: v, zone: east rift, page: "http://p", severity: critical}
            exp_annotations:
              summary: "Attenuation has changed in east rift at v"
              description: "There is no current estimate. This alert ends only when the zone is seen to be normal."
              evidence: "http://p/#zone=east+rift"
              runbook: "docs/runbooks.md#qwatchattenuationanomaly"
      - {eval_time: 12m, alertname: QwatchAttenuationAnomaly, exp_alerts: []}
      - {eval_time: 12m, alertname: QwatchAnomalyCleared, exp_alerts: []}
      - {eval_time: 40m, alertname: QwatchAttenuationAnomaly, exp_alerts: []}

  - name: a rehearsal's anomaly ends when the real volcano is back on its page, and not because another is running
    interval: 1m
    input_series:
      - series: 'qwatch_zone_unresolved{volcano="demo",zone="z",page="http://p"}'
        values: 1x5 stale
      - series: 'qwatch_zone_state{volcano="other",zone="z",page="http://q",state="normal"}'
        values: 1x30
      - series: 'qwatch_zone_state{volcano="real",zone="z",page="http://p",state="normal"}'
        values: _x20 1x10
    promql_expr_test:
      - eval_time: 15m
        expr: 'sum(zone:qwatch_alarm:latched)'
        exp_samples: [{labels: '{}', value: 1}]
    alert_rule_test:
      - {eval_time: 21m, alertname: QwatchAttenuationAnomaly, exp_alerts: []}

  - name: a zone is blind after an hour, but not while its baseline is being built
    interval: 1m
    input_series:
      - series: 'qwatch_zone_state{volcano="v",zone="east rift",page="http://p",state="unknown"}'
        values: 1x200
      - series: 'qwatch_zone_reason{volcano="v",zone="east rift",page="http://p",reason="building_baseline"}'
        values: 1x100 0x100
      - series: 'qwatch_zone_reason{volcano="v",zone="east rift",page="http://p",reason="no_events"}'
        values: 0x100 1x100
    alert_rule_test:
      - {eval_time: 150m, alertname: QwatchZoneBlind, exp_alerts: []}
      - eval_time: 170m
        alertname: QwatchZoneBlind
        exp_alerts:
          - exp_labels: {volcano: v, zone: east rift, page: "http://p", severity: warning}
            exp_annotations:
              summary: "Cannot tell whether east rift at v has changed"
              description: "The zone has been unknown for an hour, which is not an all-clear. The reason is no_events."
              evidence: "http://p/#zone=east+rift"
              runbook: "docs/runbooks.md#qwatchzoneblind"

  - name: signs of a change are told apart from blindness
    interval: 1m
    input_series:
      - series: 'qwatch_zone_state{volcano="v",zone="z",page="http://p",state="unknown"}'
        values: 1x100
      - series: 'qwatch_zone_reason{volcano="v",zone="z",page="http://p",reason="unconfirmed_change"}'
        values: 1x100
    alert_rule_test:
      - {eval_time: 90m, alertname: QwatchZoneBlind, exp_alerts: []}
      - eval_time: 10m
        alertname: QwatchChangeUnconfirmed
        exp_alerts:
          - exp_labels: {volcano: v, zone: z, page: "http://p", severity: warning}
            exp_annotations:
              summary: "Attenuation may be changing in z at v"
              description: "There are signs of a change that has not met every test. The pager follows if it does."
              evidence: "http://p/#zone=z"
              runbook: "docs/runbooks.md#qwatchchangeunconfirmed"

  - name: a station that is asked for and never comes is named after an hour
    interval: 1m
    input_series:
      - series: 'qwatch_station_never_heard{volcano="v",station="X.A",page="http://p"}'
        values: 1x80
      - series: 'qwatch_station_never_heard{volcano="v",station="X.B",page="http://p"}'
        values: 1x30 0x50
    alert_rule_test:
      - eval_time: 70m
        alertname: QwatchStationNeverHeard
        exp_alerts:
          - exp_labels: {volcano: v, station: X.A, page: "http://p", severity: warning}
            exp_annotations:
              summary: "X.A has never sent anything"
              description: "The configuration asks for it, and no usable record of it has come."
              evidence: "http://p/#station=X.A&show=stations"
              runbook: "docs/runbooks.md#qwatchstationneverheard"

  - name: a failure is reported for an hour, also one from before the first scrape
    interval: 1m
    input_series:
      - series: 'qwatch_stage_failures_total{volcano="v",stage="locate"}'
        values: 1x100 2x100
      - series: 'qwatch_stage_failures_total{volcano="v",stage="detect"}'
        values: 0x200
    alert_rule_test:
      - eval_time: 5m
        alertname: QwatchRecordSetAside
        exp_alerts:
          - &failed
            exp_labels: {volcano: v, stage: locate, severity: warning}
            exp_annotations:
              summary: "The locate stage at v has failed on some data"
              description: "They were set aside, and the monitor goes on without them. Its log gives the reason."
              runbook: "docs/runbooks.md#qwatchrecordsetaside"
      - {eval_time: 90m, alertname: QwatchRecordSetAside, exp_alerts: []}
      - {eval_time: 110m, alertname: QwatchRecordSetAside, exp_alerts: [*failed]}

  - name: only the suspect station is named
    interval: 1m
    input_series:
      - series: 'qwatch_station_state{volcano="v",station="X.A",state="suspect",page="http://p"}'
        values: 1x10
      - series: 'qwatch_station_state{volcano="v",station="X.B",state="suspect",page="http://p"}'
        values: 0x10
    alert_rule_test:
      - eval_time: 6m
        alertname: QwatchStationSuspect
        exp_alerts:
          - exp_labels: {volcano: v, station: X.A, page: "http://p", severity: warning}
            exp_annotations:
              summary: "t* or the clock changed at X.A alone"
              description: "The zones do not rest on it. Check its sensor, its clock and its metadata."
              evidence: "http://p/#station=X.A&show=stations"
              runbook: "docs/runbooks.md#qwatchstationsuspect"

  - name: a station is silent against its own volcano's newest data, whatever the wall clock says
    interval: 1m
    input_series:
      - series: 'qwatch_station_last_sample_timestamp_seconds{volcano="v",station="X.A",page="http://p"}'
        values: 0x80
      - series: 'qwatch_station_last_sample_timestamp_seconds{volcano="v",station="X.B",page="http://p"}'
        values: 0+60x80
      - series: 'qwatch_station_last_sample_timestamp_seconds{volcano="w",station="Y.A",page="http://p"}'
        values: 0x80
    alert_rule_test:
      - {eval_time: 60m, alertname: QwatchStationSilent, exp_alerts: []}
      - eval_time: 70m
        alertname: QwatchStationSilent
        exp_alerts:
          - exp_labels: {volcano: v, station: X.A, page: "http://p", severity: warning}
            exp_annotations:
              summary: "X.A has stopped sending"
              description: "Its last sample is 1h 10m 0s older than the volcano's newest."
              evidence: "http://p/#station=X.A&show=stations"
              runbook: "docs/runbooks.md#qwatchstationsilent"
    promql_expr_test:
      - eval_time: 10m
        expr: 'station:qwatch_behind_newest:seconds > 0'
        exp_samples:
          - {labels: 'station:qwatch_behind_newest:seconds{volcano="v",station="X.A",page="http://p"}', value: 600}

  - name: a lost feed pages, but the silence of a restart does not
    interval: 1m
    input_series:
      - series: 'qwatch_feed_silent{volcano="v",page="http://p"}'
        values: 1 1 0x10 1x10
    alert_rule_test:
      - {eval_time: 6m, alertname: QwatchFeedLost, exp_alerts: []}
      - eval_time: 20m
        alertname: QwatchFeedLost
        exp_alerts:
          - exp_labels: {volcano: v, page: "http://p", severity: critical}
            exp_annotations:
              summary: "No fresh data at v"
              description: "Data time or the estimates have stopped advancing. Every zone is unknown."
              evidence: "http://p/"
              runbook: "docs/runbooks.md#qwatchfeedlost"

  - name: lag that lasts is reported, except during a backfill
    interval: 1m
    input_series:
      - series: 'qwatch_stage_lag_records{volcano="v",stage="detect"}'
        values: 900x60
      - series: 'qwatch_backfill_ratio{volcano="v"}'
        values: 0.5x30 1x30
    alert_rule_test:
      - {eval_time: 40m, alertname: QwatchPipelineLagging, exp_alerts: []}
      - eval_time: 50m
        alertname: QwatchPipelineLagging
        exp_alerts:
          - exp_labels: {volcano: v, stage: detect, severity: warning}
            exp_annotations:
              summary: "The detect stage at v is behind"
              description: "900 records wait, and it has not caught up in 15 minutes. Estimates are late."
              runbook: "docs/runbooks.md#qwatchpipelinelagging"

  - name: data that flow but are old are reported, and data that keep up or have stopped are not
    interval: 1m
    input_series:
      - series: 'qwatch_data_timestamp_seconds{volcano="old"}'
        values: -7200+60x30
      - series: 'qwatch_data_timestamp_seconds{volcano="current"}'
        values: -60+60x30
      - series: 'qwatch_data_timestamp_seconds{volcano="lost"}'
        values: -7200x30
      - series: 'qwatch_feed_silent{volcano="lost"}'
        values: 1x30
    alert_rule_test:
      - {eval_time: 10m, alertname: QwatchDataOld, exp_alerts: []}
      - eval_time: 20m
        alertname: QwatchDataOld
        exp_alerts:
          - exp_labels: {volcano: old, severity: warning}
            exp_annotations:
              summary: "The estimates at old are not of the present"
              description: "They stand 2h 0m 0s behind the clock, so a normal zone is no all-clear."
              runbook: "docs/runbooks.md#qwatchdataold"

  - name: one restart is not an outage, but restarting again and again is
    interval: 1m
    input_series:
      - series: 'up{job="qwatch",instance="h"}'
        values: 1x20 0 1x20 0 1 0 1 0 1 0 1 0 1 0
    alert_rule_test:
      - {eval_time: 23m, alertname: QwatchMonitorDown, exp_alerts: []}
      - eval_time: 53m
        alertname: QwatchMonitorDown
        exp_alerts:
          - exp_labels: {job: qwatch, instance: h, severity: critical}
            exp_annotations:
              summary: "qwatch is not answering at h"
              description: "No new attenuation alarm can be raised."
              runbook: "docs/runbooks.md#qwatchmonitordown"

  - name: with no target at all, the monitor is down and the watchdog fires
    interval: 1m
    input_series: []
    alert_rule_test:
      - eval_time: 2m
        alertname: QwatchMonitorDown
        exp_alerts:
          - exp_labels: {job: qwatch, severity: critical}
            exp_annotations:
              summary: "qwatch is not answering"
              description: "No new attenuation alarm can be raised."
              runbook: "docs/runbooks.md#qwatchmonitordown"
      - eval_time: 2m
        alertname: QwatchWatchdog
        exp_alerts:
          - exp_labels: {severity: none}
            exp_annotations:
              summary: "Alerts can reach you"
              description: "This always fires. If it stops arriving, Prometheus, Alertmanager or the network has failed."
              runbook: "docs/runbooks.md#qwatchwatchdog"

  - name: faults of the process are reported once they last
    interval: 1m
    input_series:
      - series: 'qwatch_healthy{volcano="v",instance="h"}'
        values: 1x10 0x20
      - series: 'qwatch_disk_free_bytes{volcano="v",instance="h"}'
        values: 9e9x10 1e9x20
      - series: 'qwatch_metadata_current{volcano="v",instance="h"}'
        values: 1x10 0x20
    alert_rule_test:
      - {eval_time: 13m, alertname: QwatchStageStalled, exp_alerts: []}
      - {eval_time: 13m, alertname: QwatchDiskLow, exp_alerts: []}
      - {eval_time: 13m, alertname: QwatchMetadataUnreadable, exp_alerts: []}
      - eval_time: 25m
        alertname: QwatchStageStalled
        exp_alerts:
          - exp_labels: {volcano: v, instance: h, severity: critical}
            exp_annotations:
              summary: "A stage at v has died or stalled"
              description: "/health at h says which."
              runbook: "docs/runbooks.md#qwatchstagestalled"
      - eval_time: 25m
        alertname: QwatchDiskLow
        exp_alerts:
          - exp_labels: {volcano: v, instance: h, severity: warning}
            exp_annotations:
              summary: "The disk of h is nearly full"
              description: "1GB are free. The monitor stops when they run out."
              runbook: "docs/runbooks.md#qwatchdisklow"
      - eval_time: 25m
        alertname: QwatchMetadataUnreadable
        exp_alerts:
          - exp_labels: {volcano: v, instance: h, severity: warning}
            exp_annotations:
              summary: "The changed station files of v cannot be read"
              description: "The monitor carries on with the metadata that it had."
              runbook: "docs/runbooks.md#qwatchmetadataunreadable"

  - name: a change outside the zones gives its place, outlives the monitor, and ends when the scan is normal
    interval: 1m
    input_series:
      - series: 'qwatch_scan_unresolved{volcano="v",page="http://p"}'
        values: 0 0 1 1 stale _x20 0x10
      - series: 'qwatch_scan_state{volcano="v",page="http://p",state="normal"}'
        values: 1 1 0 0 stale _x20 0x4 1x5
      - series: 'qwatch_scan_inverse_q_change{volcano="v",page="http://p"}'
        values: 0 0 0.04 0.04 stale
      - series: 'qwatch_scan_latitude_degrees{volcano="v",page="http://p"}'
        values: -0.8x3 stale
      - series: 'qwatch_scan_longitude_degrees{volcano="v",page="http://p"}'
        values: -91.125x3 stale
    alert_rule_test:
      - {eval_time: 1m, alertname: QwatchAnomalyOutsideZones, exp_alerts: []}
      - eval_time: 2m
        alertname: QwatchAnomalyOutsideZones
        exp_alerts:
          - exp_labels: {volcano: v, page: "http://p", severity: critical}
            exp_annotations:
              summary: "Attenuation has changed outside the zones at v"
              description: "1/Q differs from its baseline by +0.040 near -0.800, -91.125. This alert ends only when the scan is seen to be normal."
              evidence: "http://p/#zone=outside+the+zones"
              runbook: "docs/runbooks.md#qwatchanomalyoutsidezones"
      - {eval_time: 28m, alertname: QwatchScanCleared, exp_alerts: []}
      - {eval_time: 32m, alertname: QwatchAnomalyOutsideZones, exp_alerts: []}
      - eval_time: 32m
        alertname: QwatchScanCleared
        exp_alerts:
          - exp_labels: {volcano: v, page: "http://p", severity: notice}
            exp_annotations:
              summary: "Outside the zones, v has been measured to be normal again"
              description: "The scan finds no region that has changed."
              evidence: "http://p/#zone=outside+the+zones"
              runbook: "docs/runbooks.md#qwatchscancleared"
    promql_expr_test:
      - eval_time: 28m
        expr: 'sum(min_over_time(volcano:qwatch_scan_alarm:latched[26m]))'
        exp_samples: [{labels: '{}', value: 1}]
      - eval_time: 35m
        expr: 'sum(count_over_time(volcano:qwatch_scan_alarm:cleared[1h]))'
        exp_samples: [{labels: '{}', value: 1}]
