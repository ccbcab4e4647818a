import { createPublicKey } from 'node:crypto';
import type { Service } from '@hearth/platform';
import { DEMO_MARK, demoSigningKey, roleName } from '@hearth/platform/runtime';
import pinned from '../stack/kafka/jars.json' with { type: 'json' };
import { brokerSettings, CLUSTER_ID } from '../stack/kafka/settings.ts';
import { featureSecrets, type Secrets } from '../stack/secrets.ts';
import { statelessBeside } from './topology.ts';

const demoSecrets = (): Secrets => ({
  master_keys: [Buffer.from(`demo-master-key-${DEMO_MARK}`.padEnd(32, '.')).toString('base64')],
  jwt_private_key: demoSigningKey().export({ type: 'pkcs8', format: 'pem' }).toString(),
  jwt_public_key: createPublicKey(demoSigningKey()).export({ type: 'spki', format: 'pem' }).toString(),
  operator_key: `hearth-demo-operator-key-${DEMO_MARK}`,
  service_key_seed: `hearth-demo-service-seed-${DEMO_MARK}`,
  database_password: DEMO_MARK,
  user_password: DEMO_MARK,
});

const healthcheck = (...test: string[]) => ({ test: ['CMD', ...test], interval: '5s', timeout: '10s', retries: 30 });
const after = (condition: string, names: readonly string[]) =>
  Object.fromEntries(names.map((name) => [name, { condition }]));
const databaseUrl = (role: string) => `postgres://${role}:${DEMO_MARK}@postgres:5432/hearth`;

const kafkaSettings = {
  ...brokerSettings('0.0.0.0', 9092, 9093),
  listeners: 'PLAINTEXT://:9092,HOST://:9094,CONTROLLER://127.0.0.1:9093',
  'advertised.listeners': 'PLAINTEXT://kafka:9092,HOST://127.0.0.1:9094',
  'listener.security.protocol.map': 'PLAINTEXT:PLAINTEXT,HOST:PLAINTEXT,CONTROLLER:PLAINTEXT',
  'log.dirs': '/var/lib/kafka/data',
};

const infrastructure = {
  postgres: {
    image: 'postgres:18',
    // The detail of a failed constraint quotes the row.
    command: ['-c', 'max_connections=500', '-c', 'log_error_verbosity=terse'],
    environment: { POSTGRES_DB: 'hearth', POSTGRES_PASSWORD: DEMO_MARK },
    volumes: ['postgres:/var/lib/postgresql'],
    // Over TCP, because the server that the image runs while it sets up listens on a socket alone.
    healthcheck: healthcheck('pg_isready', '-h', '127.0.0.1', '-U', 'postgres'),
  },
  kafka: {
    image: `apache/kafka:${pinned.version}`,
    environment: {
      CLUSTER_ID,
      ...Object.fromEntries(
        Object.entries(kafkaSettings).map(([name, value]) => [
          `KAFKA_${name.toUpperCase().replaceAll('.', '_')}`,
          String(value),
        ]),
      ),
    },
    ports: ['127.0.0.1:9094:9094'],
    volumes: ['kafka:/var/lib/kafka/data'],
    healthcheck: healthcheck('/opt/kafka/bin/kafka-cluster.sh', 'cluster-id', '--bootstrap-server', 'kafka:9092'),
  },
};

const telemetry = {
  jaeger: { image: 'jaegertracing/all-in-one:1.62.0', profiles: ['telemetry'], ports: ['127.0.0.1:16686:16686'] },
  prometheus: {
    image: 'prom/prometheus:v3.5.0',
    profiles: ['telemetry'],
    ports: ['127.0.0.1:9090:9090'],
    volumes: [
      './deploy/compose/prometheus.yaml:/etc/prometheus/prometheus.yml:ro',
      './deploy/chart/files/alerts.yaml:/etc/prometheus/alerts.yaml:ro',
    ],
  },
  grafana: {
    image: 'grafana/grafana:12.1.0',
    profiles: ['telemetry'],
    environment: { GF_AUTH_ANONYMOUS_ENABLED: 'true', GF_ANALYTICS_REPORTING_ENABLED: 'false' },
    ports: ['127.0.0.1:3000:3000'],
    volumes: [
      './deploy/compose/grafana:/etc/grafana/provisioning:ro',
      './deploy/chart/files/dashboard.json:/etc/hearth/dashboard.json:ro',
    ],
  },
};

