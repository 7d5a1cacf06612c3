# qwatch, on its embedded broker, with Prometheus, Alertmanager and Grafana; see docs/install.md.
# Ports are published on the host's loopback only. Put qwatch.yaml and its files in ./site.
name: qwatch

x-service: &service
  restart: unless-stopped
  security_opt: ["no-new-privileges:true"]
  logging: {driver: local}

services:
  qwatch:
    <<: *service
    build: {context: ../.., dockerfile: deploy/Dockerfile}
    command:
      - run
      - /etc/qwatch/qwatch.yaml
      - --set=http.host=qwatch
      - --set=http.port=9464
      - --set=data-dir=/var/lib/qwatch
    cap_drop: [ALL]
    stop_grace_period: 90s
    ports: ["127.0.0.1:9464:9464"]
    volumes: ["./site:/etc/qwatch:ro", "qwatch:/var/lib/qwatch"]

  prometheus:
    <<: *service
    image: prom/prometheus:v3.5.0
    command:
      - --config.file=/etc/prometheus/prometheus.yml
      - --storage.tsdb.path=/prometheus
      - --storage.tsdb.retention.time=2y
    ports: ["127.0.0.1:9090:9090"]
    volumes:
      - ./prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - ../prometheus/qwatch.rules.yml:/etc/prometheus/qwatch.rules.yml:ro
      - prometheus:/prometheus

  alertmanager:
    <<: *service
    image: prom/alertmanager:v0.28.1
    ports: ["127.0.0.1:9093:9093"]
    volumes:
      - ../prometheus/alertmanager.yml:/etc/alertmanager/alertmanager.yml:ro
      - alertmanager:/alertmanager

  grafana:
    <<: *service
    image: grafana/grafana:12.1.0
    environment:
      GF_SECURITY_ADMIN_PASSWORD: "${GRAFANA_PASSWORD:?set GRAFANA_PASSWORD}"
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      QWATCH_PROMETHEUS: http://prometheus:9090
    ports: ["127.0.0.1:3000:3000"]
    volumes:
      - ../../grafana/provisioning:/etc/grafana/provisioning:ro
      - ../../grafana/dashboards:/opt/qwatch/grafana/dashboards:ro
      - grafana:/var/lib/grafana

volumes: {qwatch: {}, prometheus: {}, alertmanager: {}, grafana: {}}
