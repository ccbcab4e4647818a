import { useParams } from 'react-router';
import { ListPage, Loaded, Page, Tabs, useApi } from '../../../blocks/index.ts';
import { coreName } from '../codes.ts';
import { type Arrangement, fieldsOf } from './configuration.ts';
import { CustomFields } from './custom-fields.tsx';
import { FieldSettings } from './field-settings.tsx';
import { Layouts } from './layouts.tsx';
import { Rules } from './rules.tsx';

export function RecordTypes() {
  const defined = useApi('GET /pf/custom-fields', {}).data?.custom_fields ?? [];
  return (
    <ListPage
      of="GET /pf/entity-types"
      description="Choose a kind of record to give it custom fields, arrange its pages, or set rules between its fields."
      columns={[
        { field: 'label', label: 'Record' },
        { label: 'Area', value: ({ entity_type }) => coreName(entity_type.slice(0, 2)) },
        {
          label: 'Custom fields',
          value: (type) =>
            defined
              .filter(({ entity_type, is_active = true }) => is_active && entity_type === type.entity_type)
              .map(({ field_label }) => field_label),
          isWide: true,
        },
      ]}
      link={({ entity_type }) => `/pf/entity-configurations/${entity_type}`}
    />
  );
}

const Parts = (arrangement: Arrangement) => (
  <Tabs
    tabs={[
      { label: 'Custom Fields', content: <CustomFields {...arrangement} /> },
      { label: 'Field Settings', content: <FieldSettings {...arrangement} /> },
      { label: 'Layouts', content: <Layouts {...arrangement} /> },
      { label: 'Rules', content: <Rules {...arrangement} /> },
    ]}
  />
);

export function RecordType() {
  const { entity_type = '' } = useParams();
  const types = useApi('GET /pf/entity-types', {});
  const answer = useApi('GET /pf/entity-configurations/{entity_type}', { path: { entity_type } });
  const type = types.data?.entity_types.find((each) => each.entity_type === entity_type);
  return (
    <Page title={type?.label}>
      <Loaded query={answer}>
        {(configuration) => (
          <Loaded query={types}>
            {() => type && <Parts configuration={configuration} fields={fieldsOf(type, configuration)} />}
          </Loaded>
        )}
      </Loaded>
    </Page>
  );
}
