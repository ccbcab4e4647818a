import { createHash, randomBytes } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ApiClient } from '@hearth/platform/runtime';
import { eventually, newTenant, sharedStack } from '@hearth/platform/testing';
import { extractText } from 'unpdf';
import { expect, test } from 'vitest';
import { outcomeOf } from '../support/outcomes.ts';

const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
const upload = (api, path, bytes, headers) =>
  api.post(`${path}/versions?file_name=${encodeURIComponent('Zoë "a".html')}`, bytes, {
    'content-type': 'text/html',
    ...headers,
  });

function filesOf({ id }) {
  const folder = join(sharedStack().dir, 'documents', id);
  return existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name)) : [];
}

async function published(api, content, more) {
  const path = `/pf/documents/${(await api.post('/pf/documents', { title: 'Agreement', ...more })).document_id}`;
  await upload(api, path, content);
  await api.post(`${path}/publication`);
  return path;
}

test('a document keeps every version, sealed on the disk, for its readers alone', async () => {
  const tenant = await newTenant();
  const [owner, reader, outsider] = await Promise.all(
    ['house_manager', 'staff', 'finance'].map((role) => tenant.as(role)),
  );
  const { document_id } = await owner.post('/pf/documents', {
    title: 'Rules',
    readers: { roles: ['staff'], user_ids: [] },
  });
  const path = `/pf/documents/${document_id}`;
  const [first, second] = [Buffer.from('<script>Quillon</script>'), randomBytes(600_000)];
  await upload(owner, path, first);
  const seenBy = (api) =>
    Promise.all([
      outcomeOf(api.get(`${path}/content`)),
      api.get('/pf/documents').then(({ total_count }) => total_count),
    ]);
  expect(await seenBy(reader)).toEqual(['DOCUMENT_NOT_FOUND', 0]);
  await owner.post(`${path}/publication`);
  const repeated = () => upload(owner, path, second, { 'idempotency-key': 'second' });
  expect(await repeated()).toEqual(await repeated());
  expect([await seenBy(reader), await seenBy(outsider), await seenBy(tenant.admin)]).toEqual([
    ['done', 1],
    ['DOCUMENT_NOT_FOUND', 0],
    ['done', 1],
  ]);

  const { body, headers } = await reader.request('GET', `${path}/content?version_number=1`);
  expect([body, headers.get('content-disposition')]).toEqual([
    first,
    `attachment; filename="Zo_ _a_.html"; filename*=UTF-8''Zo%C3%AB%20%22a%22.html`,
  ]);
  expect(sha256(await reader.get(`${path}/content`))).toBe(sha256(second));
  expect((await reader.get(`${path}/versions`)).versions.map((each) => [each.size_bytes, each.sha256])).toEqual([
    [24, sha256(first)],
    [600_000, sha256(second)],
  ]);
  expect(filesOf(tenant).map((file) => readFileSync(file).includes('Quillon'))).toEqual([false, false]);

  await owner.call('PATCH', path, { readers: null });
  expect([await seenBy(outsider), await outcomeOf(upload(outsider, path, first))]).toEqual([
    ['done', 1],
    'ACCESS_DENIED',
  ]);
  await owner.call('DELETE', path);
  await eventually(async () =>
    expect([filesOf(tenant), await tenant.published('document_deleted')]).toEqual([[], [{ document_id }]]),
  );
  expect([await seenBy(owner), (await tenant.admin.get('/pf/quotas')).quotas[0].used]).toEqual([
    ['DOCUMENT_NOT_FOUND', 0],
    0,
  ]);
});

test('a file past a limit is refused, and leaves nothing behind', async () => {
  const tenant = await newTenant();
  const { admin } = tenant;
  const path = await published(admin, Buffer.alloc(10));
  await admin.call('PUT', '/pf/settings/pf.max_upload_mb', { value: 1 });
  await tenant.operator.call('PUT', `/pf/organizations/${tenant.id}/quotas/storage`, { hard_limit: 100 });
  const outcomes = [];
  for (const size of [0, 91, 1024 * 1024 + 1, 25 * 1024 * 1024 + 1, 90])
    outcomes.push(await outcomeOf(upload(admin, path, Buffer.alloc(size))));
  expect([outcomes, filesOf(tenant).length]).toEqual([
    ['VALIDATION_FAILED', 'QUOTA_EXCEEDED', 'BODY_TOO_LARGE', 'BODY_TOO_LARGE', 'done'],
    2,
  ]);
});

