import { topics } from '@hearth/contracts';
import { startGateway } from '@hearth/gateway';
import { eventually, newTenant, TestClock } from '@hearth/platform/testing';
import { loadServices } from '@hearth/tools';
import { expect, onTestFinished, test } from 'vitest';
import { Rig } from '../support/rig.ts';
import { startPlanningCenter } from './vendor.ts';

test('a schedule begins with a reconciliation, goes on with deltas, and renews a token before it expires', async () => {
  const clock = new TestClock('2026-03-02T12:00:00Z');
  const rig = await Rig.create(topics);
  onTestFinished(() => rig.stop());
  await using vendor = await startPlanningCenter();
  const running = [];
  for (const service of await loadServices(['pf-foundation', 'sync']))
    running.push(await rig.start(service, { clock }, { HEARTH_OUTBOUND_ALLOW: '127.0.0.1' }));
  const { url } = rig.own(
    await startGateway({
      PORT: '0',
      LOG_LEVEL: 'silent',
      HEARTH_UPSTREAMS: `pf=${running[0].url},sync=${running[1].url}`,
    }),
  );
  const { admin } = await newTenant({ stack: { url, operator_key: rig.secrets.operator_key } });
  const credentials = {
    type: 'oauth',
    client_id: 'client',
    client_secret: 'client-secret',
    refresh_token: 'refresh-0',
  };
  await admin.post('/sync/connections', {
    name: 'Church',
    adapter: 'planning_center',
    base_url: vendor.url,
    credentials,
    sync_every_minutes: 180,
  });

  // An entity that waits for the token looks again a second later, so time must go on passing.
  const runsFrom = (time, modes) => {
    let seconds = 0;
    return eventually(async () => {
      await clock.advanceTo(new Date(Date.parse(time) + 1000 * seconds++).toISOString(), running[1]);
      const { runs } = await admin.get('/sync/runs?status=completed');
      expect(runs.map(({ mode }) => mode).reverse()).toEqual(modes);
    });
  };
  await runsFrom('2026-03-02T15:00:00Z', ['reconciliation']);
  await runsFrom('2026-03-02T18:30:00Z', ['reconciliation', 'delta']);
  await runsFrom('2026-03-03T16:00:00Z', ['reconciliation', 'delta', 'reconciliation']);

  const people = vendor.requests
    .filter(({ path }) => path.endsWith('/people'))
    .map(({ query }) => query.get('where[updated_at][gte]'));
  expect([people, vendor.oauth.refreshes, vendor.requests.filter(({ status }) => status !== 200)]).toEqual([
    [null, expect.stringMatching(/^2026-03-02T14:5\d:\d\dZ$/), null],
    3,
    [],
  ]);
});
