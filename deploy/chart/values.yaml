image:
  # Required. No image is published: build the Dockerfile and push it.
  repository: ""
  # The chart's appVersion by default.
  tag: ""
  pullPolicy: IfNotPresent
  pullSecrets: []

postgres:
  # Required. Postgres itself, never a pooler.
  host: ""
  port: 5432
  # A transaction pooler for commands and queries, if there is one. Its pool for each role must be larger than
  # replicas times poolSize, because some requests hold one connection while they wait for another.
  pooler:
    host: ""
    port: 5432
  database: hearth
  # Connections of one replica for commands, and as many for queries.
  poolSize: 8
  # An existing Secret with the CA's certificate, unless a public CA signed the server's.
  ca:
    secret: ""
    key: ca.crt

kafka:
  # Required. host:port pairs, of a listener with TLS and SASL.
  brokers: []
  prefix: ""
  mechanism: scram-sha-512
  ca:
    secret: ""
    key: ca.crt
  # For new topics. Changing the partitions of one that is in use would reorder its streams.
  partitions: 12
  replicationFactor: 3
  # With a name here, the chart declares users, ACLs and topics to that Strimzi cluster, in this namespace.
  # Without, the migration job creates topics and ACLs, and you create the users.
  strimziCluster: ""

migration:
  # An existing Secret with `username` and `password` of a role that owns the databases and can create roles.
  postgresSecret: hearth-migrator-postgres
  # The same for a Kafka user that can create topics and ACLs. Not needed with Strimzi.
  kafkaSecret: hearth-migrator-kafka
  # False where ACLs cannot be set through Kafka's own protocol.
  acls: true

# For every service. Any of it can be set for one under `services`.
defaults:
  # The lower bound when it scales.
  replicas: 2
  autoscaling:
    enabled: true
    maxReplicas: 6
    cpuPercent: 70
  resources:
    requests:
      cpu: 250m
      memory: 256Mi
    limits:
      memory: 512Mi
  # Further settings. Each is a string, or [secret, key] to take it from an existing Secret.
  env: {}
  podAnnotations: {}
  nodeSelector: {}
  tolerations: []

# By name. A core also takes `postgres`, as above, for a database or a server of its own.
services: {}

# Scales the cores on consumer lag as well as CPU. Needs KEDA, and monitoring.enabled.
keda:
  enabled: false
  prometheusUrl: ""
  lagPerReplica: 1000

ingress:
  enabled: false
  className: ""
  host: ""
  tlsSecret: ""
  annotations: {}

# Whose X-Forwarded-For is believed: the ranges that the ingress controller's and the gateway's pods are in.
trustedProxies: [10.0.0.0/8, 172.16.0.0/12, 192.168.0.0/16]

networkPolicy:
  enabled: true
  # Each is a list of NetworkPolicy peers. Nobody else gets in.
  gatewayFrom:
    - namespaceSelector:
        matchLabels:
          kubernetes.io/metadata.name: ingress-nginx
  registryFrom: []
  metricsFrom:
    - namespaceSelector:
        matchLabels:
          kubernetes.io/metadata.name: monitoring
  # Where Postgres and Kafka are. Empty allows their ports at any address.
  dataTo: []
  # Further egress rules for every service. Webhooks, single sign-on, mail, a bucket and a trace collector each need one.
  extraEgress: []

# A ServiceMonitor, alert rules and a dashboard. Needs the Prometheus operator.
monitoring:
  enabled: false
  # Those that your Prometheus selects monitors and rules by.
  labels: {}
  # Where you publish docs/runbook.md.
  runbookUrl: docs/runbook.md
