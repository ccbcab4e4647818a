import { Action, DetailPage, ListPage, Loaded, Notice, Panel, Table, useApi } from '../../blocks/index.ts';
import { activeVendor } from './shared-parts.tsx';

const link = ({ license_id }: { license_id: string }) => `/it/licenses/${license_id}`;
const standing = [
  'vendor_id',
  { field: 'compliance_status', label: 'Compliance' },
  { field: 'expiration_date', label: 'Ends' },
  { field: 'license_count', label: 'Seats' },
  { field: 'usage_count', label: 'In use' },
  'cost',
] as const;
const seats = { license_count: { label: 'Seats' } };

const Shortfalls = () => (
  <Loaded query={useApi('GET /it/license-compliance', {})}>
    {({ licenses }) =>
      licenses
        .filter(({ variance }) => variance < 0)
        .map(({ license_id, software_name, variance }) => (
          <Notice key={license_id} tone="warn">
            {software_name} is short of seats, by {-variance}.
          </Notice>
        ))
    }
  </Loaded>
);

export const Licenses = () => (
  <ListPage
    of="GET /it/licenses"
    columns={[{ field: 'software_name', label: 'Software' }, ...standing]}
    filters={['compliance_status']}
    link={link}
    actions={
      <Action
        of="POST /it/licenses"
        label="Add license"
        isPrimary
        fields={{ ...seats, vendor_id: activeVendor, expiration_date: { help: 'None, if it is perpetual' } }}
        goTo={link}
      />
    }
  >
    <Shortfalls />
  </ListPage>
);

export const License = () => (
  <DetailPage
    of="GET /it/licenses/{id}"
    title={({ software_name }) => software_name}
    facts={standing}
    actions={(license) => (
      <>
        <Action of="PATCH /it/licenses/{id}" label="Edit" record={license} fields={seats} />
        {license.expiration_date && (
          <Action of="POST /it/licenses/{id}/renew" label="Renew" record={license} fields={seats} />
        )}
        <Action of="POST /it/licenses/{id}/assign" label="Give a seat" isPrimary size="md" />
      </>
    )}
  >
    {({ employee_ids }) => (
      <Panel title="Seats in use" isFlush>
        <Table
          rows={employee_ids.map((employee_id) => ({ employee_id }))}
          columns={['employee_id']}
          rowActions={(seat) => <Action of="POST /it/licenses/{id}/release" label="Free seat" fixed={seat} size="md" />}
          empty="Nobody has a seat"
        />
      </Panel>
    )}
  </DetailPage>
);
