import { evaluateFlag, Flag, FlagKey, type FlagResult, Label, OFF, Shape } from '@hearth/contracts';
import { configured, type Feature, ForeignRefusal, INSTALLATION, invalid, refuse, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { share } from '../configuration/announce.ts';
import { command, openRoute, route } from '../toolkit.ts';

const MAX_FLAGS = 200;

const ByKey = Shape({ flag_key: FlagKey });
const FlagResponse = Shape({ flag_key: FlagKey, scope: Label(['global', 'organization']), ...Flag.properties });
const FlagList = Shape({ flags: Type.Array(FlagResponse) });

function checkFlag({ flag_type, percentage, variants }: Flag): void {
  const wrong = (field: string, problem: string) => invalid([{ field, problem }]);
  if (flag_type === 'percentage' && percentage === undefined) throw wrong('percentage', 'is required');
  if (flag_type === 'boolean' && percentage !== undefined)
    throw wrong('percentage', 'does not apply to a boolean flag');
  if ((flag_type === 'variant') !== (variants !== undefined))
    throw wrong('variants', 'belong to a variant flag, and to no other');
  if (variants?.every(({ weight }) => weight === 0)) throw wrong('variants', 'need a weight above 0');
  if (variants && new Set(variants.map(({ key }) => key)).size < variants.length)
    throw wrong('variants', 'have a key twice');
}

const scopeOf = ({ organizationId }: Work) => (organizationId === INSTALLATION ? 'global' : 'organization');

async function listFlags(work: Work) {
  return Object.entries((await configured(work, 'flags')) ?? {}).map(([flag_key, flag]) => ({
    flag_key,
    scope: scopeOf(work),
    ...flag,
  }));
}

async function setFlag(work: Work, flag_key: string, flag: Flag) {
  checkFlag(flag);
  const all = { ...(await configured(work, 'flags')), [flag_key]: flag };
  if (Object.keys(all).length > MAX_FLAGS) throw refuse('LIMIT_REACHED', { max_flags: MAX_FLAGS });
  await share(work, 'flags', 'all', all);
  return { flag_key, scope: scopeOf(work), ...flag };
}

async function removeFlag(work: Work, flag_key: string) {
  const { [flag_key]: old, ...others } = (await configured(work, 'flags')) ?? {};
  if (!old) throw refuse('FLAG_NOT_FOUND');
  await share(work, 'flags', 'all', others);
  return { flag_key };
}

// OpenFeature's remote evaluation protocol. A provider's base address is /api/v1/pf.

const Context = Type.Object({
  context: Type.Optional(Type.Object({ targetingKey: Type.Optional(Type.String({ maxLength: 200 })) })),
});
const Evaluation = Shape({
  key: Type.String(),
  value: Type.Unsafe<boolean | string>({ type: ['boolean', 'string'] }),
  reason: Type.String(),
  variant: Type.String(),
});

/** A variant flag's value is its variant, and "off" for a user who has none. */
function asEvaluation(key: string, flag: Flag, { enabled, variant }: FlagResult) {
  const name = variant ?? (enabled ? 'on' : 'off');
  const reason = !flag.is_enabled ? 'DISABLED' : flag.flag_type === 'boolean' ? 'STATIC' : 'SPLIT';
  return { key, value: flag.variants ? name : enabled, reason, variant: name };
}

const remote = { method: 'POST', permission: 'pf.flags.evaluate', requestsPerMinute: 60_000, body: Context } as const;
const global = { path: '/global-flags/:flag_key', permission: 'operator', audit: 'everything', params: ByKey } as const;
const own = { path: '/flags/:flag_key', permission: 'pf.flags.manage', params: ByKey } as const;

export const flags: Feature = {
  routes: [
    command({
      ...own,
      method: 'PUT',
      summary: 'Set a flag for your organization, over any global one',
      body: Flag,
      response: FlagResponse,
      handle: ({ params, body }, work) => setFlag(work, params.flag_key, body),
    }),
    command({
      ...own,
      method: 'DELETE',
      summary: "Remove your organization's flag",
      response: ByKey,
      handle: ({ params }, work) => removeFlag(work, params.flag_key),
    }),
    route({
      method: 'GET',
      path: '/flags',
      summary: 'List the flags in force for your organization',
      permission: 'pf.flags.view',
      response: FlagList,
      async handle(_, { inspect, elsewhere }) {
        const all = [...(await elsewhere(INSTALLATION).inspect(listFlags)), ...(await inspect(listFlags))];
        return {
          flags: [...new Map(all.map((flag) => [flag.flag_key, flag])).values()].sort((a, b) =>
            a.flag_key < b.flag_key ? -1 : 1,
          ),
        };
      },
    }),

    openRoute({
      ...global,
      method: 'PUT',
      summary: 'Set a flag for every organization',
      body: Flag,
      response: FlagResponse,
      handle: ({ params, body }, { tenant }) =>
        tenant(INSTALLATION).transact((work) => setFlag(work, params.flag_key, body)),
    }),
    openRoute({
      ...global,
      method: 'DELETE',
      summary: 'Remove a global flag',
      response: ByKey,
      handle: ({ params }, { tenant }) => tenant(INSTALLATION).transact((work) => removeFlag(work, params.flag_key)),
    }),
    openRoute({
      method: 'GET',
      path: '/global-flags',
      summary: 'List the global flags',
      permission: 'operator',
      response: FlagList,
      handle: async (_, { tenant }) => ({ flags: await tenant(INSTALLATION).inspect(listFlags) }),
    }),

    route({
      method: 'GET',
      path: '/me/flags/:flag_key',
      summary: 'Ask whether a flag is on for you. An unknown one is off',
      permission: 'pf.self.view',
      requestsPerMinute: 6000,
      params: ByKey,
      response: Shape({
        enabled: Type.Boolean(),
        variant: Type.Unsafe<typeof OFF.variant>({ type: ['string', 'null'] }),
      }),
      handle: ({ params }, { flag }) => flag(params.flag_key),
    }),

    route({
      ...remote,
      path: '/ofrep/v1/evaluate/flags/:key',
      summary: "Evaluate a flag by OpenFeature's remote protocol",
      params: Shape({ key: Type.String({ maxLength: 100 }) }),
      response: Evaluation,
      async handle({ params: { key }, body }, { flags: all, member }) {
        const flag = new Map(Object.entries(await all())).get(key);
        if (!flag) throw new ForeignRefusal('FLAG_NOT_FOUND', { key, errorCode: 'FLAG_NOT_FOUND' });
        return asEvaluation(key, flag, evaluateFlag(key, flag, body.context?.targetingKey ?? member.userId));
      },
    }),
    route({
      ...remote,
      path: '/ofrep/v1/evaluate/flags',
      summary: "Evaluate every flag by OpenFeature's remote protocol",
      response: Shape({ flags: Type.Array(Evaluation) }),
      handle: async ({ body }, { flags: all, member }) => ({
        flags: Object.entries(await all()).map(([key, flag]) =>
          asEvaluation(key, flag, evaluateFlag(key, flag, body.context?.targetingKey ?? member.userId)),
        ),
      }),
    }),
  ],
};
