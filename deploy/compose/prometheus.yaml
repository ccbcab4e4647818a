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
          - cl-clinical:8080
        labels:
          hearth_service: cl-clinical
      - targets:
          - pm-practice:8080
        labels:
          hearth_service: pm-practice
      - targets:
          - hr-workforce:8080
        labels:
          hearth_service: hr-workforce
      - targets:
          - gr-governance:8080
        labels:
          hearth_service: gr-governance
      - targets:
          - it-technology:8080
        labels:
          hearth_service: it-technology
      - targets:
          - fm-facilities:8080
        labels:
          hearth_service: fm-facilities
      - targets:
          - lo-leadership:8080
        labels:
          hearth_service: lo-leadership
      - targets:
          - sync:8080
        labels:
          hearth_service: sync
      - targets:
          - gateway:8080
        labels:
          hearth_service: gateway
      - targets:
          - registry:8080
        labels:
          hearth_service: registry
