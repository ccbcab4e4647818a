import { MultiSelect, TagsInput } from '@mantine/core';
import { listOf, valueAt } from '../../../api/schema.ts';
import type { FieldsOptions, InputProps } from '../../../blocks/form/field-options.ts';
import {
  Action,
  humanize,
  Notice,
  type Output,
  Panel,
  ReportPage,
  Table,
  useApi,
  useSettings,
  Value,
} from '../../../blocks/index.ts';

type Choices = Output<'GET /pf/jurisdiction'>;
type Profile = Output<'GET /pf/jurisdiction-profile'>;

const packs = ['clinical', 'billing', 'compliance'] as const;

/** `assessment_due_hours` is "Assessment due, in hours". */
const ruleInWords = (rule: string) =>
  humanize(rule)
    .replace(/ (minutes|hours|(business |working )?days|years)$/, ', in $1')
    .replace('Part2', '42 CFR Part 2');

const inWords = (value: unknown) =>
  Array.isArray(value) ? value.map(String).map((each) => (/^[a-z]/.test(each) ? humanize(each) : each)) : value;

const Requirement = ({ value }: { value: unknown }) =>
  Array.isArray(value) ? value.map((each) => <div key={each}>{each}</div>) : <Value value={value} as="number" />;

/** An empty list would be an override too, so taking the last item away leaves it out. */
const listProps = ({ value, onChange, ...input }: InputProps) => ({
  ...input,
  value: listOf(value).map(String),
  onChange: (items: string[]) => onChange(items.length > 0 ? items : undefined),
});

function fieldsFor({ profiles }: Choices, isSite: boolean): FieldsOptions {
  const elements = new Set(profiles.flatMap(({ clinical }) => clinical.intake_required_elements ?? []));
  const rules = profiles.flatMap((profile) =>
    packs.flatMap((pack) =>
      Object.keys(profile[pack]).map((rule) => [`overrides.${pack}.${rule}`, { label: ruleInWords(rule) }]),
    ),
  );
  return {
    ...Object.fromEntries(rules),
    program_code: {
      label: 'Profile',
      help: isSite ? "Leave it blank for the organization's." : undefined,
      options: profiles.map(({ program_code, display_name }) => ({ value: program_code, label: display_name })),
      isWide: true,
    },
    overrides: { help: "Leave a rule blank to keep the profile's. None may be looser than the federal baseline." },
    // The baseline requires it, so there is nothing to choose.
    'overrides.clinical.part2_consent_required': { isHidden: true },
    'overrides.clinical.intake_required_elements': {
      input: (input) => (
        <MultiSelect {...listProps(input)} data={[...elements].map((value) => ({ value, label: humanize(value) }))} />
      ),
    },
    'overrides.billing.telehealth_modifiers': {
      input: (input) => <TagsInput {...listProps(input)} placeholder="Type, then press Enter" />,
    },
  } satisfies FieldsOptions;
}

function Change({ choices, siteId }: { choices: Choices; siteId: string | undefined }) {
  const shared = { isPrimary: true, size: 'xl', fields: fieldsFor(choices, Boolean(siteId)) } as const;
  return siteId ? (
    <Action
      of="PUT /pf/sites/{id}/jurisdiction"
      {...shared}
      label="Edit this site's rules"
      path={{ id: siteId }}
      record={choices.sites.find(({ site_id }) => site_id === siteId)}
    />
  ) : (
    <Action of="PUT /pf/jurisdiction" {...shared} label="Edit rules" record={choices.chosen} />
  );
}

function Rules({ profile, choices, siteId }: { profile: Profile; choices: Choices; siteId: string | undefined }) {
  const federal = choices.profiles.find(({ state_code }) => state_code === 'US');
  const state = choices.profiles.find(({ program_code }) => program_code === profile.program_code);
  const layers = [
    ['This site', choices.sites.find(({ site_id }) => site_id === siteId)?.overrides],
    ['Your organization', choices.chosen.overrides],
    [profile.display_name, state === federal ? undefined : state],
    ['The baseline', federal],
  ] as const;
  const rows = packs.flatMap((pack) =>
    Object.entries(profile[pack]).map(([rule, value]) => ({
      rule: ruleInWords(rule),
      value: inWords(value),
      federal: inWords(valueAt(federal, `${pack}.${rule}`)),
      source: layers.find(([, layer]) => String(valueAt(layer, `${pack}.${rule}`)) === String(value))?.[0],
    })),
  );
  return (
    <Panel title={profile.display_name} isFlush>
      <Table
        rows={rows}
        columns={[
          'rule',
          { label: 'In force', render: ({ value }) => <Requirement value={value} />, isWide: true },
          { label: 'Federal baseline', render: (row) => <Requirement value={row.federal} /> },
          { field: 'source', label: 'Set by' },
        ]}
      />
    </Panel>
  );
}

export function Jurisdiction() {
  const siteId = useSettings()[0].site_id || undefined;
  const { data: choices } = useApi('GET /pf/jurisdiction', {});
  return (
    <ReportPage
      of="GET /pf/jurisdiction-profile"
      filters={['site_id']}
      actions={choices && <Change choices={choices} siteId={siteId} />}
    >
      {(profile) => (
        <>
          <Notice tone="warn">
            Nobody qualified has checked these values against the regulations. Confirm them before relying on them.
          </Notice>
          {choices && <Rules profile={profile} choices={choices} siteId={siteId} />}
        </>
      )}
    </ReportPage>
  );
}
