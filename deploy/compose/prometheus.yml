global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files: [qwatch.rules.yml]

alerting:
  alertmanagers:
    - static_configs: [{targets: ["alertmanager:9093"]}]

scrape_configs:
  # The rules know the monitors by this job name. Give each volcano an entry.
  - job_name: qwatch
    static_configs:
      - targets: ["qwatch:9464"]
        labels:
          # The status page as the duty scientist reaches it. Alerts and dashboards link here; no two volcanoes share one.
          page: http://127.0.0.1:9464
