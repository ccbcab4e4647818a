import { Action, DetailPage, List, ListPage } from '../../blocks/index.ts';

const incidentLink = ({ incident_id }: { incident_id: string }) => `/it/security-incidents/${incident_id}`;
const weaknessLink = ({ vulnerability_id }: { vulnerability_id: string }) => `/it/vulnerabilities/${vulnerability_id}`;
const patchLink = ({ patch_id }: { patch_id: string }) => `/it/patches/${patch_id}`;

const phi = { label: 'Involves health data' };
const equipment = { label: 'Equipment' };
const incidentFacts = [
  { field: 'incident_type', label: 'Type' },
  'severity',
  { field: 'response_status', label: 'Response' },
  { field: 'involves_phi', ...phi },
  'detected_at',
] as const;

export const Incidents = () => (
  <ListPage
    of="GET /it/security-incidents"
    columns={[{ field: 'incident_number', label: 'Incident' }, ...incidentFacts]}
    filters={['response_status', 'severity']}
    link={incidentLink}
    actions={
      <Action
        of="POST /it/security-incidents"
        label="Open incident"
        isPrimary
        fields={{ involves_phi: phi, asset_ids: equipment }}
        goTo={incidentLink}
      />
    }
  />
);

export const Incident = () => (
  <DetailPage
    of="GET /it/security-incidents/{id}"
    title={({ incident_number }) => incident_number}
    facts={[
      ...incidentFacts,
      'contained_at',
      'resolved_at',
      { field: 'asset_ids', ...equipment },
      { field: 'description', isWide: true },
      { field: 'resolution', isWide: true },
    ]}
    actions={({ response_status, involves_phi }) => (
      <>
        {response_status === 'open' && (
          <Action of="POST /it/security-incidents/{id}/contain" label="Mark contained" size="md" />
        )}
        {response_status !== 'resolved' && (
          <Action
            of="POST /it/security-incidents/{id}/resolve"
            label="Resolve"
            isPrimary
            initial={{ involves_phi }}
            fields={{ involves_phi: phi }}
          />
        )}
      </>
    )}
  />
);

const cve = { field: 'cve_id', label: 'CVE' } as const;

export const Vulnerabilities = () => (
  <ListPage
    of="GET /it/vulnerabilities"
    columns={[
      { field: 'vulnerability_name', label: 'Name', isWide: true },
      cve,
      'severity',
      'status',
      'detected_at',
      { label: 'Exposed', value: (each) => each.exposed_asset_ids.length },
    ]}
    filters={['status', 'severity']}
    link={weaknessLink}
    actions={
      <Action
        of="POST /it/vulnerabilities"
        label="Record vulnerability"
        isPrimary
        fields={{ cve_id: { label: cve.label }, affected_asset_ids: equipment }}
        goTo={weaknessLink}
      />
    }
  />
);

const PlanPatch = ({ vulnerability_id }: { vulnerability_id?: string }) => (
  <Action
    of="POST /it/patches"
    label="Plan patch"
    isPrimary
    initial={{ vulnerability_id }}
    fields={{
      asset_ids: { ...equipment, help: 'By default, all that is exposed' },
      due_date: { help: 'By default, set by the severity' },
    }}
    goTo={patchLink}
  />
);

const awaited = { field: 'awaited_count', label: 'Still to patch' } as const;
const patchName = { field: 'patch_name', label: 'Patch' } as const;

export const Vulnerability = () => (
  <DetailPage
    of="GET /it/vulnerabilities/{id}"
    title={({ vulnerability_name }) => vulnerability_name}
    facts={[
      cve,
      'severity',
      'detected_at',
      'accepted_by',
      { field: 'exposed_asset_ids', label: 'Still exposed', isWide: true },
      { field: 'reason', isWide: true },
    ]}
    actions={({ status, vulnerability_id }) => (
      <>
        {status === 'open' && <Action of="POST /it/vulnerabilities/{id}/accept" label="Accept the risk" />}
        {status !== 'remediated' && <PlanPatch vulnerability_id={vulnerability_id} />}
      </>
    )}
  >
    {({ vulnerability_id }) => (
      <List
        of="GET /it/patches"
        title="Patches"
        query={{ vulnerability_id }}
        columns={[patchName, 'due_date', awaited]}
        link={patchLink}
        empty="No patch is planned"
      />
    )}
  </DetailPage>
);

export const Patches = () => (
  <ListPage
    of="GET /it/patches"
    columns={[patchName, 'vulnerability_id', 'due_date', awaited]}
    link={patchLink}
    actions={<PlanPatch />}
  />
);

export const Deployments = (query: { patch_id?: string; asset_id?: string }) => (
  <List
    of="GET /it/patch-deployments"
    title="Deployments"
    query={query}
    columns={[
      query.patch_id ? { field: 'asset_id', ...equipment } : 'patch_id',
      'status',
      'due_date',
      'deployed_at',
      'deployed_by',
    ]}
    rowActions={({ deployment_id: id, status }) =>
      ['pending', 'overdue'].includes(status) && (
        <Action of="POST /it/patch-deployments/{id}/complete" label="Mark installed" path={{ id }} size="md" />
      )
    }
    empty="No patches"
  />
);

export const Patch = () => (
  <DetailPage
    of="GET /it/patches/{id}"
    title={({ patch_name }) => patch_name}
    facts={['vulnerability_id', 'due_date', awaited]}
  >
    {({ patch_id }) => <Deployments patch_id={patch_id} />}
  </DetailPage>
);
