import { rmSync } from 'node:fs';
import { newId, Producer } from '@hearth/platform/runtime';
import { newTenant } from '@hearth/platform/testing';
import { queryOnce } from '@hearth/tools';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { hearthUp, scratchFolder } from '../support/cli.ts';
import { admitSomeone, monthly } from '../support/housing.ts';
import { clusterAt, newPlace } from '../support/rig.ts';
import { hasBrowser, launchBrowser } from './browser.ts';
import { Visitor } from './visitor.ts';

// On a stack of its own, as it pauses a consumer, sends garbage and spoils a view.
describe.skipIf(!hasBrowser)('an operator', () => {
  let place, stack, browser, visitor: Visitor, tenant, stay;
  const patiently = { timeout: 30_000 };
  const row = (text: string) => visitor.page.getByRole('row').filter({ hasText: text }).first();
  const cellsOf = (text: string) => expect.poll(() => row(text).locator('td').allTextContents(), patiently);

  beforeAll(async () => {
    place = await newPlace();
    [stack, browser] = await Promise.all([hearthUp(scratchFolder(), [], place), launchBrowser()]);
    tenant = await newTenant({ stack });
    stay = await admitSomeone(tenant.admin, monthly(300, new Date().toISOString().slice(0, 10)));
    visitor = await Visitor.open(browser, 'desktop', stack);
    await visitor.signInAsOperator();
  });

  afterAll(async () => {
    await Promise.all([browser?.close(), stack.stop()]);
    rmSync(stack.dir, { recursive: true });
  });

  const pay = () =>
    tenant.admin.post('/fa/payments', {
      episode_id: stay.episode_id,
      amount: 10,
      method: 'cash',
      payment_date: '2026-01-02',
    });

  test("sees a topic's rate and a paused consumer's lag on the map", async () => {
    await visitor.page.getByRole('switch', { name: 'Show all' }).click();
    await row('pf/audit').getByRole('button', { name: 'Pause' }).click();
    await visitor.confirm('Pause');
    await cellsOf('pf/audit').toContain('Paused');
    const edge = await visitor.page.locator('.react-flow__edge').first().elementHandle();
    // A replica takes a moment to stop, so payments go on until one is left unread.
    await expect
      .poll(() => pay().then(() => row('pf/audit').locator('td').nth(2).textContent()), {
        ...patiently,
        interval: 1000,
      })
      .not.toBe('0');
    const rate = visitor.page.locator('.topic', { hasText: 'fa_events' });
    await expect
      .poll(() => pay().then(() => rate.textContent()), { ...patiently, interval: 1000 })
      .toMatch(/^fa_events(?!0\/s)[\d.]+\/s$/);
    await row('pf/audit').getByRole('button', { name: 'Resume' }).click();
    await visitor.confirm('Resume');
    await cellsOf('pf/audit').toEqual(['pf/audit', 'Running', '0', '0', '0', '0', '0', 'Pause']);
    expect(await edge.evaluate(({ isConnected }) => isConnected), 'an edge outlasts new figures').toBe(true);
  });

  test('watches events arrive, finds one, and sees what it caused in other services', async () => {
    await visitor.go('/ops/events');
    await visitor.page.getByRole('switch', { name: 'Live' }).click();
    await tenant.admin.post('/pf/sites', { name: 'North', time_zone: 'UTC' });
    await visitor.see('pf_site_created');

    await visitor.choose('Event', 'rh_resident_admitted');
    await visitor.see('Matches, oldest first');
    await visitor.page.getByRole('link', { name: 'rh_resident_admitted' }).click();
    await visitor.see(`"episode_id": "${stay.episode_id}"`);
    const effects = visitor.page.locator('.causes [aria-current] + ul a');
    await expect
      .poll(() => effects.allTextContents())
      .toContainEqual(expect.stringMatching(/^fajournal_entry_posted\+[\d,]+ ms$/));
  });

  test('previews a replay and a rebuild before running them', async () => {
    await visitor.go('/ops/tasks');
    await visitor.press('Replay');
    await visitor.choose('Service', 'fa-finance');
    await visitor.choose('Consumer', 'rent');
    await visitor.choose('Events', 'rh_resident_admitted');
    await visitor.dialog.getByText('Only these events').click();
    await visitor.press('Preview');
    await expect.poll(() => visitor.dialog.locator('.figure').allTextContents(), patiently).toEqual(['1', '1', '0']);
    await visitor.confirm('Replay');
    await cellsOf('fa replay of rent').toEqual(expect.arrayContaining(['fa replay of rent', 'Done']));

    await queryOnce(place.DATABASE_URL, "update rh.residences set name = 'Spoiled'");
    await visitor.press('Rebuild views');
    await visitor.choose('Service', 'rh-housing');
    await visitor.press('Preview');
    await expect.poll(() => visitor.dialog.locator('.figure').last().textContent(), patiently).toBe('1');
    const name = async () => (await tenant.admin.get(`/rh/residences/${stay.residence_id}`)).name;
    expect(await name()).toBe('Spoiled');
    await visitor.confirm('Rebuild views');
    await expect.poll(name, patiently).toBe('Alder House');
  });

  test('inspects a dead letter, retries it and discards it', async () => {
    const producer = new Producer(clusterAt(place));
    const headers = { event: 'payment_received', organization_id: tenant.id };
    await producer.send([{ topic: 'fa_events', key: newId(), value: Buffer.from('not Avro'), headers }]);
    await producer.close();
    await visitor.go('/ops/dead-letters');
    const panel = visitor.page.locator('section', { hasText: 'pf/audit' });
    const act = (name: string) => panel.getByRole('button', { name, exact: true }).click();

    await act('Inspect');
    await visitor.see(Buffer.from('not Avro').toString('base64'));
    await visitor.confirm('Close');
    expect(await visitor.violations()).toEqual([]);
    await act('Retry');
    await visitor.see('1 dead letter will be tried again');
    await visitor.confirm('Retry');
    await act('Discard');
    await visitor.fill({ Reason: 'Not an event' });
    await visitor.confirm('Discard');
    await panel.waitFor({ state: 'detached' });
    const { actions } = await tenant.operator.get('/pf/ops/actions');
    expect(
      actions
        .filter(({ route }) => /dead-letter-(retries|discards)/.test(route))
        .map(({ operator, input }) => [operator, input.reason]),
    ).toEqual([
      ['Browser test', 'Not an event'],
      ['Browser test', undefined],
    ]);
    expect(visitor.faults).toEqual([]);
  });
});
