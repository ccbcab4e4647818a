import { call, formatNumber, Panel, ReportPage, type RowOf, Table } from '../../../blocks/index.ts';
import { coreName } from '../codes.ts';
import { Editor } from '../editing/editor.tsx';

type Setting = RowOf<'GET /pf/settings'>;

/** A key ends in its unit, which its description may leave out. */
function nameOf({ key, description }: Setting): string {
  const unit = /_(minutes|hours|days)$/.exec(key)?.[1];
  return unit && !description.toLowerCase().includes(unit) ? `${description}, in ${unit}` : description;
}

function SettingEditor({ setting }: { setting: Setting }) {
  const { key, minimum = 0, maximum } = setting;
  const isSwitch = typeof setting.default === 'boolean';
  const range = maximum === undefined ? '' : `From ${formatNumber(minimum)} to ${formatNumber(maximum)}. `;
  const help = isSwitch ? undefined : `${range}Leave it blank for the default, ${setting.default}.`;
  return (
    <Editor<{ value?: Setting['value'] }>
      of="PUT /pf/settings/{key}"
      label="Edit"
      title="Edit setting"
      size="md"
      only={['value']}
      schemas={{ value: { type: isSwitch ? 'boolean' : 'integer', minimum } }}
      initial={setting}
      fields={() => ({ value: { label: nameOf(setting), help, isRequired: false, isWide: true } })}
      save={({ value = setting.default }) =>
        call('PUT /pf/settings/{key}', { path: { key }, body: { value: value === setting.default ? null : value } })
      }
    />
  );
}

export const Settings = () => (
  <ReportPage of="GET /pf/settings">
    {({ settings }) =>
      [...Map.groupBy(settings, ({ key }) => key.slice(0, 2))].map(([core, own]) => (
        <Panel key={core} title={coreName(core)} isFlush>
          <Table
            rows={own}
            columns={[
              { label: 'Setting', value: nameOf },
              { field: 'value', as: 'number' },
              { field: 'default', as: 'number' },
            ]}
            rowActions={(setting) => <SettingEditor setting={setting} />}
          />
        </Panel>
      ))
    }
  </ReportPage>
);
