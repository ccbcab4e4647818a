import { once } from 'node:events';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { MAX_IMPORT_BYTES } from '@hearth/contracts';
import { eventually, newTenant } from '@hearth/platform/testing';
import { expect, onTestFinished, test } from 'vitest';

const PATH = '/sync/import-previews?kind=residents';
const preview = ({ admin }) => admin.post(PATH, Buffer.from('Name,DOB\nAl Ames,1985-03-04'));

/** Sends the first byte of a file, and no more. */
function begin({ admin }, headers) {
  const upload = request(`${admin.origin}/api/v1${PATH}`, {
    method: 'POST',
    headers: { authorization: `Bearer ${admin.token}`, 'content-type': 'text/csv', ...headers },
  });
  upload.on('error', () => {}).write('N');
  onTestFinished(() => void upload.destroy());
  return upload;
}

test.each([
  ['of the largest size', { 'content-length': MAX_IMPORT_BYTES }],
  ['of no stated size', {}],
])("an organization's third file %s is refused unread, until the others are given up", async (_name, headers) => {
  const [busy, other] = await Promise.all([newTenant(), newTenant()]);
  const uploads = [1, 2, 3].map(() => begin(busy, headers));
  const [answer] = await Promise.any(uploads.map((upload) => once(upload, 'response')));
  expect([answer.statusCode, answer.headers['retry-after'], (await json(answer)).error.code]).toEqual([
    503,
    '1',
    'OVERLOADED',
  ]);
  await expect(preview(busy)).rejects.toMatchObject({ code: 'OVERLOADED' });
  expect((await preview(other)).rows).toHaveLength(1);

  for (const upload of uploads) upload.destroy();
  expect((await eventually(() => preview(busy), 15_000)).rows).toHaveLength(1);
});
