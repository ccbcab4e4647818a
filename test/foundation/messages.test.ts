import { serviceKeyOf } from '@hearth/platform';
import { ApiClient } from '@hearth/platform/runtime';
import { eventually, newTenant, sharedStack } from '@hearth/platform/testing';
import { StackDirectory } from '@hearth/tools';
import { Webhook } from 'standardwebhooks';
import { expect, onTestFinished, test } from 'vitest';
import { admitSomeone, monthly } from '../support/housing.ts';
import { sentMail } from '../support/mail.ts';
import { outcomeOf } from '../support/outcomes.ts';
import { startReceiver } from '../support/receiver.ts';

const terms = monthly(100, '2025-01-01');

async function receiver(answer) {
  const started = await startReceiver(answer);
  onTestFinished(started.stop);
  return started;
}

function signInAsService({ visitor, id }, service, more) {
  const key = serviceKeyOf(new StackDirectory(sharedStack().dir).secrets.service_key_seed, service);
  return visitor
    .post('/pf/service-sessions', { service, key, organization: id, ...more })
    .then(({ access_token }) => new ApiClient(visitor.origin, access_token));
}

test('those whom a core has declared are told as it happens, each as they prefer, and a mail says nothing personal', async () => {
  const tenant = await newTenant();
  const [manager, byMail, bystander] = await Promise.all(
    ['house_manager', 'house_manager', 'staff'].map((role) => tenant.as(role)),
  );
  await byMail.call('PUT', '/pf/me/notification-preferences/rh_resident_admitted', { inbox: false, email: true });
  const known = { 'if-none-match': (await manager.request('GET', '/pf/notifications')).headers.get('etag') };
  expect((await manager.request('GET', '/pf/notifications', undefined, known)).status).toBe(304);
  const waiting = manager.call('GET', '/pf/notifications', undefined, { ...known, prefer: 'wait=25' });
  const { episode_id, resident_profile_id } = await admitSomeone(tenant.admin, terms);
  const { notifications, unread_count } = await waiting;
  expect([unread_count, notifications]).toEqual([
    1,
    [
      {
        notification_id: expect.any(String),
        topic: 'rh_resident_admitted',
        title: 'A resident was admitted',
        link: `/rh/episodes/${episode_id}`,
        priority: 'normal',
        created_at: expect.any(String),
      },
    ],
  ]);
  const read = `/pf/notifications/${notifications[0].notification_id}/read`;
  expect([await outcomeOf(bystander.post(read)), await outcomeOf(manager.post(read))]).toEqual([
    'NOTIFICATION_NOT_FOUND',
    'done',
  ]);
  const counts = await Promise.all([manager, byMail, bystander].map((api) => api.get('/pf/notifications')));
  expect(counts.map((each) => [each.total_count, each.unread_count])).toEqual([
    [1, 0],
    [0, 0],
    [0, 0],
  ]);

  const { email } = await byMail.get('/pf/me');
  await eventually(async () =>
    expect((await sentMail(email)).map(({ subject }) => subject)).toEqual(['A resident was admitted']),
  );
  expect(JSON.stringify(await sentMail(email))).not.toMatch(
    new RegExp(`Testerly|${episode_id}|${resident_profile_id}`),
  );
});

test("a service's text stays text and stays in the inbox, goes with the person it is about, and skips a suppressed address", async () => {
  const tenant = await newTenant();
  const { admin } = tenant;
  const [fw, ce, staff] = await Promise.all([
    signInAsService(tenant, 'fw'),
    signInAsService(tenant, 'ce'),
    tenant.as('staff'),
  ]);
  const { email } = await staff.get('/pf/me');
  const person = crypto.randomUUID();
  const send = () =>
    fw.post(
      '/pf/service/notifications',
      { title: 'Call Quillon', priority: 'high', roles: ['staff'], user_ids: [staff.userId], about_ids: [person] },
      { 'idempotency-key': 'one' },
    );
  expect([await send(), await send()]).toEqual(Array(2).fill({ recipient_count: 1 }));
  const titles = async () => (await staff.get('/pf/notifications')).notifications.map(({ title }) => title);
  expect(await titles()).toEqual(['Call Quillon']);

  const blocked = `blocked-${email}`;
  await ce.call('PUT', '/pf/service/suppressions', { address: blocked.toUpperCase(), is_suppressed: true });
  for (const to of [blocked, email])
    await fw.post('/pf/service/mails', { to, subject: 'Hello', text: '<img src=x> & "more"' });
  await eventually(async () =>
    expect((await sentMail(email)).map(({ subject }) => subject).sort()).toEqual([
      'A workflow has a message for you',
      'Hello',
    ]),
  );
  const mails = await sentMail(email);
  expect(mails.find(({ subject }) => subject === 'Hello').html).toContain(
    '<p>&lt;img src=x&gt; &amp; &quot;more&quot;</p>',
  );
  expect(JSON.stringify(mails)).not.toContain('Quillon');

  await tenant.operator.call('PUT', `/pf/organizations/${tenant.id}/erasures/${person}`, { reason: 'Asked' });
  await eventually(async () => expect(await titles()).toEqual([undefined]));
  expect(await sentMail(blocked)).toEqual([]);
  const asStaff = await signInAsService(tenant, 'fw', { on_behalf_of: staff.userId });
  const refused = [
    fw.call('PUT', '/pf/service/suppressions', { address: email, is_suppressed: true }),
    fw.get('/pf/users'),
    signInAsService(tenant, 'ce', { on_behalf_of: admin.userId }),
    signInAsService(tenant, 'fw', { key: 'wrong' }),
    asStaff.get('/pf/users'),
  ];
  expect(await Promise.all(refused.map(outcomeOf))).toEqual([
    'ACCESS_DENIED',
    'ACCESS_DENIED',
    'ACCESS_DENIED',
    'INVALID_CREDENTIALS',
    'ACCESS_DENIED',
  ]);
});

