{{- if .Values.networkPolicy.enabled }}
{{- $policy := .Values.networkPolicy }}
{{- $services := include "hearth.services" . | fromYamlArray }}
{{- $dataPorts := list }}
{{- range .Values.kafka.brokers }}{{ $dataPorts = append $dataPorts (splitList ":" . | last | int) }}{{ end }}
{{- range $services }}{{ $dataPorts = append (append $dataPorts (int .postgres.port)) (int .postgres.pooler.port) }}{{ end }}
{{- range append $services (dict "name" "migrate") }}
{{- $isMigration := eq .name "migrate" }}
{{- $from := concat $policy.metricsFrom (get $policy (print .name "From") | default list) }}
{{- /* The gateway calls the cores, and the cores call the registry and, to reach each other, the gateway. */}}
{{- if .core }}
  {{- $from = append $from (dict "podSelector" (dict "matchLabels" (include "hearth.selector" (list $ "gateway") | fromYaml))) }}
{{- else if has .name (list "registry" "gateway") }}
  {{- $from = append $from (dict "podSelector" (dict "matchLabels" (include "hearth.release" $ | fromYaml))) }}
{{- end }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "hearth.metadata" (list $ .name) | nindent 2 }}
  {{- if $isMigration }}
  annotations:
    helm.sh/hook: pre-install,pre-upgrade
    helm.sh/hook-weight: "-1"
  {{- end }}
spec:
  podSelector:
    matchLabels:
      {{- include "hearth.selector" (list $ .name) | nindent 6 }}
  policyTypes: [Ingress, Egress]
  {{- /* A rule with no peers would let everyone in. */}}
  {{- if and $from (not $isMigration) }}
  ingress:
    - from: {{ toJson $from }}
      ports: [{ port: 8080 }]
  {{- end }}
  egress:
    - ports: [{ port: 53, protocol: UDP }, { port: 53, protocol: TCP }]
    {{- if or .core $isMigration }}
    - to: {{ toJson $policy.dataTo }}
      ports:
        {{- range uniq $dataPorts }}
        - port: {{ . }}
        {{- end }}
    {{- end }}
    {{- if or .core (eq .name "gateway") }}
    - to:
        - podSelector:
            matchLabels:
              {{- include "hearth.release" $ | nindent 14 }}
      ports: [{ port: 8080 }]
    {{- end }}
    {{- range $policy.extraEgress }}
    - {{ toJson . }}
    {{- end }}
{{- end }}
{{- end }}
