import { cores } from '@hearth/contracts/forms';
import { Action, type Body, call, ListPage, type RowOf, Status, useApi } from '../../../blocks/index.ts';
import { keyFor } from '../codes.ts';
import { Editor } from '../editing/editor.tsx';

type Flag = RowOf<'GET /pf/flags'>;

const kinds = [
  { value: 'boolean', label: 'Everyone' },
  { value: 'percentage', label: 'A share of users' },
  { value: 'variant', label: 'Users, split between variants' },
];

function audienceOf({ flag_type, percentage, variants = [] }: Flag): string {
  const share = flag_type === 'boolean' || percentage === undefined ? 'Everyone' : `${percentage}% of users`;
  return flag_type === 'variant'
    ? `${share}: ${variants.map(({ key, weight }) => `${key} (${weight})`).join(', ')}`
    : share;
}

function FlagEditor({ flag }: { flag?: Flag }) {
  const flags = useApi('GET /pf/flags', {}).data?.flags ?? [];
  const keyOf = (core: string, name: string) => flag?.flag_key ?? `${core}.${keyFor(name)}`;
  return (
    <Editor<Body<'PUT /pf/flags/{flag_key}'> & { core: string; name: string }>
      of="PUT /pf/flags/{flag_key}"
      label={flag ? (flag.scope === 'global' ? 'Override' : 'Edit') : 'Add flag'}
      title={flag?.flag_key}
      isPrimary={!flag}
      only={['core', 'name', 'description', 'flag_type', 'percentage', 'variants', 'is_enabled']}
      schemas={{ core: { type: 'string' }, name: { type: 'string' } }}
      initial={flag ?? { flag_type: 'boolean' }}
      fields={({ flag_type }) => ({
        core: {
          label: 'Area',
          options: Object.entries(cores).map(([value, label]) => ({ value, label })),
          isRequired: true,
          isHidden: Boolean(flag),
        },
        name: { isRequired: true, isHidden: Boolean(flag) },
        description: { isWide: true },
        flag_type: { label: 'For', options: kinds },
        percentage: {
          label: 'Percent of users',
          isRequired: flag_type === 'percentage',
          isHidden: flag_type === 'boolean',
        },
        variants: {
          help: 'Each gets users in proportion to its weight.',
          isRequired: true,
          isHidden: flag_type !== 'variant',
        },
        is_enabled: { label: 'Switched on' },
      })}
      // The API would replace a flag of the same key.
      check={({ core, name }) =>
        flag
          ? {}
          : {
              name: keyFor(name)
                ? flags.some(({ flag_key }) => flag_key === keyOf(core, name)) && 'There is a flag with this name.'
                : 'Use letters from A to Z.',
            }
      }
      save={({ core, name, ...body }) =>
        call('PUT /pf/flags/{flag_key}', { path: { flag_key: keyOf(core, name) }, body })
      }
    />
  );
}

export const Flags = () => (
  <ListPage
    of="GET /pf/flags"
    description="Switches that your own programs can ask about, for everyone or for a steady share of users."
    columns={[
      { field: 'flag_key', label: 'Flag', as: 'code' },
      {
        field: 'is_enabled',
        label: 'Status',
        render: ({ is_enabled }) => <Status value={is_enabled ? 'on' : 'off'} tone={is_enabled ? 'good' : 'neutral'} />,
      },
      { label: 'For', value: audienceOf },
      'description',
      { label: 'Set by', value: ({ scope }) => (scope === 'global' ? 'The operator' : 'Your organization') },
    ]}
    empty="No flags yet"
    rowActions={(flag) => (
      <>
        <FlagEditor flag={flag} />
        {flag.scope === 'organization' && (
          <Action
            of="DELETE /pf/flags/{flag_key}"
            path={{ flag_key: flag.flag_key }}
            label="Remove"
            size="md"
            isDanger
            done="Removed"
          >
            {flag.flag_key} will be off, unless the operator has a flag of that name.
          </Action>
        )}
      </>
    )}
    actions={<FlagEditor />}
  />
);
