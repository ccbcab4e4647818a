import { Checkbox } from '@mantine/core';
import { useState } from 'react';
import { Action, DetailPage, List, ListPage, Loaded, Notice, type Output, useApi } from '../../blocks/index.ts';
import { EntityGraph } from './graph.tsx';
import { runColumns, runLink } from './runs.tsx';

type Record = Output<'GET /sync/connections/{id}'>;

const link = ({ connection_id }: { connection_id: string }) => `/sync/connections/${connection_id}`;

const systems = [
  { value: 'planning_center', label: 'Planning Center' },
  { value: 'fhir', label: 'FHIR R4 files' },
];
const system = {
  label: 'System',
  value: ({ adapter }: { adapter: string }) => systems.find(({ value }) => value === adapter)?.label,
  as: 'text',
} as const;
const every = { field: 'sync_every_minutes', label: 'Syncs every (minutes)' } as const;

const secret = { as: 'password' } as const;
const fieldsFor = (adapter: unknown) => {
  const isHidden = adapter !== 'planning_center';
  return {
    credentials: { isHidden },
    'credentials.application_id': { label: 'Application id' },
    'credentials.client_id': { label: 'Client id' },
    'credentials.secret': secret,
    'credentials.client_secret': secret,
    'credentials.refresh_token': secret,
    webhook_secrets: { isHidden },
    sync_every_minutes: {
      isHidden,
      label: 'Sync every (minutes)',
      help: 'Leave it empty to sync only by hand and by webhook',
    },
  };
};

export const Connections = () => (
  <ListPage
    of="GET /sync/connections"
    columns={['name', system, 'status', every]}
    link={link}
    empty="No other system is connected"
    actions={
      <Action
        of="POST /sync/connections"
        label="Connect"
        isPrimary
        fields={({ adapter }) => ({
          ...fieldsFor(adapter),
          adapter: { label: 'System', options: systems },
          base_url: { isHidden: true },
        })}
        goTo={link}
      />
    }
  />
);

function SyncFile() {
  const [allow_duplicates, setAllows] = useState(false);
  return (
    <Action
      of="POST /sync/connections/{id}/files"
      label="Sync a file"
      isPrimary
      query={{ allow_duplicates }}
      goTo={runLink}
    >
      <Checkbox
        label="Register patients even if they seem to exist"
        checked={allow_duplicates}
        onChange={({ target }) => setAllows(target.checked)}
      />
    </Action>
  );
}

function Overview({ record: { connection_id, adapter, status } }: { record: Record }) {
  const adapters = useApi('GET /sync/adapters', {});
  return (
    <>
      {status === 'needs_credentials' && (
        <Notice tone="bad">The source no longer accepts the credentials. Edit the connection to give new ones.</Notice>
      )}
      <List
        of="GET /sync/runs"
        title="Runs"
        query={{ connection_id }}
        columns={runColumns}
        link={runLink}
        empty="It has not been synced"
      />
      <Loaded query={adapters}>
        {(all) => (
          <EntityGraph
            title="What it syncs"
            entities={all.adapters.find((each) => each.adapter === adapter)?.entities ?? []}
          />
        )}
      </Loaded>
    </>
  );
}

export const Connection = () => (
  <DetailPage
    of="GET /sync/connections/{id}"
    title={({ name }) => name}
    facts={[
      system,
      { field: 'owner_id', label: 'Acts for', picker: 'user_id' },
      every,
      {
        label: 'Address for webhooks',
        value: ({ webhook_path }) => webhook_path && location.origin + webhook_path,
        as: 'code',
        isWide: true,
      },
    ]}
    actions={(record) =>
      record.status !== 'removed' && (
        <>
          <Action
            of="POST /sync/connections/{id}/remove"
            label="Remove"
            isDanger
            size="md"
            goTo={() => '/sync/connections'}
          />
          {/* Each run changes the version, so the form goes without it. */}
          <Action
            of="PATCH /sync/connections/{id}"
            label="Edit"
            record={{ ...record, version: undefined }}
            fields={fieldsFor(record.adapter)}
          />
          {record.base_url ? (
            <Action
              of="POST /sync/connections/{id}/runs"
              label="Sync now"
              isPrimary
              size="md"
              initial={{ mode: 'delta' }}
              goTo={runLink}
            />
          ) : (
            <SyncFile />
          )}
        </>
      )
    }
  >
    {(record) => <Overview record={record} />}
  </DetailPage>
);
