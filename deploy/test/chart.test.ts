import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { topics } from '@hearth/contracts';
import { expect, onTestFinished, test } from 'vitest';
import { declaredPages } from '../../test/console/declared.ts';
import { scratchFolder } from '../../test/support/cli.ts';
import { example, render, set } from './support/chart.ts';
import { repository, run } from './support/programs.ts';
import { checkStrictly } from './support/strict.ts';

const managed = await render(...example('managed'));
const strimzi = await render(...example('strimzi-cloudnativepg'));

const all = (manifests, kind) => manifests.filter((each) => each.kind === kind);
const one = (manifests, kind, name) => all(manifests, kind).find(({ metadata }) => metadata.name === `hearth-${name}`);
const containerOf = (name) => one(managed, 'Deployment', name).spec.template.spec.containers[0];

test('every manifest has only fields that its API knows', async () => {
  const bare = await render(
    ...example('managed'),
    ...set({ 'defaults.autoscaling.enabled': false, 'image.pullSecrets': ['pull'], 'postgres.ca.secret': '' }),
  );
  expect(one(bare, 'Deployment', 'fa-finance').spec.replicas).toBe(3);
  expect(all(bare, 'HorizontalPodAutoscaler')).toEqual([]);
  await checkStrictly([...managed, ...strimzi, ...bare]);
  await run('helm', ['lint', '--strict', 'deploy/chart', ...example('managed')]);
});

test('which a misspelled field does not get past', async () => {
  const text = JSON.stringify(one(managed, 'Deployment', 'gateway')).replace(
    'readOnlyRootFilesystem',
    'readonlyRootFilesystem',
  );
  await expect(checkStrictly([JSON.parse(text)])).rejects.toThrow('readonlyRootFilesystem');
});

test.each([
  [{ 'kafka.broker': ['a:1'] }, "'broker' not allowed"],
  [{ 'postgres.host': '' }, '/postgres/host'],
  [{ 'services.housing.replicas': 3 }, 'There is no service named housing'],
  [{ 'services.gateway.replicas': 7 }, 'more replicas than'],
  [{ 'keda.enabled': true }, 'keda.prometheusUrl is needed'],
])('the values %j are refused', (values, message) =>
  expect(render(...example('managed'), ...set(values))).rejects.toThrow(message),
);

test('every pod is restricted, and under a network policy with no rule that is open to all', () => {
  for (const { metadata, spec } of [...all(managed, 'Deployment'), ...all(managed, 'Job')]) {
    expect(spec.template.spec).toMatchObject({
      automountServiceAccountToken: false,
      securityContext: { runAsNonRoot: true, seccompProfile: { type: 'RuntimeDefault' } },
      containers: [
        {
          securityContext: {
            allowPrivilegeEscalation: false,
            readOnlyRootFilesystem: true,
            capabilities: { drop: ['ALL'] },
          },
        },
      ],
    });
    const policy = all(managed, 'NetworkPolicy').find((each) => each.metadata.name === metadata.name).spec;
    expect(policy.podSelector.matchLabels).toEqual(spec.template.metadata.labels);
    expect((policy.ingress ?? []).filter(({ from }) => !from?.length)).toEqual([]);
  }
});

test('a Service and a disruption budget select the pods of their own Deployment', () => {
  for (const { metadata, spec } of all(managed, 'Deployment')) {
    const name = metadata.labels['app.kubernetes.io/component'];
    expect(one(managed, 'Service', name).spec.selector).toEqual(spec.template.metadata.labels);
    expect(one(managed, 'PodDisruptionBudget', name).spec.selector.matchLabels).toEqual(spec.template.metadata.labels);
  }
});

test("a core gets its own secrets and the tokens' public keys, and the gateway none", () => {
  const secretsOf = (name) =>
    containerOf(name).env.flatMap(({ valueFrom }) =>
      valueFrom ? [Object.values(valueFrom.secretKeyRef).join(' ')] : [],
    );
  expect(secretsOf('gateway')).toEqual([]);
  expect(secretsOf('rh-housing')).toEqual([
    'hearth-pf-foundation-keys HEARTH_JWT_PUBLIC_KEYS',
    'hearth-rh-housing-keys HEARTH_MASTER_KEYS',
    'hearth-rh-housing-keys HEARTH_SERVICE_KEY',
    'hearth-rh-housing-keys KAFKA_SASL_PASSWORD',
    'hearth-rh-housing-keys PGPASSWORD',
  ]);
});

