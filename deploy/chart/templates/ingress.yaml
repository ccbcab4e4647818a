{{- with .Values.ingress }}
{{- if .enabled }}
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  {{- include "hearth.metadata" (list $ "gateway") | nindent 2 }}
  annotations: {{ toJson .annotations }}
spec:
  {{- with .className }}
  ingressClassName: {{ . | quote }}
  {{- end }}
  tls:
    - hosts: [{{ required "ingress.host is needed with ingress.enabled" .host | quote }}]
      {{- with .tlsSecret }}
      secretName: {{ . | quote }}
      {{- end }}
  rules:
    - host: {{ .host | quote }}
      http:
        paths:
          {{- /* Named one by one, which keeps /metrics inside. ingress-nginx allows a dot only in the last type. */}}
          {{- $paths := list "/" "/api" "/fhir" "/openapi.json" "/asyncapi.json" "/.well-known/jwks.json" "/readyz" }}
          {{- $paths = concat $paths (list "/assets" "/ops" "/account" "/sso" "/enquire" "/accept-invitation" "/forgot-password" "/reset-password") }}
          {{- range include "hearth.services" $ | fromYamlArray }}
          {{- with .core }}{{ $paths = append $paths (print "/" .) }}{{ end }}
          {{- end }}
          {{- range $paths }}
          - path: {{ . }}
            pathType: {{ eq . "/" | ternary "Exact" (contains "." . | ternary "ImplementationSpecific" "Prefix") }}
            backend:
              service: { name: {{ $.Release.Name }}-gateway, port: { name: http } }
          {{- end }}
{{- end }}
{{- end }}
