import { catalogue, encodeBody, frame, frozenSchemas, paymentReceived, topics } from '@hearth/contracts';
import {
  ApiClient,
  newId,
  type OutgoingMessage,
  Producer,
  signIn,
  signInAsOperator,
  startService,
} from '@hearth/platform/runtime';
import { loadService } from '../services.ts';
import { environmentOf, installSchema, installTopics } from '../stack/install.ts';
import { Bench, type Servers } from './bench.ts';
import { type Figures, inTurn, millisecondsOf, times, until, verify } from './measuring.ts';

const IN_FLIGHT = 64;

/** A condition, an expression and a branch: all of the engine, and no other service's time. */
const threeSteps = {
  name: 'Three steps',
  trigger: { type: 'event', event: 'payment_received' },
  steps: [
    {
      type: 'condition',
      id: 'cash',
      condition: { field: 'trigger.payment_method', operator: 'equals', value: 'cash' },
    },
    { type: 'set', id: 'work', variables: [{ name: 'half', expression: 'trigger.payment_amount / 2' }] },
    {
      type: 'branch',
      id: 'size',
      cases: [{ name: 'five', condition: { field: 'vars.half', operator: 'equals', value: 5 } }],
    },
  ],
  activate: true,
};

async function payments(organization_id: string, count: number): Promise<OutgoingMessage[]> {
  const { name: event, version: event_version, publisher, topic } = paymentReceived;
  const schemaId = await frozenSchemas().idOf(event, event_version);
  return times(count, () => {
    const [event_id, id] = [newId(), newId()];
    const payload = {
      episode_id: id,
      payment_id: event_id,
      payment_amount: 1000,
      payment_method: 'cash',
      payment_date: '2026-03-10',
      new_balance: 0,
      payment_status: 'current',
    };
    const metadata = {
      organization_id,
      timestamp: new Date().toISOString(),
      correlation_id: event_id,
      stream_id: id,
      stream_version: 1,
    };
    const body = encodeBody(paymentReceived, {
      event_id,
      event,
      event_version,
      publisher,
      subscriber: [],
      payload,
      metadata,
    });
    return { topic, key: id, value: frame(schemaId, body), headers: { event_id, event, organization_id } };
  });
}

/** fw-workflow alone, in this process, from events on the topic to what it has committed. */
export async function workflows(servers: Servers): Promise<Figures> {
  await using bench = await Bench.open(servers);
  const { secrets } = servers.directory;
  await installTopics(bench.kafka, topics);
  async function start(name: 'pf-foundation' | 'fw-workflow') {
    const service = await loadService(name);
    const environment = environmentOf(service, await installSchema(bench.url, service, secrets), bench.kafka, secrets);
    return bench.own(await startService(service, { ...environment, LOG_LEVEL: 'silent' }));
  }
  const [foundation, workflow] = [await start('pf-foundation'), await start('fw-workflow')];
  const operator = await signInAsOperator(foundation.url, secrets.operator_key, 'benchmark');

  async function newTenant(slug: string) {
    const administrator = { email: 'admin@bench.example', password: secrets.user_password, name: 'Admin' };
    const { organization_id: id } = await operator.post<{ organization_id: string }>('/pf/organizations', {
      slug,
      name: slug,
      time_zone: 'UTC',
      administrator,
    });
    await operator.call('PUT', `/pf/organizations/${id}/rate-limits`, { requests_per_minute: 10_000_000 });
    const { token } = await signIn(foundation.url, {
      organization: slug,
      email: administrator.email,
      password: administrator.password,
    });
    const api = new ApiClient(workflow.url, token);
    await until(
      'the limit is lifted',
      async () => (await api.request('GET', '/fw/rules')).headers.get('x-ratelimit-limit') === '10000000',
    );
    return { id, api };
  }
  const [busy, few, many] = await Promise.all([newTenant('busy'), newTenant('few'), newTenant('many')]);
  // It reads every event too, and would be measured with the rest.
  await foundation.stop();

  await busy.api.post('/fw/workflows', threeSteps);
  const others = catalogue.filter(
    ({ name, publisher }) => name !== paymentReceived.name && publisher !== 'pf' && publisher !== 'fw',
  );
  async function addRules(api: ApiClient, count: number): Promise<void> {
    const events = times(count, (index) => others[index % others.length]?.name);
    const rule = { name: 'Idle', action: { type: 'notify', roles: ['staff'], message: 'Idle' } };
    await Promise.all(
      times(IN_FLIGHT, async () => {
        for (let event = events.pop(); event; event = events.pop()) await api.post('/fw/rules', { ...rule, event });
      }),
    );
  }
  servers.progress('  saving rules');
  await Promise.all([addRules(few.api, 10), addRules(many.api, bench.scaled(10_000))]);

  const producer = new Producer(bench.cluster);
  bench.own({ stop: () => producer.close() });
  const countOf = async (from: string, ...values: unknown[]) =>
    (await bench.sql<{ count: number }>(`select count(*)::int from ${from}`, values))[0]?.count;
  async function perSecond(organizationId: string, count: number): Promise<number> {
    const messages = await payments(organizationId, count);
    const handled = () => countOf(`fw.inbox where consumer = 'rules' and organization_id = $1`, organizationId);
    const expected = ((await handled()) ?? 0) + count;
    const ms = await millisecondsOf(async () => {
      await producer.send(messages);
      await until('every event is handled', async () => (await handled()) === expected);
    });
    return (1000 * count) / ms;
  }

  let sent = 0;
  const { executions, withFew, withMany } = await inTurn({
    executions: () => ((sent += bench.scaled(1000)), perSecond(busy.id, bench.scaled(1000))),
    withFew: () => perSecond(few.id, bench.scaled(4000)),
    withMany: () => perSecond(many.id, bench.scaled(4000)),
  });
  verify(
    'Executions, those that completed, and those that reached the last case',
    [
      await countOf('fw.executions'),
      await countOf(`fw.executions where status = 'completed'`),
      await countOf(`fw.events where data->>'outcome' = 'five'`),
    ],
    [sent, sent, sent],
  );
  return {
    executions_per_second: executions,
    unmatched_events_per_second: withMany,
    unmatched_event_ratio: withFew / withMany,
  };
}