test('a webhook is signed, waits for an earlier event of its key but not of another, and can be sent again', async () => {
  const [{ admin }, other] = await Promise.all([newTenant(), newTenant()]);
  const [first, second] = await Promise.all([admitSomeone(admin, terms), admitSomeone(admin, terms)]);
  const amountOf = ({ body }) => JSON.parse(body).data.payload.payment_amount;
  const taken = [];
  // The first payment fails until another stay's has come.
  const server = await receiver((request) =>
    amountOf(request) === 1 && !taken.includes(3) ? 503 : (taken.push(amountOf(request)), 204),
  );
  const { endpoint_id, secret } = await admin.post('/pf/webhooks', {
    name: 'Books',
    url: `${server.url}/hook?token=t`,
    events: ['payment_*'],
  });
  const pay = (api, { episode_id }, amount) =>
    api.post('/fa/payments', { episode_id, amount, method: 'cash', payment_date: '2025-01-02' });
  await pay(other.admin, await admitSomeone(other.admin, terms), 9);
  await pay(admin, first, 1);
  await pay(admin, first, 2);
  await eventually(() => expect(server.requests).not.toEqual([]));
  await pay(admin, second, 3);
  const log = async () => (await admin.get(`/pf/deliveries?endpoint_id=${endpoint_id}&status=delivered`)).deliveries;
  await eventually(async () => expect((await log()).length).toBe(3));
  expect(taken).toEqual([3, 1, 2]);
  const retried = (await log()).find(({ attempts }) => attempts.length > 1);
  expect([retried.attempts[0].status_code, retried.attempts.at(-1).status_code]).toEqual([503, 204]);
  const verified = (key, { body, headers }) => new Webhook(key).verify(body, headers);
  expect(server.requests.map((request) => verified(secret, request).type)).toEqual(
    server.requests.map(() => 'payment_received'),
  );

  const rotate = async (overlap_minutes) =>
    (await admin.post(`/pf/endpoints/${endpoint_id}/secret-rotation`, { overlap_minutes })).secret;
  async function sentAgain() {
    const count = server.requests.length;
    await eventually(() => admin.post(`/pf/deliveries/${retried.delivery_id}/redelivery`));
    await eventually(() => expect(server.requests.length).toBe(count + 1));
    return server.requests[count];
  }
  const next = await rotate(60);
  const overlapping = await sentAgain();
  expect([secret, next].map((key) => verified(key, overlapping).data.event_id)).toEqual(
    Array(2).fill(overlapping.headers['webhook-id']),
  );
  expect(overlapping.headers['webhook-id']).toBe(retried.event_id);
  const last = await rotate(0);
  const alone = await sentAgain();
  expect(verified(last, alone).type).toBe('payment_received');
  expect(() => verified(next, alone)).toThrow('No matching signature');
  expect(JSON.stringify(await admin.get('/pf/endpoints'))).not.toMatch(/whsec_|token=/);
});

test('a receiver that is gone is switched off, and an address that is not allowed is not saved', async () => {
  const { admin } = await newTenant();
  const server = await receiver(() => 410);
  const create = (url, events = ['pf_site_created']) => admin.post('/pf/webhooks', { name: 'A', url, events });
  expect(await outcomeOf(create(`http://127.0.0.2:${server.port}/`))).toBe('TARGET_NOT_ALLOWED');
  await expect(create(server.url, ['payment_recieved'])).rejects.toThrow('did you mean payment_received?');
  const { endpoint_id } = await create(server.url);
  await admin.post('/pf/sites', { name: 'North', time_zone: 'UTC' });
  await eventually(async () => expect((await admin.get(`/pf/endpoints/${endpoint_id}`)).is_active).toBe(false));
  expect((await admin.get('/pf/deliveries')).deliveries).toMatchObject([
    { status: 'failed', attempts: [{ status_code: 410 }] },
  ]);
});

test('Slack and Teams get plain text with no id in it', async () => {
  const tenant = await newTenant();
  const server = await receiver();
  const teams = { team_id: crypto.randomUUID(), team_channel_id: '19:abc@thread.tacv2' };
  const channel = (kind, more) =>
    tenant.admin.post('/pf/channels', {
      kind,
      name: kind,
      url: `${server.url}/${kind}`,
      events: ['resident_admitted', 'teams_*'],
      ...more,
    });
  await channel('slack', { message_template: '<!channel> {facility_type} {resident_profile_id}' });
  await channel('teams', teams);
  await admitSomeone(tenant.admin, terms);
  await eventually(async () =>
    expect(await tenant.published('teams_channel_notification_dispatched')).toEqual([
      { team_id: teams.team_id, channel_id: teams.team_channel_id, message_type: 'rh_resident_admitted' },
    ]),
  );
  await eventually(() => expect(server.requests.length).toBe(2));
  const sent = Object.fromEntries(server.requests.map(({ path, body }) => [path, JSON.parse(body)]));
  expect(sent['/slack']).toEqual({ text: '&lt;!channel&gt; recovery housing …', mrkdwn: false });
  expect(sent['/teams'].attachments[0].content.body).toEqual([
    { type: 'RichTextBlock', inlines: [{ type: 'TextRun', text: 'A resident was admitted' }] },
  ]);
});
