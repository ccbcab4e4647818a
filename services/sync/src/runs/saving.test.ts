import { Fault } from '@hearth/platform';
import { newId } from '@hearth/platform/runtime';
import { expect, test } from 'vitest';
import { passOver } from '../writing/attempts.ts';
import { Saver } from './saving.ts';

const fields = [{ field_key: 'pco_nickname', field_name: 'custom_fields.pco_nickname', field_type: 'text' }];
const person = (outsideId, more) => ({ outsideId, values: { first_name: outsideId, last_name: 'Ames' }, ...more });

test.each([
  ['is not written again', {}],
  ['is written again, as its campus is missing', { refs: { campus_id: { entity: 'campuses', outsideId: '9' } } }],
])('a value left out is reported once, of a record behind one that must wait, which %s', async (_name, more) => {
  const run = { run_id: newId(), connection_id: newId(), adapter: 'planning_center' };
  const records = [person('first'), person('second', { extras: { nickname: '123-45-6789' }, ...more })];
  const links = new Map();

  async function job(waitingName) {
    const saver = new Saver(run, 'people', { inspect: async (read) => read({ find: (_kind, id) => links.get(id) }) });
    const api = {
      call: async () => ({}),
      async post(_path, { first_name }) {
        if (first_name === waitingName) throw new Fault('It does not answer');
        return { contact_id: newId() };
      },
    };
    const pass = await passOver(records, { atOnce: 2, waits: 0 }, (record) => saver.save(record, api, fields));
    for (const [id, { facts, details }] of saver.links) links.set(id, { ...facts, details });
    return [pass.settled, saver.problemsOf(records, pass).map(({ outside_id, code }) => `${outside_id} ${code}`)];
  }

  expect(await job('first')).toEqual([[], ['second VALUE_LEFT_OUT']]);
  expect(await job()).toEqual([['created', 'created'], []]);
});
