import { Action, DetailPage, humanize, List, Loaded, Page, Stats, useApi } from '../../blocks/index.ts';

const license = [
  'site_id',
  'license_number',
  { field: 'license_expiration_date', label: 'License expires' },
  'record_retention_years',
] as const;
const fields = { residence_id: { where: { facility_type: 'psychiatric_residential' } } };

const Findings = (query: { residence_id?: string; status?: 'open' }) => (
  <List
    of="GET /gr/facility-findings"
    title={query.status ? 'Open findings' : 'Findings'}
    query={query}
    columns={[
      { field: 'finding_type', label: 'Finding' },
      'residence_id',
      'raised_at',
      'due_at',
      'status',
      'resolution',
    ]}
    empty="No findings"
    rowActions={({ facility_finding_id: id, status, finding_type }) =>
      status === 'open' &&
      !['missing_license', 'retention_gap'].includes(finding_type) && (
        <Action of="POST /gr/facility-findings/{id}/resolve" label="Resolve" path={{ id }} />
      )
    }
  />
);

export const Facilities = () => (
  <Page actions={<Action of="POST /gr/facilities" label="Record license" isPrimary fields={fields} />}>
    <List
      of="GET /gr/facilities"
      title="Psychiatric residences"
      columns={['residence_id', ...license]}
      link={({ residence_id }) => `/gr/facilities/${residence_id}`}
      empty="None has a license or a resident"
    />
    <Findings status="open" />
  </Page>
);

const Timeliness = ({ id }: { id: string }) => (
  <Loaded query={useApi('GET /gr/facilities/{id}/timeliness', { path: { id } })}>
    {(counts) => <Stats items={Object.entries(counts).map(([name, value]) => ({ label: humanize(name), value }))} />}
  </Loaded>
);

export const Facility = () => (
  <DetailPage
    of="GET /gr/facilities/{id}"
    title={({ residence_id }, nameOf) => nameOf('residence_id', residence_id)}
    facts={license}
    actions={({ residence_id, license_number, record_retention_years }) => (
      <Action
        of="POST /gr/facilities"
        label="Record license"
        isPrimary
        fixed={{ residence_id }}
        initial={{ license_number, record_retention_years }}
      />
    )}
  >
    {({ residence_id }) => (
      <>
        <Timeliness id={residence_id} />
        <Findings residence_id={residence_id} />
      </>
    )}
  </DetailPage>
);
