# The services, their ACLs and the topics.
# Written by "hearth deploy generate". Change tools/src/deploy, not this file.
services:
  - name: pf-foundation
    core: pf
    secrets:
      - HEARTH_SERVICE_KEY
      - HEARTH_JWT_PRIVATE_KEY
      - HEARTH_OPERATOR_KEY
      - HEARTH_SERVICE_KEY_SEED
    acls:
      - type: topic
        name: automation_trigger
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: cl_clinical_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: cl_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: cl_pm_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: domain_events
        pattern: literal
        operations:
          - Describe
          - Read
          - Write
      - type: topic
        name: fa_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: fw_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: gr_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: hr_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: it_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: lo_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: org_data_changes
        pattern: literal
        operations:
          - Describe
          - Read
          - Write
      - type: topic
        name: pf_transcription_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: pm_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: pm_rpa_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: rh_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: group
        name: hearth.pf.
        pattern: prefix
        operations:
          - Describe
          - Read
  - name: fw-workflow
    core: fw
    secrets:
      - HEARTH_SERVICE_KEY
    acls:
      - type: topic
        name: automation_trigger
        pattern: literal
        operations:
          - Describe
          - Read
          - Write
      - type: topic
        name: cl_clinical_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: cl_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: cl_pm_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: domain_events
        pattern: literal
        operations:
          - Describe
          - Read
          - Write
      - type: topic
        name: fa_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: fw_events
        pattern: literal
        operations:
          - Describe
          - Read
          - Write
      - type: topic
        name: gr_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: hr_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: it_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: lo_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: org_data_changes
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: pf_transcription_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: pm_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: pm_rpa_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: rh_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: group
        name: hearth.fw.
        pattern: prefix
        operations:
          - Describe
          - Read
  - name: rh-housing
    core: rh
    secrets:
      - HEARTH_SERVICE_KEY
    acls:
      - type: topic
        name: cl_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: cl_pm_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: domain_events
        pattern: literal
        operations:
          - Describe
          - Read
          - Write
      - type: topic
        name: fa_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: hr_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: lo_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: org_data_changes
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: pm_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: rh_events
        pattern: literal
        operations:
          - Describe
          - Read
          - Write
      - type: group
        name: hearth.rh.
        pattern: prefix
        operations:
          - Describe
          - Read
  - name: fa-finance
    core: fa
    secrets:
      - HEARTH_SERVICE_KEY
    acls:
      - type: topic
        name: cl_pm_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: domain_events
        pattern: literal
        operations:
          - Describe
          - Read
          - Write
      - type: topic
        name: fa_events
        pattern: literal
        operations:
          - Describe
          - Write
      - type: topic
        name: fw_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: hr_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: it_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: lo_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: org_data_changes
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: rh_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: group
        name: hearth.fa.
        pattern: prefix
        operations:
          - Describe
          - Read
  - name: ce-engagement
    core: ce
    secrets:
      - HEARTH_SERVICE_KEY
    acls:
      - type: topic
        name: domain_events
        pattern: literal
        operations:
          - Describe
          - Read
          - Write
      - type: topic
        name: org_data_changes
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: pm_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: rh_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: group
        name: hearth.ce.
        pattern: prefix
        operations:
          - Describe
          - Read
  - name: cl-clinical
    core: cl
    secrets:
      - HEARTH_SERVICE_KEY
    acls:
      - type: topic
        name: cl_clinical_events
        pattern: literal
        operations:
          - Describe
          - Write
      - type: topic
        name: cl_events
        pattern: literal
        operations:
          - Describe
          - Read
          - Write
      - type: topic
        name: cl_pm_events
        pattern: literal
        operations:
          - Describe
          - Read
          - Write
      - type: topic
        name: domain_events
        pattern: literal
        operations:
          - Describe
          - Read
          - Write
      - type: topic
        name: gr_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: org_data_changes
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: pm_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: rh_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: group
        name: hearth.cl.
        pattern: prefix
        operations:
          - Describe
          - Read
  - name: pm-practice
    core: pm
    secrets:
      - HEARTH_SERVICE_KEY
    acls:
      - type: topic
        name: cl_clinical_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: cl_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: cl_pm_events
        pattern: literal
        operations:
          - Describe
          - Read
          - Write
      - type: topic
        name: domain_events
        pattern: literal
        operations:
          - Describe
          - Read
          - Write
      - type: topic
        name: fw_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: org_data_changes
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: pm_events
        pattern: literal
        operations:
          - Describe
          - Read
          - Write
      - type: topic
        name: rh_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: group
        name: hearth.pm.
        pattern: prefix
        operations:
          - Describe
          - Read
  - name: hr-workforce
    core: hr
    secrets:
      - HEARTH_SERVICE_KEY
    acls:
      - type: topic
        name: domain_events
        pattern: literal
        operations:
          - Describe
          - Write
      - type: topic
        name: gr_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: hr_events
        pattern: literal
        operations:
          - Describe
          - Read
          - Write
      - type: topic
        name: it_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: lo_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: org_data_changes
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: pm_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: rh_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: group
        name: hearth.hr.
        pattern: prefix
        operations:
          - Describe
          - Read
  - name: gr-governance
    core: gr
    secrets:
      - HEARTH_SERVICE_KEY
    acls:
      - type: topic
        name: cl_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: domain_events
        pattern: literal
        operations:
          - Describe
          - Read
          - Write
      - type: topic
        name: gr_events
        pattern: literal
        operations:
          - Describe
          - Read
          - Write
      - type: topic
        name: hr_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: it_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: lo_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: org_data_changes
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: rh_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: group
        name: hearth.gr.
        pattern: prefix
        operations:
          - Describe
          - Read
  - name: it-technology
    core: it
    secrets:
      - HEARTH_SERVICE_KEY
    acls:
      - type: topic
        name: domain_events
        pattern: literal
        operations:
          - Describe
          - Read
          - Write
      - type: topic
        name: fa_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: fw_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: hr_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: it_events
        pattern: literal
        operations:
          - Describe
          - Write
      - type: topic
        name: org_data_changes
        pattern: literal
        operations:
          - Describe
          - Read
      - type: group
        name: hearth.it.
        pattern: prefix
        operations:
          - Describe
          - Read
  - name: fm-facilities
    core: fm
    secrets:
      - HEARTH_SERVICE_KEY
    acls:
      - type: topic
        name: domain_events
        pattern: literal
        operations:
          - Describe
          - Write
      - type: topic
        name: fa_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: it_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: org_data_changes
        pattern: literal
        operations:
          - Describe
          - Read
      - type: group
        name: hearth.fm.
        pattern: prefix
        operations:
          - Describe
          - Read
  - name: lo-leadership
    core: lo
    secrets:
      - HEARTH_SERVICE_KEY
    acls:
      - type: topic
        name: automation_trigger
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: cl_clinical_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: cl_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: cl_pm_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: domain_events
        pattern: literal
        operations:
          - Describe
          - Read
          - Write
      - type: topic
        name: fa_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: fw_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: gr_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: hr_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: it_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: lo_events
        pattern: literal
        operations:
          - Describe
          - Read
          - Write
      - type: topic
        name: org_data_changes
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: pf_transcription_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: pm_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: pm_rpa_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: topic
        name: rh_events
        pattern: literal
        operations:
          - Describe
          - Read
      - type: group
        name: hearth.lo.
        pattern: prefix
        operations:
          - Describe
          - Read
  - name: sync
    core: sync
    secrets:
      - HEARTH_SERVICE_KEY
    acls:
      - type: topic
        name: domain_events
        pattern: literal
        operations:
          - Describe
          - Write
      - type: topic
        name: org_data_changes
        pattern: literal
        operations:
          - Describe
          - Read
      - type: group
        name: hearth.sync.
        pattern: prefix
        operations:
          - Describe
          - Read
  - name: gateway
  - name: registry
topics:
  - name: automation_trigger
    config:
      retention.ms: "2592000000"
  - name: cl_clinical_events
    config:
      retention.ms: "2592000000"
  - name: cl_events
    config:
      retention.ms: "2592000000"
  - name: cl_pm_events
    config:
      retention.ms: "2592000000"
  - name: domain_events
    config:
      retention.ms: "2592000000"
  - name: fa_events
    config:
      retention.ms: "2592000000"
  - name: fw_events
    config:
      retention.ms: "2592000000"
  - name: gr_events
    config:
      retention.ms: "2592000000"
  - name: hr_events
    config:
      retention.ms: "2592000000"
  - name: it_events
    config:
      retention.ms: "2592000000"
  - name: lo_events
    config:
      retention.ms: "2592000000"
  - name: org_data_changes
    config:
      retention.ms: "-1"
  - name: pf_transcription_events
    config:
      retention.ms: "2592000000"
  - name: pm_events
    config:
      retention.ms: "2592000000"
  - name: pm_rpa_events
    config:
      retention.ms: "2592000000"
  - name: rh_events
    config:
      retention.ms: "2592000000"