test('a further setting can come from a Secret', async () => {
  const manifests = await render(...example('managed'), ...set({ 'services.gateway.env.EXTRA': ['mine', 'key'] }));
  expect(one(manifests, 'Deployment', 'gateway').spec.template.spec.containers[0].env).toContainEqual({
    name: 'EXTRA',
    valueFrom: { secretKeyRef: { name: 'mine', key: 'key' } },
  });
});

test('the gateway stays ready while a service is down, and its metrics stay inside', () => {
  expect(['gateway', 'rh-housing'].map((name) => containerOf(name).readinessProbe.httpGet.path)).toEqual([
    '/healthz',
    '/readyz',
  ]);
  const { paths } = one(managed, 'Ingress', 'gateway').spec.rules[0].http;
  expect(paths.filter(({ path, pathType }) => pathType !== 'Exact' && '/metrics'.startsWith(path))).toEqual([]);
});

test('the Ingress leads to every page of the console', () => {
  const open = one(managed, 'Ingress', 'gateway').spec.rules[0].http.paths.map(({ path }) => path);
  const needed = ['/', '/assets', ...declaredPages.map(({ path }) => `/${path.split('/')[1]}`)];
  expect(needed.filter((path) => !open.includes(path))).toEqual([]);
});

test('Strimzi is told of every topic, and of what each service may do', () => {
  const declared = all(strimzi, 'KafkaTopic').map(({ spec }) => spec);
  expect(declared.map(({ topicName }) => topicName).sort()).toEqual([...topics].sort());
  expect(declared.find(({ topicName }) => topicName === 'org_data_changes').config['retention.ms']).toBe('-1');
  const acls = one(strimzi, 'KafkaUser', 'rh-housing').spec.authorization.acls.map(
    ({ resource, operations }) => `${resource.patternType} ${resource.name} ${operations}`,
  );
  expect(acls).toContain('literal org_data_changes Describe,Read');
  expect(acls).toContain('prefix hearth.rh. Describe,Read');
  expect(acls).toContainEqual(expect.stringMatching(/^literal rh_events .*Write/));
});

test('each alert links to a heading of the runbook', () => {
  const runbook = readFileSync(join(repository, 'docs/runbook.md'), 'utf8');
  const links = [...runbook.matchAll(/^#+ (.*)/gm)].map(
    ([, heading]) => `https://docs.example.com/hearth/runbook#${heading.toLowerCase().replaceAll(' ', '-')}`,
  );
  for (const { annotations } of one(strimzi, 'PrometheusRule', 'alerts').spec.groups[0].rules)
    expect(links).toContain(annotations.runbook_url);
});

test("Prometheus fires the rendered alerts when it should, and accepts the dashboard's and the autoscaler's queries", async () => {
  const folder = scratchFolder();
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const { panels } = JSON.parse(one(strimzi, 'ConfigMap', 'dashboard').data['hearth.json']);
  const queries = [
    ...panels.flatMap(({ targets }) => targets.map(({ expr }) => expr.replaceAll('$__rate_interval', '5m'))),
    one(strimzi, 'ScaledObject', 'rh-housing').spec.triggers[1].metadata.query,
  ];
  const rules = queries.map((expr, index) => ({ record: `query${index}`, expr }));
  writeFileSync(join(folder, 'queries.json'), JSON.stringify({ groups: [{ name: 'queries', rules }] }));
  writeFileSync(join(folder, 'alerts.json'), JSON.stringify(one(strimzi, 'PrometheusRule', 'alerts').spec));
  writeFileSync(join(folder, 'cases.yaml'), readFileSync(join(import.meta.dirname, 'alert-cases.yaml')));
  expect(await run('promtool', ['check', 'rules', 'queries.json'], folder)).toContain(`${queries.length} rules found`);
  expect(await run('promtool', ['test', 'rules', 'cases.yaml'], folder)).toContain('SUCCESS');
});
