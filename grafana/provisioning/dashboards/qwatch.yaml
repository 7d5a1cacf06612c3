apiVersion: 1
providers:
  - name: qwatch
    folder: qwatch
    type: file
    allowUiUpdates: false
    options: {path: /opt/qwatch/grafana/dashboards}
