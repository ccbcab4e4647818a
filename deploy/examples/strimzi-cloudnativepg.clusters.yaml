# A starting point for Postgres and Kafka under their operators. It has no backups: add them before any real data.
apiVersion: postgresql.cnpg.io/v1
kind: Cluster
metadata:
  name: postgres
spec:
  instances: 3
  storage:
    size: 50Gi
  bootstrap:
    initdb:
      database: hearth
      owner: hearth_migrator
      secret:
        name: hearth-migrator-postgres
      postInitSQL:
        - alter role hearth_migrator createrole
  certificates:
    # The pooler presents the cluster's certificate, and Hearth checks the name on it.
    serverAltDNSNames: [postgres-pooler]
  postgresql:
    # A failover to a standby that is behind would lose events that Kafka already has.
    synchronous: { method: any, number: 1 }
    parameters:
      # Thirteen services at their most replicas (6, and 1 in a rollout), with 7 direct and 4 pooled connections each.
      max_connections: "1100"
      # The detail of a failed constraint quotes the row.
      log_error_verbosity: terse
---
apiVersion: postgresql.cnpg.io/v1
kind: Pooler
metadata:
  name: postgres-pooler
spec:
  cluster:
    name: postgres
  instances: 2
  type: rw
  pgbouncer:
    poolMode: transaction
    parameters:
      max_client_conn: "2000"
      # More than a core's replicas (6, and 1 in a rollout) times postgres.poolSize (4).
      default_pool_size: "30"
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaNodePool
metadata:
  name: nodes
  labels:
    strimzi.io/cluster: events
spec:
  replicas: 3
  roles: [controller, broker]
  storage: { type: persistent-claim, size: 100Gi }
---
apiVersion: kafka.strimzi.io/v1
kind: Kafka
metadata:
  name: events
spec:
  kafka:
    listeners:
      - name: tls
        port: 9093
        type: internal
        tls: true
        authentication: { type: scram-sha-512 }
    authorization: { type: simple }
    config:
      auto.create.topics.enable: false
      default.replication.factor: 3
      min.insync.replicas: 2
      offsets.topic.replication.factor: 3
  entityOperator:
    topicOperator: {}
    userOperator: {}
