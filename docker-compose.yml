# Hearth on one machine, to try it. These keys are public, and production mode refuses them.
# Written by "hearth deploy generate". Change tools/src/deploy, not this file.
services:
  postgres:
    image: postgres:18
    command:
      - -c
      - max_connections=500
      - -c
      - log_error_verbosity=terse
    environment:
      POSTGRES_DB: hearth
      POSTGRES_PASSWORD: not-a-secret
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      test:
        - CMD
        - pg_isready
        - -h
        - 127.0.0.1
        - -U
        - postgres
      interval: 5s
      timeout: 10s
      retries: 30
  kafka:
    image: apache/kafka:4.4.0
    environment:
      CLUSTER_ID: aGVhcnRoLWxvY2FsLWRldg
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_NODE_ID: "1"
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@127.0.0.1:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_LISTENERS: PLAINTEXT://:9092,HOST://:9094,CONTROLLER://127.0.0.1:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:9092,HOST://127.0.0.1:9094
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: PLAINTEXT:PLAINTEXT,HOST:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: "0"
      KAFKA_OFFSETS_TOPIC_NUM_PARTITIONS: "1"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
      KAFKA_SHARE_COORDINATOR_STATE_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_SHARE_COORDINATOR_STATE_TOPIC_MIN_ISR: "1"
      KAFKA_LOG_CLEANER_DEDUPE_BUFFER_SIZE: "4194304"
      KAFKA_LOG_INDEX_SIZE_MAX_BYTES: "1048576"
      KAFKA_METADATA_MAX_IDLE_INTERVAL_MS: "0"
      KAFKA_BROKER_HEARTBEAT_INTERVAL_MS: "1000"
      KAFKA_BROKER_SESSION_TIMEOUT_MS: "6000"
      KAFKA_LOG_DIRS: /var/lib/kafka/data
    ports:
      - 127.0.0.1:9094:9094
    volumes:
      - kafka:/var/lib/kafka/data
    healthcheck:
      test:
        - CMD
        - /opt/kafka/bin/kafka-cluster.sh
        - cluster-id
        - --bootstrap-server
        - kafka:9092
      interval: 5s
      timeout: 10s
      retries: 30
  migrate:
    build: "."
    image: hearth
    command:
      - migrate
    environment:
      HEARTH_MODE: development
      DATABASE_URL: postgres://postgres:not-a-secret@postgres:5432/hearth
      KAFKA_BROKERS: kafka:9092
      KAFKA_PARTITIONS: "3"
      HEARTH_PF_DATABASE_PASSWORD: not-a-secret
      HEARTH_FW_DATABASE_PASSWORD: not-a-secret
      HEARTH_RH_DATABASE_PASSWORD: not-a-secret
      HEARTH_FA_DATABASE_PASSWORD: not-a-secret
      HEARTH_CE_DATABASE_PASSWORD: not-a-secret
      HEARTH_CL_DATABASE_PASSWORD: not-a-secret
      HEARTH_PM_DATABASE_PASSWORD: not-a-secret
      HEARTH_HR_DATABASE_PASSWORD: not-a-secret
      HEARTH_GR_DATABASE_PASSWORD: not-a-secret
      HEARTH_IT_DATABASE_PASSWORD: not-a-secret
      HEARTH_FM_DATABASE_PASSWORD: not-a-secret
      HEARTH_LO_DATABASE_PASSWORD: not-a-secret
      HEARTH_SYNC_DATABASE_PASSWORD: not-a-secret
    read_only: true
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true
    depends_on:
      postgres:
        condition: service_healthy
      kafka:
        condition: service_healthy
  pf-foundation:
    image: hearth
    command:
      - serve
      - pf-foundation
    environment:
      HEARTH_MODE: development
      OTEL_EXPORTER_OTLP_ENDPOINT: ${OTEL_EXPORTER_OTLP_ENDPOINT:-}
      DATABASE_URL: postgres://hearth_pf:not-a-secret@postgres:5432/hearth
      KAFKA_BROKERS: kafka:9092
      HEARTH_REGISTRY_URL: http://registry:8080
      HEARTH_API_URL: http://gateway:8080
      HEARTH_TRUSTED_PROXIES: 172.16.0.0/12,192.168.0.0/16
      HEARTH_MASTER_KEYS: ZGVtby1tYXN0ZXIta2V5LW5vdC1hLXNlY3JldC4uLi4=
      HEARTH_JWT_PUBLIC_KEYS: |
        -----BEGIN PUBLIC KEY-----
        MFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAExuQYlm1rMe3bE3T/tWQFEqbcPG8F
        pWUY+Vjzhh6Tfq9zia2aoaok5PHUWqGuMpywmheO8pOj/Sjjv3DIF4qzBQ==
        -----END PUBLIC KEY-----
      HEARTH_JWT_PRIVATE_KEY: |
        -----BEGIN PRIVATE KEY-----
        MIGHAgEAMBMGByqGSM49AgEGCCqGSM49AwEHBG0wawIBAQQgUxhUzvZBZIx4F0Qc
        OgSuAl6R2IKqGsMYBXy6fpebIUChRANCAATG5BiWbWsx7dsTdP+1ZAUSptw8bwWl
        ZRj5WPOGHpN+r3OJrZqhqiTk8dRaoa4ynLCaF47yk6P9KOO/cMgXirMF
        -----END PRIVATE KEY-----
      HEARTH_OPERATOR_KEY: hearth-demo-operator-key-not-a-secret
      HEARTH_SERVICE_KEY_SEED: hearth-demo-service-seed-not-a-secret
      HEARTH_SERVICE_KEY: 37d54aecbd0489ca6c104be93f0602ee2c5bffd25709685038d3f616f81d3d1f
      HEARTH_DOCUMENTS_URL: file:///documents
    read_only: true
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true
    restart: unless-stopped
    stop_grace_period: 30s
    healthcheck:
      test:
        - CMD
        - node
        - -e
        - fetch('http://127.0.0.1:8080/readyz').then((r) => process.exit(+!r.ok))
      interval: 5s
      timeout: 10s
      retries: 30
    depends_on:
      migrate:
        condition: service_completed_successfully
    volumes:
      - documents:/documents
  fw-workflow:
    image: hearth
    command:
      - serve
      - fw-workflow
    environment:
      HEARTH_MODE: development
      OTEL_EXPORTER_OTLP_ENDPOINT: ${OTEL_EXPORTER_OTLP_ENDPOINT:-}
      DATABASE_URL: postgres://hearth_fw:not-a-secret@postgres:5432/hearth
      KAFKA_BROKERS: kafka:9092
      HEARTH_REGISTRY_URL: http://registry:8080
      HEARTH_API_URL: http://gateway:8080
      HEARTH_TRUSTED_PROXIES: 172.16.0.0/12,192.168.0.0/16
      HEARTH_MASTER_KEYS: ZGVtby1tYXN0ZXIta2V5LW5vdC1hLXNlY3JldC4uLi4=
      HEARTH_JWT_PUBLIC_KEYS: |
        -----BEGIN PUBLIC KEY-----
        MFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAExuQYlm1rMe3bE3T/tWQFEqbcPG8F
        pWUY+Vjzhh6Tfq9zia2aoaok5PHUWqGuMpywmheO8pOj/Sjjv3DIF4qzBQ==
        -----END PUBLIC KEY-----
      HEARTH_SERVICE_KEY: aa9ac9cbdfd5be4d7e6c8005c506e1fe8da7d2d70928baf9022a349bc236738e
    read_only: true
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true
    restart: unless-stopped
    stop_grace_period: 30s
    healthcheck:
      test:
        - CMD
        - node
        - -e
        - fetch('http://127.0.0.1:8080/readyz').then((r) => process.exit(+!r.ok))
      interval: 5s
      timeout: 10s
      retries: 30
    depends_on:
      migrate:
        condition: service_completed_successfully
  rh-housing:
    image: hearth
    command:
      - serve
      - rh-housing
    environment:
      HEARTH_MODE: development
      OTEL_EXPORTER_OTLP_ENDPOINT: ${OTEL_EXPORTER_OTLP_ENDPOINT:-}
      DATABASE_URL: postgres://hearth_rh:not-a-secret@postgres:5432/hearth
      KAFKA_BROKERS: kafka:9092
      HEARTH_REGISTRY_URL: http://registry:8080
      HEARTH_API_URL: http://gateway:8080
      HEARTH_TRUSTED_PROXIES: 172.16.0.0/12,192.168.0.0/16
      HEARTH_MASTER_KEYS: ZGVtby1tYXN0ZXIta2V5LW5vdC1hLXNlY3JldC4uLi4=
      HEARTH_JWT_PUBLIC_KEYS: |
        -----BEGIN PUBLIC KEY-----
        MFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAExuQYlm1rMe3bE3T/tWQFEqbcPG8F
        pWUY+Vjzhh6Tfq9zia2aoaok5PHUWqGuMpywmheO8pOj/Sjjv3DIF4qzBQ==
        -----END PUBLIC KEY-----
      HEARTH_SERVICE_KEY: fc4216986a41621435626a1669453db135c745040e5a45725fb98d48c9dc02ca
    read_only: true
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true
    restart: unless-stopped
    stop_grace_period: 30s
    healthcheck:
      test:
        - CMD
        - node
        - -e
        - fetch('http://127.0.0.1:8080/readyz').then((r) => process.exit(+!r.ok))
      interval: 5s
      timeout: 10s
      retries: 30
    depends_on:
      migrate:
        condition: service_completed_successfully
  fa-finance:
    image: hearth
    command:
      - serve
      - fa-finance
    environment:
      HEARTH_MODE: development
      OTEL_EXPORTER_OTLP_ENDPOINT: ${OTEL_EXPORTER_OTLP_ENDPOINT:-}
      DATABASE_URL: postgres://hearth_fa:not-a-secret@postgres:5432/hearth
      KAFKA_BROKERS: kafka:9092
      HEARTH_REGISTRY_URL: http://registry:8080
      HEARTH_API_URL: http://gateway:8080
      HEARTH_TRUSTED_PROXIES: 172.16.0.0/12,192.168.0.0/16
      HEARTH_MASTER_KEYS: ZGVtby1tYXN0ZXIta2V5LW5vdC1hLXNlY3JldC4uLi4=
      HEARTH_JWT_PUBLIC_KEYS: |
        -----BEGIN PUBLIC KEY-----
        MFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAExuQYlm1rMe3bE3T/tWQFEqbcPG8F
        pWUY+Vjzhh6Tfq9zia2aoaok5PHUWqGuMpywmheO8pOj/Sjjv3DIF4qzBQ==
        -----END PUBLIC KEY-----
      HEARTH_SERVICE_KEY: 13ef0a8a88f7b82b994f2c1dbcf4de78a3f71fd688846d88b740575a83437b04
    read_only: true
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true
    restart: unless-stopped
    stop_grace_period: 30s
    healthcheck:
      test:
        - CMD
        - node
        - -e
        - fetch('http://127.0.0.1:8080/readyz').then((r) => process.exit(+!r.ok))
      interval: 5s
      timeout: 10s
      retries: 30
    depends_on:
      migrate:
        condition: service_completed_successfully
  ce-engagement:
    image: hearth
    command:
      - serve
      - ce-engagement
    environment:
      HEARTH_MODE: development
      OTEL_EXPORTER_OTLP_ENDPOINT: ${OTEL_EXPORTER_OTLP_ENDPOINT:-}
      DATABASE_URL: postgres://hearth_ce:not-a-secret@postgres:5432/hearth
      KAFKA_BROKERS: kafka:9092
      HEARTH_REGISTRY_URL: http://registry:8080
      HEARTH_API_URL: http://gateway:8080
      HEARTH_TRUSTED_PROXIES: 172.16.0.0/12,192.168.0.0/16
      HEARTH_MASTER_KEYS: ZGVtby1tYXN0ZXIta2V5LW5vdC1hLXNlY3JldC4uLi4=
      HEARTH_JWT_PUBLIC_KEYS: |
        -----BEGIN PUBLIC KEY-----
        MFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAExuQYlm1rMe3bE3T/tWQFEqbcPG8F
        pWUY+Vjzhh6Tfq9zia2aoaok5PHUWqGuMpywmheO8pOj/Sjjv3DIF4qzBQ==
        -----END PUBLIC KEY-----
      HEARTH_SERVICE_KEY: 2b0becee8860d15ab4717d9c5c6f48df419027ea0dd11ddbe04e5f6c7ab6d375
    read_only: true
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true
    restart: unless-stopped
    stop_grace_period: 30s
    healthcheck:
      test:
        - CMD
        - node
        - -e
        - fetch('http://127.0.0.1:8080/readyz').then((r) => process.exit(+!r.ok))
      interval: 5s
      timeout: 10s
      retries: 30
    depends_on:
      migrate:
        condition: service_completed_successfully
  cl-clinical:
    image: hearth
    command:
      - serve
      - cl-clinical
    environment:
      HEARTH_MODE: development
      OTEL_EXPORTER_OTLP_ENDPOINT: ${OTEL_EXPORTER_OTLP_ENDPOINT:-}
      DATABASE_URL: postgres://hearth_cl:not-a-secret@postgres:5432/hearth
      KAFKA_BROKERS: kafka:9092
      HEARTH_REGISTRY_URL: http://registry:8080
      HEARTH_API_URL: http://gateway:8080
      HEARTH_TRUSTED_PROXIES: 172.16.0.0/12,192.168.0.0/16
      HEARTH_MASTER_KEYS: ZGVtby1tYXN0ZXIta2V5LW5vdC1hLXNlY3JldC4uLi4=
      HEARTH_JWT_PUBLIC_KEYS: |
        -----BEGIN PUBLIC KEY-----
        MFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAExuQYlm1rMe3bE3T/tWQFEqbcPG8F
        pWUY+Vjzhh6Tfq9zia2aoaok5PHUWqGuMpywmheO8pOj/Sjjv3DIF4qzBQ==
        -----END PUBLIC KEY-----
      HEARTH_SERVICE_KEY: f9c4f1e6e4619cc6a1b6d5da6e2bf3877356efc5be748e820504cbed2e22e29f
    read_only: true
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true
    restart: unless-stopped
    stop_grace_period: 30s
    healthcheck:
      test:
        - CMD
        - node
        - -e
        - fetch('http://127.0.0.1:8080/readyz').then((r) => process.exit(+!r.ok))
      interval: 5s
      timeout: 10s
      retries: 30
    depends_on:
      migrate:
        condition: service_completed_successfully
  pm-practice:
    image: hearth
    command:
      - serve
      - pm-practice
    environment:
      HEARTH_MODE: development
      OTEL_EXPORTER_OTLP_ENDPOINT: ${OTEL_EXPORTER_OTLP_ENDPOINT:-}
      DATABASE_URL: postgres://hearth_pm:not-a-secret@postgres:5432/hearth
      KAFKA_BROKERS: kafka:9092
      HEARTH_REGISTRY_URL: http://registry:8080
      HEARTH_API_URL: http://gateway:8080
      HEARTH_TRUSTED_PROXIES: 172.16.0.0/12,192.168.0.0/16
      HEARTH_MASTER_KEYS: ZGVtby1tYXN0ZXIta2V5LW5vdC1hLXNlY3JldC4uLi4=
      HEARTH_JWT_PUBLIC_KEYS: |
        -----BEGIN PUBLIC KEY-----
        MFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAExuQYlm1rMe3bE3T/tWQFEqbcPG8F
        pWUY+Vjzhh6Tfq9zia2aoaok5PHUWqGuMpywmheO8pOj/Sjjv3DIF4qzBQ==
        -----END PUBLIC KEY-----
      HEARTH_SERVICE_KEY: 4205a3ce21d11067d4e7ae3b53408dce21255585fce87c1f815364f2e16d41a8
    read_only: true
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true
    restart: unless-stopped
    stop_grace_period: 30s
    healthcheck:
      test:
        - CMD
        - node
        - -e
        - fetch('http://127.0.0.1:8080/readyz').then((r) => process.exit(+!r.ok))
      interval: 5s
      timeout: 10s
      retries: 30
    depends_on:
      migrate:
        condition: service_completed_successfully
  hr-workforce:
    image: hearth
    command:
      - serve
      - hr-workforce
    environment:
      HEARTH_MODE: development
      OTEL_EXPORTER_OTLP_ENDPOINT: ${OTEL_EXPORTER_OTLP_ENDPOINT:-}
      DATABASE_URL: postgres://hearth_hr:not-a-secret@postgres:5432/hearth
      KAFKA_BROKERS: kafka:9092
      HEARTH_REGISTRY_URL: http://registry:8080
      HEARTH_API_URL: http://gateway:8080
      HEARTH_TRUSTED_PROXIES: 172.16.0.0/12,192.168.0.0/16
      HEARTH_MASTER_KEYS: ZGVtby1tYXN0ZXIta2V5LW5vdC1hLXNlY3JldC4uLi4=
      HEARTH_JWT_PUBLIC_KEYS: |
        -----BEGIN PUBLIC KEY-----
        MFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAExuQYlm1rMe3bE3T/tWQFEqbcPG8F
        pWUY+Vjzhh6Tfq9zia2aoaok5PHUWqGuMpywmheO8pOj/Sjjv3DIF4qzBQ==
        -----END PUBLIC KEY-----
      HEARTH_SERVICE_KEY: a5af3ab61d1c923b26fc06ead59bf75d98f96ff81c1235da49b3445dfea070dd
    read_only: true
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true
    restart: unless-stopped
    stop_grace_period: 30s
    healthcheck:
      test:
        - CMD
        - node
        - -e
        - fetch('http://127.0.0.1:8080/readyz').then((r) => process.exit(+!r.ok))
      interval: 5s
      timeout: 10s
      retries: 30
    depends_on:
      migrate:
        condition: service_completed_successfully
  gr-governance:
    image: hearth
    command:
      - serve
      - gr-governance
    environment:
      HEARTH_MODE: development
      OTEL_EXPORTER_OTLP_ENDPOINT: ${OTEL_EXPORTER_OTLP_ENDPOINT:-}
      DATABASE_URL: postgres://hearth_gr:not-a-secret@postgres:5432/hearth
      KAFKA_BROKERS: kafka:9092
      HEARTH_REGISTRY_URL: http://registry:8080
      HEARTH_API_URL: http://gateway:8080
      HEARTH_TRUSTED_PROXIES: 172.16.0.0/12,192.168.0.0/16
      HEARTH_MASTER_KEYS: ZGVtby1tYXN0ZXIta2V5LW5vdC1hLXNlY3JldC4uLi4=
      HEARTH_JWT_PUBLIC_KEYS: |
        -----BEGIN PUBLIC KEY-----
        MFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAExuQYlm1rMe3bE3T/tWQFEqbcPG8F
        pWUY+Vjzhh6Tfq9zia2aoaok5PHUWqGuMpywmheO8pOj/Sjjv3DIF4qzBQ==
        -----END PUBLIC KEY-----
      HEARTH_SERVICE_KEY: 00030b8edcc48838b6da0ff6e16e3f643dca33935f43dbf421be34f997d6fd0b
    read_only: true
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true
    restart: unless-stopped
    stop_grace_period: 30s
    healthcheck:
      test:
        - CMD
        - node
        - -e
        - fetch('http://127.0.0.1:8080/readyz').then((r) => process.exit(+!r.ok))
      interval: 5s
      timeout: 10s
      retries: 30
    depends_on:
      migrate:
        condition: service_completed_successfully
  it-technology:
    image: hearth
    command:
      - serve
      - it-technology
    environment:
      HEARTH_MODE: development
      OTEL_EXPORTER_OTLP_ENDPOINT: ${OTEL_EXPORTER_OTLP_ENDPOINT:-}
      DATABASE_URL: postgres://hearth_it:not-a-secret@postgres:5432/hearth
      KAFKA_BROKERS: kafka:9092
      HEARTH_REGISTRY_URL: http://registry:8080
      HEARTH_API_URL: http://gateway:8080
      HEARTH_TRUSTED_PROXIES: 172.16.0.0/12,192.168.0.0/16
      HEARTH_MASTER_KEYS: ZGVtby1tYXN0ZXIta2V5LW5vdC1hLXNlY3JldC4uLi4=
      HEARTH_JWT_PUBLIC_KEYS: |
        -----BEGIN PUBLIC KEY-----
        MFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAExuQYlm1rMe3bE3T/tWQFEqbcPG8F
        pWUY+Vjzhh6Tfq9zia2aoaok5PHUWqGuMpywmheO8pOj/Sjjv3DIF4qzBQ==
        -----END PUBLIC KEY-----
      HEARTH_SERVICE_KEY: 27061ebd8500c6508a5822c10ed86d657a265d8d173477e47ddea9e7940644ef
    read_only: true
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true
    restart: unless-stopped
    stop_grace_period: 30s
    healthcheck:
      test:
        - CMD
        - node
        - -e
        - fetch('http://127.0.0.1:8080/readyz').then((r) => process.exit(+!r.ok))
      interval: 5s
      timeout: 10s
      retries: 30
    depends_on:
      migrate:
        condition: service_completed_successfully
  fm-facilities:
    image: hearth
    command:
      - serve
      - fm-facilities
    environment:
      HEARTH_MODE: development
      OTEL_EXPORTER_OTLP_ENDPOINT: ${OTEL_EXPORTER_OTLP_ENDPOINT:-}
      DATABASE_URL: postgres://hearth_fm:not-a-secret@postgres:5432/hearth
      KAFKA_BROKERS: kafka:9092
      HEARTH_REGISTRY_URL: http://registry:8080
      HEARTH_API_URL: http://gateway:8080
      HEARTH_TRUSTED_PROXIES: 172.16.0.0/12,192.168.0.0/16
      HEARTH_MASTER_KEYS: ZGVtby1tYXN0ZXIta2V5LW5vdC1hLXNlY3JldC4uLi4=
      HEARTH_JWT_PUBLIC_KEYS: |
        -----BEGIN PUBLIC KEY-----
        MFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAExuQYlm1rMe3bE3T/tWQFEqbcPG8F
        pWUY+Vjzhh6Tfq9zia2aoaok5PHUWqGuMpywmheO8pOj/Sjjv3DIF4qzBQ==
        -----END PUBLIC KEY-----
      HEARTH_SERVICE_KEY: 4dafd9d044f45f8aa06cd5df6b60551877f80f05e0727c5766348d1b3a8c403e
    read_only: true
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true
    restart: unless-stopped
    stop_grace_period: 30s
    healthcheck:
      test:
        - CMD
        - node
        - -e
        - fetch('http://127.0.0.1:8080/readyz').then((r) => process.exit(+!r.ok))
      interval: 5s
      timeout: 10s
      retries: 30
    depends_on:
      migrate:
        condition: service_completed_successfully
  lo-leadership:
    image: hearth
    command:
      - serve
      - lo-leadership
    environment:
      HEARTH_MODE: development
      OTEL_EXPORTER_OTLP_ENDPOINT: ${OTEL_EXPORTER_OTLP_ENDPOINT:-}
      DATABASE_URL: postgres://hearth_lo:not-a-secret@postgres:5432/hearth
      KAFKA_BROKERS: kafka:9092
      HEARTH_REGISTRY_URL: http://registry:8080
      HEARTH_API_URL: http://gateway:8080
      HEARTH_TRUSTED_PROXIES: 172.16.0.0/12,192.168.0.0/16
      HEARTH_MASTER_KEYS: ZGVtby1tYXN0ZXIta2V5LW5vdC1hLXNlY3JldC4uLi4=
      HEARTH_JWT_PUBLIC_KEYS: |
        -----BEGIN PUBLIC KEY-----
        MFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAExuQYlm1rMe3bE3T/tWQFEqbcPG8F
        pWUY+Vjzhh6Tfq9zia2aoaok5PHUWqGuMpywmheO8pOj/Sjjv3DIF4qzBQ==
        -----END PUBLIC KEY-----
      HEARTH_SERVICE_KEY: 224ab3b3ac3392e00110593002b8bc3d421b90d5fa961b02d8753dc1003885ee
    read_only: true
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true
    restart: unless-stopped
    stop_grace_period: 30s
    healthcheck:
      test:
        - CMD
        - node
        - -e
        - fetch('http://127.0.0.1:8080/readyz').then((r) => process.exit(+!r.ok))
      interval: 5s
      timeout: 10s
      retries: 30
    depends_on:
      migrate:
        condition: service_completed_successfully
  sync:
    image: hearth
    command:
      - serve
      - sync
    environment:
      HEARTH_MODE: development
      OTEL_EXPORTER_OTLP_ENDPOINT: ${OTEL_EXPORTER_OTLP_ENDPOINT:-}
      DATABASE_URL: postgres://hearth_sync:not-a-secret@postgres:5432/hearth
      KAFKA_BROKERS: kafka:9092
      HEARTH_REGISTRY_URL: http://registry:8080
      HEARTH_API_URL: http://gateway:8080
      HEARTH_TRUSTED_PROXIES: 172.16.0.0/12,192.168.0.0/16
      HEARTH_MASTER_KEYS: ZGVtby1tYXN0ZXIta2V5LW5vdC1hLXNlY3JldC4uLi4=
      HEARTH_JWT_PUBLIC_KEYS: |
        -----BEGIN PUBLIC KEY-----
        MFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAExuQYlm1rMe3bE3T/tWQFEqbcPG8F
        pWUY+Vjzhh6Tfq9zia2aoaok5PHUWqGuMpywmheO8pOj/Sjjv3DIF4qzBQ==
        -----END PUBLIC KEY-----
      HEARTH_SERVICE_KEY: 66a1d92697cd456cc0d79b27c2b4721dca8400dbeffa43c09c59182900d8b035
    read_only: true
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true
    restart: unless-stopped
    stop_grace_period: 30s
    healthcheck:
      test:
        - CMD
        - node
        - -e
        - fetch('http://127.0.0.1:8080/readyz').then((r) => process.exit(+!r.ok))
      interval: 5s
      timeout: 10s
      retries: 30
    depends_on:
      migrate:
        condition: service_completed_successfully
  gateway:
    image: hearth
    command:
      - serve
      - gateway
    environment:
      HEARTH_MODE: development
      OTEL_EXPORTER_OTLP_ENDPOINT: ${OTEL_EXPORTER_OTLP_ENDPOINT:-}
      HEARTH_UPSTREAMS: pf=http://pf-foundation:8080,fw=http://fw-workflow:8080,rh=http://rh-housing:8080,fa=http://fa-finance:8080,ce=http://ce-engagement:8080,cl=http://cl-clinical:8080,pm=http://pm-practice:8080,hr=http://hr-workforce:8080,gr=http://gr-governance:8080,it=http://it-technology:8080,fm=http://fm-facilities:8080,lo=http://lo-leadership:8080,sync=http://sync:8080
    read_only: true
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true
    restart: unless-stopped
    stop_grace_period: 30s
    healthcheck:
      test:
        - CMD
        - node
        - -e
        - fetch('http://127.0.0.1:8080/readyz').then((r) => process.exit(+!r.ok))
      interval: 5s
      timeout: 10s
      retries: 30
    depends_on:
      migrate:
        condition: service_completed_successfully
    ports:
      - 127.0.0.1:4400:8080
  registry:
    image: hearth
    command:
      - serve
      - registry
    environment:
      HEARTH_MODE: development
      OTEL_EXPORTER_OTLP_ENDPOINT: ${OTEL_EXPORTER_OTLP_ENDPOINT:-}
    read_only: true
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true
    restart: unless-stopped
    stop_grace_period: 30s
    healthcheck:
      test:
        - CMD
        - node
        - -e
        - fetch('http://127.0.0.1:8080/readyz').then((r) => process.exit(+!r.ok))
      interval: 5s
      timeout: 10s
      retries: 30
    depends_on:
      migrate:
        condition: service_completed_successfully
    ports:
      - 127.0.0.1:8081:8080
  jaeger:
    image: jaegertracing/all-in-one:1.62.0
    profiles:
      - telemetry
    ports:
      - 127.0.0.1:16686:16686
  prometheus:
    image: prom/prometheus:v3.5.0
    profiles:
      - telemetry
    ports:
      - 127.0.0.1:9090:9090
    volumes:
      - ./deploy/compose/prometheus.yaml:/etc/prometheus/prometheus.yml:ro
      - ./deploy/chart/files/alerts.yaml:/etc/prometheus/alerts.yaml:ro
  grafana:
    image: grafana/grafana:12.1.0
    profiles:
      - telemetry
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_ANALYTICS_REPORTING_ENABLED: "false"
    ports:
      - 127.0.0.1:3000:3000
    volumes:
      - ./deploy/compose/grafana:/etc/grafana/provisioning:ro
      - ./deploy/chart/files/dashboard.json:/etc/hearth/dashboard.json:ro
volumes:
  postgres: {}
  kafka: {}
  documents: {}