test('a client that is still sending a file hears why it is refused', async () => {
  const { admin } = await newTenant();
  const path = await published(admin, 'first');
  const stranger = new ApiClient(admin.origin);
  const outcomes = new Set();
  for (let round = 0; round < 5; round++)
    for (const client of [admin, stranger]) outcomes.add(await outcomeOf(upload(client, path, Buffer.alloc(30e6))));
  expect([...outcomes]).toEqual(['BODY_TOO_LARGE', 'UNAUTHORIZED']);
});

test('a signature is bound to the bytes that were read', async () => {
  const tenant = await newTenant();
  const { admin } = tenant;
  const path = await published(admin, 'first');
  const [file] = filesOf(tenant);
  const sign = (text) =>
    outcomeOf(admin.post(`${path}/signatures`, { sha256: sha256(text), typed_name: '王小明', meaning: 'agreed' }));
  expect([await sign('first'), await sign('first')]).toEqual(['done', 'ALREADY_SIGNED']);
  await upload(admin, path, 'second');
  expect([await sign('first'), await sign('second'), await outcomeOf(admin.call('DELETE', path))]).toEqual([
    'CONTENT_CHANGED',
    'done',
    'DOCUMENT_KEPT',
  ]);
  const standing = async () =>
    (await admin.get(`${path}/signatures`)).signatures.map((each) => [
      each.version_number,
      each.is_current,
      each.is_intact,
    ]);
  expect(await standing()).toEqual([
    [1, false, true],
    [2, true, true],
  ]);
  writeFileSync(file, readFileSync(file).reverse());
  expect(await standing()).toEqual([
    [1, false, false],
    [2, true, true],
  ]);
});

test("a link needs no token, is audited, and ends with its maker's access; an erasure ends the content itself", async () => {
  const tenant = await newTenant();
  const { admin } = tenant;
  const manager = await tenant.as('house_manager');
  const subject_id = crypto.randomUUID();
  const path = await published(admin, 'about someone', { subject_id });
  const { url, link_id } = await manager.post(`${path}/links`, {});
  expect([await (await fetch(url)).text(), (await fetch(`${url.slice(0, -4)}AAAA`)).status]).toEqual([
    'about someone',
    404,
  ]);
  await eventually(async () =>
    expect((await admin.get(`/pf/audit-entries?event=pf_records_read&record_id=${link_id}`)).total_count).toBe(1),
  );
  await admin.call('PATCH', `/pf/users/${manager.userId}`, { is_active: false });
  await eventually(async () => expect((await fetch(url)).status).toBe(404));

  const holds = `/pf/people/${subject_id}/retention-holds`;
  const { hold_id } = await admin.post(holds, { reason: 'Audit' });
  expect(await outcomeOf(admin.call('DELETE', path))).toBe('RETENTION_HOLD');
  await admin.call('DELETE', `${holds}/${hold_id}`);
  await tenant.operator.call('PUT', `/pf/organizations/${tenant.id}/erasures/${subject_id}`, { reason: 'Asked' });
  await eventually(async () =>
    expect([await outcomeOf(admin.get(`${path}/content`)), (await admin.get(path)).title]).toEqual([
      'PERSON_ERASED',
      undefined,
    ]),
  );
});

test('a PDF is made on the default letterhead', async () => {
  const { admin } = await newTenant();
  const textOf = async () =>
    (
      await extractText(
        new Uint8Array(await admin.post('/pf/pdfs', { title: 'Letter', blocks: [{ paragraph: 'Dear Дмитрий' }] })),
      )
    ).text[0];
  expect(await textOf()).toBe('Test provider\nLetter\nDear Дмитрий\nPage 1 of 1');
  const letterhead = { name: 'Main', header_lines: ['Juniper Row', 'Mesa'], is_default: true };
  expect(await outcomeOf(admin.post('/pf/letterheads', { ...letterhead, logo: '/9j/AAAA' }))).toBe('VALIDATION_FAILED');
  await admin.post('/pf/letterheads', letterhead);
  expect(await textOf()).toBe('Juniper Row\nMesa\nLetter\nDear Дмитрий\nPage 1 of 1');
});
