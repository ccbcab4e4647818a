# For the telemetry profile of docker-compose.yml.
# Written by "hearth deploy generate". Change tools/src/deploy, not this file.
global:
  scrape_interval: 15s
  evaluation_interval: 15s
rule_files:
  - alerts.yaml
scrape_configs:
  - job_name: hearth
    static_configs:
      - targets:
          - pf-foundation:8080
        labels:
          hearth_service: pf-foundation
      - targets:
          - fw-workflow:8080
        labels:
          hearth_service: fw-workflow
      - targets:
          - rh-housing:8080
        labels:
          hearth_service: rh-housing
      - targets:
          - fa-finance:8080
        labels:
          hearth_service: fa-finance
      - targets:
          - ce-engagement:8080
        labels:
          hearth_service: ce-engagement
      - targets:
          - gateway:8080
        labels:
          hearth_service: gateway
      - targets:
          - registry:8080
        labels:
          hearth_service: registry
