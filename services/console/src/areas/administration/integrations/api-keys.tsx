import { Button } from '@mantine/core';
import { useState } from 'react';
import { Action, Dialog, ListPage, type RowOf, useCan } from '../../../blocks/index.ts';
import { reachOf } from '../access/grants.ts';
import { grantsField, Permissions } from '../access/permissions.tsx';
import { Secret } from '../editing/secret.tsx';

type ApiKey = RowOf<'GET /pf/api-keys'>;

const statusOf = ({ is_active, expires_at }: ApiKey) =>
  is_active ? (expires_at && Date.parse(expires_at) < Date.now() ? 'expired' : 'active') : 'revoked';

const shown = ({ key }: { key: string }) => <Secret text={key}>A program sends it as its bearer token.</Secret>;

function Reach({ apiKey }: { apiKey: ApiKey }) {
  const [open, setOpen] = useState<ApiKey>();
  return (
    <>
      <Button variant="default" size="compact-sm" fz="xs" aria-haspopup="dialog" onClick={() => setOpen(apiKey)}>
        Permissions
      </Button>
      {open && (
        <Dialog title={`What ${open.name} may do`} onClose={() => setOpen(undefined)}>
          <Permissions grants={open.grants} />
        </Dialog>
      )}
    </>
  );
}

function KeyActions({ apiKey }: { apiKey: ApiKey }) {
  const can = useCan();
  const own = { path: { id: apiKey.api_key_id }, record: apiKey };
  return (
    <>
      {can('pf.roles.view') && <Reach apiKey={apiKey} />}
      {apiKey.is_active && (
        <>
          <Action
            of="POST /pf/api-keys/{id}/rotation"
            {...own}
            label="Rotate"
            title={`Give ${apiKey.name} a new secret`}
            fields={{
              overlap_minutes: { label: 'Minutes that the old one still works' },
              expires_at: { label: 'New expiry' },
            }}
            result={shown}
          />
          <Action of="DELETE /pf/api-keys/{id}" {...own} label="Revoke" size="md" isDanger done="Revoked">
            {apiKey.name} stops working within seconds. This cannot be undone.
          </Action>
        </>
      )}
    </>
  );
}

export const ApiKeys = () => (
  <ListPage
    of="GET /pf/api-keys"
    description="A key lets a program use the API, with only the permissions that you give it."
    columns={[
      'name',
      { label: 'Status', value: statusOf, as: 'status' },
      { label: 'Areas', value: ({ grants }) => reachOf(grants), isWide: true },
      { field: 'site_ids', label: 'Only at' },
      { field: 'rotated_at', label: 'Issued' },
      { field: 'expires_at', label: 'Expires' },
    ]}
    empty="No keys yet"
    rowActions={(apiKey) => <KeyActions apiKey={apiKey} />}
    actions={
      <Action
        of="POST /pf/api-keys"
        label="Create key"
        isPrimary
        only={['name', 'site_ids', 'expires_at', 'grants']}
        fields={{ grants: grantsField, site_ids: { label: 'Only at these sites' }, expires_at: { label: 'Expires' } }}
        result={shown}
      />
    }
  />
);
