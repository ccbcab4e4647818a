{{/* What the "restricted" Pod Security Standard asks, and no access to Kubernetes' own API. */}}
{{- define "hearth.pod" -}}
automountServiceAccountToken: false
enableServiceLinks: false
securityContext:
  runAsNonRoot: true
  runAsUser: 1000
  runAsGroup: 1000
  seccompProfile:
    type: RuntimeDefault
{{- with .Values.image.pullSecrets }}
imagePullSecrets:
  {{- range . }}
  - name: {{ . | quote }}
  {{- end }}
{{- end }}
{{- end }}

{{- define "hearth.container" -}}
name: hearth
image: {{ printf "%s:%s" .Values.image.repository (.Values.image.tag | default .Chart.AppVersion) | quote }}
imagePullPolicy: {{ .Values.image.pullPolicy }}
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities:
    drop: [ALL]
{{- end }}

{{- define "hearth.placement" -}}
nodeSelector: {{ toJson .nodeSelector }}
tolerations: {{ toJson .tolerations }}
{{- end }}

{{/* Takes a map of variables. Each is a value, or a list of a Secret's name and a key. */}}
{{- define "hearth.env" -}}
{{- range $name, $value := . }}
- name: {{ $name }}
  {{- if kindIs "slice" $value }}
  valueFrom:
    secretKeyRef: { name: {{ first $value | quote }}, key: {{ last $value | quote }} }
  {{- else }}
  value: {{ $value | quote }}
  {{- end }}
{{- end }}
{{- end }}

{{- define "hearth.caFile" -}}
{{ if .secret }}/etc/hearth/ca/{{ .secret }}/{{ .key }}{{ end }}
{{- end }}

{{/* Takes a list of `ca` values. Only the certificate is mounted: an operator's Secret may hold the CA's key too. */}}
{{- define "hearth.caVolume" -}}
- name: ca
  projected:
    sources:
      {{- range uniq . }}
      - secret:
          name: {{ .secret | quote }}
          items:
            - { key: {{ .key | quote }}, path: "{{ .secret }}/{{ .key }}" }
      {{- end }}
{{- end }}

{{/* Takes `postgres` values, those of the host to use, and "role@" or nothing. The password is in PGPASSWORD. */}}
{{- define "hearth.databaseUrl" -}}
{{- $postgres := first . }}
{{- $server := index . 1 -}}
postgres://{{ last . }}{{ $server.host }}:{{ $server.port }}/{{ $postgres.database }}?sslmode=verify-full
{{- with include "hearth.caFile" $postgres.ca }}&sslrootcert={{ . }}{{ end }}
{{- end }}

{{- define "hearth.kafkaEnv" -}}
KAFKA_BROKERS: {{ join "," .brokers | quote }}
KAFKA_PREFIX: {{ .prefix | quote }}
KAFKA_TLS: "true"
KAFKA_CA_FILE: {{ include "hearth.caFile" .ca | quote }}
KAFKA_SASL_MECHANISM: {{ .mechanism }}
{{- end }}

{{/* Takes the root and a service. A pod is given only its own secrets. */}}
{{- define "hearth.serviceEnv" -}}
{{- $ := first . }}
{{- $all := include "hearth.services" $ | fromYamlArray }}
{{- with last . -}}
HEARTH_MODE: production
HEARTH_DRAIN_SECONDS: "5"
HEARTH_TRUSTED_PROXIES: {{ join "," $.Values.trustedProxies | quote }}
PORT: "8080"
{{- if .core }}
{{- $secret := printf "%s-keys" .fullName }}
{{- $role := printf "%s_%s@" .postgres.database .core }}
DATABASE_URL: {{ include "hearth.databaseUrl" (list .postgres (empty .postgres.pooler.host | ternary .postgres .postgres.pooler) $role) | quote }}
DATABASE_DIRECT_URL: {{ include "hearth.databaseUrl" (list .postgres .postgres $role) | quote }}
DATABASE_POOL_SIZE: {{ .postgres.poolSize | quote }}
{{ include "hearth.kafkaEnv" $.Values.kafka }}
HEARTH_REGISTRY_URL: http://{{ $.Release.Name }}-registry:8080
HEARTH_API_URL: http://{{ $.Release.Name }}-gateway:8080
{{- if and $.Values.ingress.enabled (eq .core "pf") }}
HEARTH_PUBLIC_URL: https://{{ $.Values.ingress.host }}
{{- end }}
KAFKA_SASL_USERNAME: {{ .fullName }}
{{- range concat (list "PGPASSWORD" "KAFKA_SASL_PASSWORD" "HEARTH_MASTER_KEYS") .secrets }}
{{ . }}: [{{ $secret }}, {{ . }}]
{{- end }}
{{- range $all }}
{{- if has "HEARTH_JWT_PRIVATE_KEY" (.secrets | default list) }}
HEARTH_JWT_PUBLIC_KEYS: [{{ .fullName }}-keys, HEARTH_JWT_PUBLIC_KEYS]
{{- end }}
{{- end }}
{{- else }}
KAFKA_PREFIX: {{ $.Values.kafka.prefix | quote }}
{{- end }}
{{- if eq .name "gateway" }}
{{- $upstreams := list }}
{{- range $all }}
{{- if .core }}{{ $upstreams = append $upstreams (printf "%s=http://%s:8080" .core .fullName) }}{{ end }}
{{- end }}
HEARTH_UPSTREAMS: {{ join "," $upstreams | quote }}
{{- end }}
{{- end }}
{{- end }}
