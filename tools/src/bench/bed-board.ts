import { topics } from '@hearth/contracts';
import { startGateway } from '@hearth/gateway';
import { type MemberClient, pause, signInAsOperator, startService } from '@hearth/platform/runtime';
import { loadServices } from '../services.ts';
import { organizationNamed, signInLocally } from '../stack/accounts.ts';
import { environmentOf, installSchema, installTopics } from '../stack/install.ts';
import { Bench, type Servers } from './bench.ts';
import { type Figures, millisecondsOf, percentile, times, until, verify } from './measuring.ts';
import { admit, preparePlaces } from './stays.ts';

const RESIDENCES = 40;
const BEDS_EACH = 50;
const OCCUPIED_EACH = 45;
const WARM_UP = 5;

interface Board {
  readonly residences: readonly { readonly beds: readonly { readonly resident_name?: string }[] }[];
}

async function fillResidence(api: MemberClient): Promise<void> {
  const places = await preparePlaces(api, BEDS_EACH);
  await Promise.all(places.slice(0, OCCUPIED_EACH).map((place) => admit(api, place, '2025-01-06')));
}

/** The whole board in one answer, with nine beds in ten taken, read through the gateway by one client. */
export async function bedBoard(servers: Servers): Promise<Figures> {
  await using bench = await Bench.open(servers);
  const { secrets } = servers.directory;
  await installTopics(bench.kafka, topics);
  const upstreams: string[] = [];
  for (const service of await loadServices(['pf-foundation', 'rh-housing'])) {
    const environment = environmentOf(service, await installSchema(bench.url, service, secrets), bench.kafka, secrets);
    const { url } = bench.own(await startService(service, { ...environment, LOG_LEVEL: 'silent' }));
    upstreams.push(`${service.core}=${url}`);
  }
  const { url } = bench.own(await startGateway({ PORT: '0', LOG_LEVEL: 'silent', HEARTH_UPSTREAMS: upstreams.join() }));
  const api = await signInLocally(url, secrets, organizationNamed('board'), 'org_admin');
  const operator = await signInAsOperator(url, secrets.operator_key, 'benchmark');
  await operator.call('PUT', `/pf/organizations/${api.organizationId}/rate-limits`, {
    requests_per_minute: 10_000_000,
  });
  await until('housing knows the new limits', async () => {
    const { headers } = await api.request('GET', '/rh/beds');
    return headers.get('x-ratelimit-limit') === '10000000';
  });

  const houses = bench.scaled(RESIDENCES);
  await Promise.all(
    times(4, async (lane) => {
      for (let house = lane; house < houses; house += 4) await fillResidence(api);
    }),
  );
  await until(
    'housing has relayed its events',
    async () => (await bench.sql('select from rh.outbox limit 1')).length === 0,
  );
  // The services share this process, so the audit log's backlog would be timed too.
  const audited = async () => (await bench.sql('select count(*) from pf.events'))[0]?.count;
  await until('foundation has caught up', async () => {
    const before = await audited();
    await pause(2000);
    return before === (await audited());
  });
  await bench.sql('vacuum analyze');

  const path = '/rh/bed-board?page_size=100';
  const beds = (await api.get<Board>(path)).residences.flatMap((each) => each.beds);
  const named = beds.filter(({ resident_name }) => resident_name).length;
  verify('Beds and names on the board', [beds.length, named], [houses * BEDS_EACH, houses * OCCUPIED_EACH]);
  const samples: number[] = [];
  for (let trial = 0; trial < WARM_UP + bench.scaled(100); trial++)
    samples.push(await millisecondsOf(() => api.get(path)));
  const timed = samples.slice(WARM_UP);
  return {
    bed_board_beds: beds.length,
    bed_board_p50_ms: percentile(timed, 0.5),
    bed_board_p95_ms: percentile(timed, 0.95),
  };
}
