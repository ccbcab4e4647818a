import { randomBytes } from 'node:crypto';
import { ById, Choice, EventSelector, Id, Label, Line, Page, paging, Shape, Version } from '@hearth/contracts';
import { checkSelector, found, invalid, type MemberContext, pageOf, plain, refuse, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { announce } from '../configuration/announce.ts';
import { minutesAfter } from '../credentials/credential.ts';
import { listen } from '../dispatch/listeners.ts';
import { command, type Db, query, route } from '../toolkit.ts';
import { switchOff } from './deliver.ts';
import { channelKinds, type EndpointSecrets, type EndpointSettings, endpoint, saved } from './endpoint.ts';

const { Optional } = Type;

const common = {
  name: Line(200),
  url: Type.String({ maxLength: 2000 }),
  events: Type.Array(EventSelector, { minItems: 1, maxItems: 50, uniqueItems: true }),
};

const forChannels = {
  message_template: Optional(
    Type.String({ maxLength: 1000, description: 'With {field} for a code, date or amount of the payload' }),
  ),
  team_id: Optional(Id),
  team_channel_id: Optional(Type.String({ pattern: '^19:[\\w-]+@thread\\.[a-z0-9]+$', maxLength: 128 })),
};

const EndpointResponse = Shape({
  endpoint_id: Id,
  kind: Label(['webhook', ...channelKinds]),
  name: common.name,
  host: Type.String({ description: 'The rest of the address may be a secret, and is not shown' }),
  events: Type.Array(Type.String()),
  is_active: Type.Boolean(),
  ...forChannels,
  version: Version,
});
const WithSecret = Shape({ ...EndpointResponse.properties, secret: Type.String({ description: 'Shown this once' }) });

const newSecret = () => `whsec_${randomBytes(32).toString('base64')}`;

/** Whoever saves an endpoint must be allowed to see all that it is sent. */
async function save(
  work: Work,
  { member, outside }: MemberContext<Db>,
  id: string,
  given: Omit<EndpointSettings, 'host'>,
  sealed: EndpointSecrets,
) {
  outside.check('url', sealed.url);
  for (const [index, selector] of given.events.entries()) checkSelector(`events.${index}`, selector, member);
  if ((given.kind === 'teams') !== Boolean(given.team_id && given.team_channel_id))
    throw invalid([{ field: 'team_id', problem: 'and team_channel_id are required for Teams, and for Teams alone' }]);
  const settings = { ...given, host: new URL(sealed.url).host };
  const { version } = await work.append(endpoint, id, saved(settings, { subjectId: id, details: sealed }));
  await listen(work, { id, kind: 'endpoint', selectors: settings.is_active ? settings.events : [] });
  await announce(work, 'endpoint', id);
  return { ...settings, events: [...settings.events], endpoint_id: id, version };
}

async function existing({ load }: Work, id: string) {
  const { sealed, isDeleted, ...settings } = await load(endpoint, id);
  if (isDeleted || !sealed) throw refuse('ENDPOINT_NOT_FOUND');
  return { settings, sealed };
}

const permission = 'pf.webhooks.manage';
const one = { permission, params: ById, target: endpoint } as const;

export const endpointRoutes = [
  route({
    method: 'POST',
    path: '/webhooks',
    summary: 'Have events sent to an address of yours, signed',
    permission,
    body: Shape(common),
    status: 201,
    response: WithSecret,
    handle: ({ body: { url, ...settings } }, context) =>
      context.transact(async (work) => {
        const secret = newSecret();
        return {
          ...(await save(
            work,
            context,
            work.newId(),
            { ...settings, kind: 'webhook', is_active: true },
            { url, secrets: [{ secret }] },
          )),
          secret,
        };
      }),
  }),

  route({
    method: 'POST',
    path: '/channels',
    summary: 'Have a Teams or Slack channel told of events, through its incoming webhook',
    permission,
    body: Shape({ kind: Choice(channelKinds), ...common, ...forChannels }),
    status: 201,
    response: EndpointResponse,
    handle: ({ body: { url, ...settings } }, context) =>
      context.transact((work) =>
        save(work, context, work.newId(), { ...settings, is_active: true }, { url, secrets: [] }),
      ),
  }),

  route({
    ...one,
    method: 'PATCH',
    path: '/endpoints/:id',
    summary: 'Change a webhook or a channel, or switch it on or off',
    body: Shape({
      ...Type.Partial(Shape(common)).properties,
      message_template: forChannels.message_template,
      is_active: Optional(Type.Boolean()),
    }),
    response: EndpointResponse,
    handle: ({ params: { id }, body: { url, ...changes } }, context) =>
      context.transact(async (work) => {
        const { settings, sealed } = await existing(work, id);
        return save(work, context, id, { ...settings, ...changes }, { ...sealed, url: url ?? sealed.url });
      }),
  }),

  route({
    ...one,
    method: 'POST',
    path: '/endpoints/:id/secret-rotation',
    summary: 'Give a webhook a new secret. For the overlap, deliveries are signed with both',
    body: Shape({ overlap_minutes: Optional(Type.Integer({ minimum: 0, maximum: 10_080, default: 1440 })) }),
    response: WithSecret,
    handle: ({ params: { id }, body: { overlap_minutes = 1440 } }, context) =>
      context.transact(async (work) => {
        const { settings, sealed } = await existing(work, id);
        const [secret, old] = [newSecret(), found(sealed.secrets[0], 'ENDPOINT_NOT_FOUND')];
        const secrets = [{ secret }, { ...old, expiresAt: minutesAfter(work.now, overlap_minutes) }];
        return { ...(await save(work, context, id, settings, { ...sealed, secrets })), secret };
      }),
  }),

  command({
    ...one,
    method: 'DELETE',
    path: '/endpoints/:id',
    summary: 'Remove a webhook or a channel. What is still to be sent fails',
    response: Shape({}),
    async handle({ params: { id } }, work) {
      await existing(work, id);
      await switchOff(work, id, true);
      return {};
    },
  }),

  query({
    path: '/endpoints',
    summary: 'List webhooks and channels',
    permission: 'pf.webhooks.view',
    query: Shape({ kind: Optional(Choice(['webhook', ...channelKinds])), ...paging }),
    response: Page({ endpoints: Type.Array(EndpointResponse) }),
    async handle({ query }, db) {
      const { window, counts } = pageOf(query);
      const where = { kind: query.kind };
      const rows = await db.endpoints.findMany({
        where,
        orderBy: [{ name: 'asc' }, { endpoint_id: 'asc' }],
        ...window,
      });
      return { endpoints: rows.map(plain), ...counts(await db.endpoints.count({ where })) };
    },
  }),

  query({
    path: '/endpoints/:id',
    summary: 'Read a webhook or a channel',
    permission: 'pf.webhooks.view',
    params: ById,
    response: EndpointResponse,
    handle: async ({ params }, db) =>
      plain(found(await db.endpoints.findFirst({ where: { endpoint_id: params.id } }), 'ENDPOINT_NOT_FOUND')),
  }),
];
