# Replace the three receivers by your pager, your mail or chat, and a dead man's switch.
route:
  receiver: daytime
  group_by: [alertname, volcano]
  group_wait: 30s
  group_interval: 5m
  repeat_interval: 24h
  routes:
    - matchers: ['alertname="QwatchWatchdog"']
      receiver: dead-mans-switch
      group_wait: 0s
      group_interval: 1m
      repeat_interval: 1m
    - matchers: ['severity=~"critical|notice"']
      receiver: pager
      group_by: [alertname, volcano, zone]
      group_wait: 0s
      repeat_interval: 12h

# One cause, one message. Nothing ever inhibits an attenuation anomaly.
inhibit_rules:
  - source_matchers: ['alertname="QwatchFeedLost"']
    target_matchers: ['alertname=~"QwatchZoneBlind|QwatchStationSilent|QwatchStationNeverHeard"']
    equal: [volcano]

# Keep send_resolved false. Alertmanager takes an alert for resolved when Prometheus stops repeating it, so a dead
# Prometheus would sound the all-clear. The end of an anomaly is an alert of its own, QwatchAnomalyCleared.
receivers:
  - name: pager
    webhook_configs: [{url: "http://127.0.0.1:9465/pager", send_resolved: false}]
  - name: daytime
    webhook_configs: [{url: "http://127.0.0.1:9465/daytime", send_resolved: false}]
  - name: dead-mans-switch
    webhook_configs: [{url: "http://127.0.0.1:9465/watchdog", send_resolved: false}]
