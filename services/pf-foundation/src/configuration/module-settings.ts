import { declarations, type ModuleSetting, Shape } from '@hearth/contracts';
import { configured, found, invalid, settingOf, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { command, route } from '../toolkit.ts';
import { share } from './announce.ts';

const Value = Type.Unsafe<number | boolean>({ type: ['integer', 'boolean'] });

const SettingResponse = Shape({
  key: Type.String(),
  description: Type.String(),
  value: Value,
  default: Value,
  minimum: Type.Optional(Type.Integer()),
  maximum: Type.Optional(Type.Integer()),
});

const responseOf = async (work: Work, setting: ModuleSetting) => ({
  ...setting,
  value: await settingOf(work, setting),
});

function problemWith(
  { default: usual, minimum = 0, maximum = Number.MAX_SAFE_INTEGER }: ModuleSetting,
  value: number | boolean,
) {
  if (typeof usual === 'boolean') return typeof value === 'boolean' ? undefined : 'must be true or false';
  return typeof value === 'number' && value >= minimum && value <= maximum
    ? undefined
    : `must be a whole number from ${minimum} to ${maximum}`;
}

export const settingRoutes = [
  route({
    method: 'GET',
    path: '/settings',
    summary: "List every core's settings, with their values for your organization",
    permission: 'pf.settings.view',
    response: Shape({ settings: Type.Array(SettingResponse) }),
    handle: async (_, { inspect }) => ({
      settings: await inspect((work) => Promise.all(declarations.settings.map((each) => responseOf(work, each)))),
    }),
  }),

  command({
    method: 'PUT',
    path: '/settings/:key',
    summary: 'Change a setting. Null goes back to the default',
    permission: 'pf.settings.manage',
    params: Shape({ key: Type.String({ maxLength: 100 }) }),
    body: Shape({ value: Type.Unsafe<number | boolean | null>({ type: ['integer', 'boolean', 'null'] }) }),
    response: SettingResponse,
    async handle({ params: { key }, body: { value } }, work) {
      const setting = found(
        declarations.settings.find((each) => each.key === key),
        'SETTING_NOT_FOUND',
      );
      const problem = value === null ? undefined : problemWith(setting, value);
      if (problem) throw invalid([{ field: 'value', problem }]);
      const [core = ''] = key.split('.');
      const { [key]: _old, ...others } = (await configured(work, 'settings', core)) ?? {};
      await share(work, 'settings', core, value === null ? others : { ...others, [key]: value });
      return responseOf(work, setting);
    },
  }),
];
