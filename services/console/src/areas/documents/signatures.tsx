import { Group, Text } from '@mantine/core';
import { useState } from 'react';
import { Action, Loaded, Panel, type RowOf, Status, Table, useApi } from '../../blocks/index.ts';
import { DownloadVersion, newestFirst } from './versions.tsx';

function Standing({ is_intact, is_current }: RowOf<'GET /pf/documents/{id}/signatures'>) {
  if (!is_intact) return <Status value="file_altered_or_missing" tone="bad" />;
  return is_current ? <Status value="current" /> : <Status value="earlier_version" />;
}

/** Keeps the version that the dialog opened with, as that is the one whose hash is sent. */
function ToSign(props: Parameters<typeof DownloadVersion>[0]) {
  const [{ id, version }] = useState(props);
  return (
    <Group justify="space-between" gap="xs">
      <Text size="sm">
        You are signing version {version.version_number}, {version.file_name}. Read it first.
      </Text>
      <DownloadVersion id={id} version={version} />
    </Group>
  );
}

function Sign({ id }: { id: string }) {
  const [latest] = newestFirst(useApi('GET /pf/documents/{id}/versions', { path: { id } }).data?.versions);
  return (
    latest && (
      <Action
        of="POST /pf/documents/{id}/signatures"
        label="Sign"
        done="Signed"
        fixed={{ sha256: latest.sha256 }}
        fields={{ typed_name: { label: 'Type your name' }, meaning: { label: 'I have' } }}
      >
        <ToSign id={id} version={latest} />
      </Action>
    )
  );
}

export const Signatures = ({ id }: { id: string }) => (
  <Panel title="Signatures" isFlush actions={<Sign id={id} />}>
    <Loaded query={useApi('GET /pf/documents/{id}/signatures', { path: { id } })}>
      {({ signatures }) => (
        <Table
          rows={signatures}
          empty="Nobody has signed yet"
          columns={[
            { field: 'signer_id', picker: 'user_id' },
            { field: 'typed_name', label: 'Signed as' },
            'meaning',
            { field: 'version_number', label: 'Version', as: 'text' },
            { label: 'Status', render: (signature) => <Standing {...signature} /> },
            'signed_at',
          ]}
        />
      )}
    </Loaded>
  </Panel>
);
