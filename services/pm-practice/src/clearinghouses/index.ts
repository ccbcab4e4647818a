import {
  ById,
  clearinghouseHealthChanged,
  Id,
  Instant,
  Label,
  Line,
  Page,
  paging,
  Shape,
  Text,
  Version,
} from '@hearth/contracts';
import {
  about,
  type Feature,
  invalid,
  notice,
  type Outcome,
  pageOf,
  plainRows,
  recordOf,
  refuse,
  type Work,
} from '@hearth/platform';
import { Type } from 'typebox';
import { Identifier } from '../records/codes.ts';
import { insist, unless } from '../records/guards.ts';
import { collection, command, query, route, stateView } from '../toolkit.ts';
import { added, type Clearinghouse, clearinghouse, healths, revised } from './clearinghouse.ts';
import { fetchInbound, handled, inboundFile, poll, pollNow, send } from './exchange.ts';

const { Optional } = Type;

const Settings = Shape({
  name: Line(60),
  sender_id: Identifier(15),
  receiver_id: Identifier(15),
  is_test: Optional(Type.Boolean()),
  host: Type.String({ pattern: '^[A-Za-z0-9.:-]+$', maxLength: 253, examples: ['sftp.example.com'] }),
  port: Optional(Type.Integer({ minimum: 1, maximum: 65_535 })),
  username: Line(100),
  host_key_fingerprint: Type.String({
    pattern: '^SHA256:[A-Za-z0-9+/]{43}$',
    description: 'As ssh-keygen -l prints it',
  }),
  outbox_path: Line(200),
  inbox_path: Line(200),
  is_active: Optional(Type.Boolean()),
});

const credentials = { password: Optional(Line(500)), private_key: Optional(Text(16_000)) };

const clearinghouseEntity = collection(
  Shape({
    clearinghouse_id: Id,
    organization_id: Id,
    ...Settings.properties,
    health: Label(healths),
    error_code: Optional(Type.String()),
    polled_at: Optional(Instant),
    version: Version,
  }),
  {
    type: 'pm_clearinghouse',
    label: 'Clearinghouse',
    path: '/clearinghouses',
    idField: 'clearinghouse_id',
    notFound: 'CLEARINGHOUSE_NOT_FOUND',
    permissions: { view: 'pm.clearinghouses.read', update: 'pm.clearinghouses.update' },
    table: (db) => db.clearinghouses,
    present: plainRows,
    list: { summary: 'List clearinghouses, without their credentials', orderBy: [{ name: 'asc' }] },
  },
);

function answer(work: Work, outcome: Outcome<Clearinghouse>) {
  const { credentials: _, ...record } = recordOf(work, outcome);
  return record;
}

const needsCredentials = (problem: string) => invalid([{ field: 'password', problem: `or private_key ${problem}` }]);

const InboundFile = Shape({
  file_id: Id,
  clearinghouse_id: Id,
  name: Type.String(),
  status: Label(['seen', 'unfetched', 'read', 'refused', 'dismissed']),
  problem: Optional(Type.String()),
  seen_at: Instant,
});

const writing = {
  permission: 'pm.clearinghouses.update',
  writes: clearinghouseEntity,
  response: clearinghouseEntity.Record,
} as const;

const routes = [
  clearinghouseEntity.list,
  route({
    ...writing,
    method: 'POST',
    path: '/clearinghouses',
    summary: 'Add a clearinghouse that is reached by SFTP. Its inbox is read at once, and every 15 minutes',
    body: Shape({ ...Settings.properties, ...credentials }),
    status: 201,
    handle({ body: { password, private_key, ...settings } }, { outside, transact }) {
      outside.checkHost('host', settings.host);
      if (!password && !private_key) throw needsCredentials('is required');
      return transact(async (work) => {
        const id = work.newId();
        await work.append(
          clearinghouse,
          id,
          added({ port: 22, is_test: false, is_active: true, ...settings }, about(id, { password, private_key })),
        );
        return answer(work, await pollNow(work, id));
      });
    },
  }),

  route({
    ...writing,
    method: 'PATCH',
    path: '/clearinghouses/:id',
    summary: 'Change a clearinghouse. Another host key needs the credentials again',
    params: ById,
    target: clearinghouse,
    body: Shape({ ...Type.Partial(Settings).properties, ...credentials }),
    handle({ params: { id }, body: { password, private_key, ...settings } }, { outside, transact }) {
      if (settings.host) outside.checkHost('host', settings.host);
      return transact(async (work) => {
        const { host_key_fingerprint: known } = await work.load(clearinghouse, id);
        // Or someone who does not know the password could have it sent to a server of their own.
        if ((settings.host_key_fingerprint ?? known) !== known && !password && !private_key)
          throw needsCredentials('must be given again with a new host key');
        await work.append(clearinghouse, id, revised(settings, about(id, { password, private_key })));
        return answer(work, await pollNow(work, id));
      });
    },
  }),

  command({
    method: 'POST',
    path: '/clearinghouses/:id/poll',
    summary: "Read a clearinghouse's inbox now",
    permission: 'pm.remittances.create',
    params: ById,
    body: Shape({}),
    status: 202,
    requestsPerMinute: 10,
    response: clearinghouseEntity.Record,
    async handle({ params }, work) {
      if (!(await work.load(clearinghouse, params.id)).is_active) throw refuse('RECORD_INACTIVE');
      return answer(work, await pollNow(work, params.id));
    },
  }),

  query({
    path: '/clearinghouses/:id/files',
    summary: "List the files that were found in a clearinghouse's inbox, latest first",
    permission: 'pm.clearinghouses.read',
    params: ById,
    query: Shape(paging),
    response: Page({ files: Type.Array(InboundFile) }),
    async handle({ params, query }, db) {
      const [where, { window, counts }] = [{ clearinghouse_id: params.id }, pageOf(query)];
      if (!(await db.clearinghouses.count({ where }))) throw refuse('CLEARINGHOUSE_NOT_FOUND');
      const rows = await db.inbound_files.findMany({
        where,
        orderBy: [{ seen_at: 'desc' }, { name: 'asc' }],
        ...window,
      });
      return { files: plainRows(rows), ...counts(await db.inbound_files.count({ where })) };
    },
  }),

  command({
    method: 'POST',
    path: '/inbound-file-dismissals',
    summary: 'Take a file that could not be read off the work list',
    permission: 'pm.remittances.update',
    body: Shape({ file_id: Id }),
    response: InboundFile,
    async handle({ body }, work) {
      insist(unless(await work.load(inboundFile, body.file_id), 'refused', 'unfetched'));
      return (await work.append(inboundFile, body.file_id, handled({ status: 'dismissed' }))).state;
    },
  }),
];

export const clearinghouses: Feature = {
  aggregates: [clearinghouse, inboundFile],
  views: [
    stateView('clearinghouses', clearinghouse, (state) => [{ ...state, credentials: undefined }]),
    stateView('inbound_files', inboundFile, (state) => [state]),
  ],
  entities: [clearinghouseEntity],
  routes,
  jobs: [send, poll, fetchInbound],
  notices: [
    notice(clearinghouseHealthChanged, {
      title: 'The link to a clearinghouse is {new_status}',
      link: '/pm/clearinghouses/{config_id}',
      to: { permission: 'pm.clearinghouses.update' },
    }),
  ],
};
