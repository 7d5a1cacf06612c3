# Set QWATCH_PROMETHEUS in Grafana's environment, or leave this file out: the dashboards take any Prometheus source.
apiVersion: 1
datasources:
  - name: qwatch Prometheus
    uid: qwatch-prometheus
    type: prometheus
    access: proxy
    url: $QWATCH_PROMETHEUS
    jsonData: {timeInterval: 15s}