const container = (command: readonly string[], environment: Record<string, string>) => ({
  image: 'hearth',
  command,
  environment: { HEARTH_MODE: 'development', ...environment },
  read_only: true,
  cap_drop: ['ALL'],
  security_opt: ['no-new-privileges:true'],
});

const server = (name: string, probe: string, environment: Record<string, string>) => ({
  ...container(['serve', name], { OTEL_EXPORTER_OTLP_ENDPOINT: '${OTEL_EXPORTER_OTLP_ENDPOINT:-}', ...environment }),
  restart: 'unless-stopped',
  stop_grace_period: '30s',
  healthcheck: healthcheck('node', '-e', `fetch('http://127.0.0.1:8080${probe}').then((r) => process.exit(+!r.ok))`),
  depends_on: after('service_completed_successfully', ['migrate']),
});

const withDocuments = ({ settings }: Service, spec: ReturnType<typeof server>) =>
  settings.some(({ name }) => name === 'HEARTH_DOCUMENTS_URL')
    ? {
        ...spec,
        environment: { ...spec.environment, HEARTH_DOCUMENTS_URL: 'file:///documents' },
        volumes: ['documents:/documents'],
      }
    : spec;

export function composeFile(cores: readonly Service[]) {
  const secrets = demoSecrets();
  const KAFKA_BROKERS = 'kafka:9092';
  const passwords = cores.map(({ core }) => [`HEARTH_${core.toUpperCase()}_DATABASE_PASSWORD`, DEMO_MARK]);
  const core = (service: Service) =>
    server(service.name, '/readyz', {
      DATABASE_URL: databaseUrl(roleName('hearth', service.core)),
      KAFKA_BROKERS,
      HEARTH_REGISTRY_URL: 'http://registry:8080',
      HEARTH_API_URL: 'http://gateway:8080',
      HEARTH_TRUSTED_PROXIES: '172.16.0.0/12,192.168.0.0/16',
      HEARTH_MASTER_KEYS: secrets.master_keys.join(),
      HEARTH_JWT_PUBLIC_KEYS: secrets.jwt_public_key,
      ...featureSecrets(service, secrets),
    });
  const HEARTH_UPSTREAMS = cores.map(({ core, name }) => `${core}=http://${name}:8080`).join();
  return {
    services: {
      ...infrastructure,
      migrate: {
        build: '.',
        ...container(['migrate'], {
          DATABASE_URL: databaseUrl('postgres'),
          KAFKA_BROKERS,
          KAFKA_PARTITIONS: '3',
          ...Object.fromEntries(passwords),
        }),
        depends_on: after('service_healthy', Object.keys(infrastructure)),
      },
      ...Object.fromEntries(cores.map((service) => [service.name, withDocuments(service, core(service))])),
      ...Object.fromEntries(statelessBeside(cores).map((name) => [name, server(name, '/readyz', {})])),
      registry: { ...server('registry', '/readyz', {}), ports: ['127.0.0.1:8081:8080'] },
      gateway: { ...server('gateway', '/readyz', { HEARTH_UPSTREAMS }), ports: ['127.0.0.1:4400:8080'] },
      ...telemetry,
    },
    volumes: { postgres: {}, kafka: {}, documents: {} },
  };
}

export const prometheusFile = (names: readonly string[]) => ({
  global: { scrape_interval: '15s', evaluation_interval: '15s' },
  rule_files: ['alerts.yaml'],
  scrape_configs: [
    {
      job_name: 'hearth',
      static_configs: names.map((name) => ({ targets: [`${name}:8080`], labels: { hearth_service: name } })),
    },
  ],
});
