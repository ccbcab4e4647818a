import { eventually } from '@hearth/platform/testing';
import { expect } from 'vitest';

/** An import or a run, once it has ended, with its problems. */
export async function ended(api, { import_id, run_id }) {
  const path = import_id ? `/sync/imports/${import_id}` : `/sync/runs/${run_id}`;
  const state = await eventually(async () => {
    const now = await api.get(path);
    expect(now).toHaveProperty('finished_at');
    return now;
  }, 150_000);
  return { ...state, problems: (await api.get(`${path}/problems`)).problems };
}

export const send = (api, path, kind, file, options = {}) =>
  api.post(`/sync/${path}?${new URLSearchParams({ kind, ...options })}`, Buffer.from(file));

export const imported = async (api, kind, file, options) => ended(api, await send(api, 'imports', kind, file, options));

/** Created, skipped and rejected. */
export const rowCounts = ({ created_count, skipped_count, rejected_count }) => [
  created_count,
  skipped_count,
  rejected_count,
];

export const synced = async (api, { connection_id }, mode) =>
  ended(api, await api.post(`/sync/connections/${connection_id}/runs`, { mode }));

/** By entity, its counts that are not zero, and its status unless it is completed. */
export const tally = ({ entities }) =>
  Object.fromEntries(
    entities.map(({ entity, status, ...progress }) => [
      entity,
      [
        ...['created', 'updated', 'unchanged', 'deleted', 'rejected'].flatMap((name) =>
          progress[`${name}_count`] ? `${progress[`${name}_count`]} ${name}` : [],
        ),
        ...(status === 'completed' ? [] : [status]),
      ].join(', '),
    ]),
  );
