import { Text } from '@mantine/core';
import { Action, Download, formatInstant, Loaded, Panel, type RowOf, Table, useApi } from '../../blocks/index.ts';
import { Copyable } from '../administration/editing/secret.tsx';
import { formatSize } from './size.ts';

type Version = RowOf<'GET /pf/documents/{id}/versions'>;

const lifetimes = [
  { value: '15', label: '15 minutes' },
  { value: '60', label: 'An hour' },
  { value: '1440', label: 'A day' },
  { value: '10080', label: 'A week' },
];

export const newestFirst = (versions: readonly Version[] = []) =>
  versions.toSorted((a, b) => b.version_number - a.version_number);

export const DownloadVersion = ({ id, version: { version_number, file_name } }: { id: string; version: Version }) => (
  <Download
    of="GET /pf/documents/{id}/content"
    input={{ path: { id }, query: { version_number } }}
    filename={file_name ?? 'document'}
  />
);

const Share = ({ version: { version_number } }: { version: Version }) => (
  <Action
    of="POST /pf/documents/{id}/links"
    label="Get link"
    title={`A link to version ${version_number}`}
    size="md"
    fixed={{ version_number }}
    fields={{ expires_in_minutes: { label: 'Works for', options: lifetimes, isRequired: true, isWide: true } }}
    result={({ url, expires_at }) => (
      <>
        <Text size="sm">Anyone who has this link can download the file until {formatInstant(expires_at)}.</Text>
        <Copyable text={url} />
      </>
    )}
  />
);

export const Versions = ({ id, mayAdd }: { id: string; mayAdd: boolean }) => (
  <Panel
    title="Versions"
    isFlush
    actions={
      mayAdd && <Action of="POST /pf/documents/{id}/versions" label="Upload version" size="md" done="Uploaded" />
    }
  >
    <Loaded query={useApi('GET /pf/documents/{id}/versions', { path: { id } })}>
      {({ versions }) => (
        <Table
          rows={newestFirst(versions)}
          empty="No file yet"
          columns={[
            { field: 'file_name', label: 'File' },
            { field: 'version_number', label: 'Version', as: 'text' },
            { label: 'Size', value: ({ size_bytes }) => formatSize(size_bytes) },
            'added_at',
          ]}
          rowActions={(version) => (
            <>
              <DownloadVersion id={id} version={version} />
              <Share version={version} />
            </>
          )}
        />
      )}
    </Loaded>
  </Panel>
);
