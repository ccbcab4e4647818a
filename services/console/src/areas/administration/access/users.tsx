import { Group, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import {
  Action,
  type Column,
  call,
  DetailPage,
  formatInstant,
  ListPage,
  type Output,
  Panel,
  Status,
  Table,
  useCan,
} from '../../../blocks/index.ts';
import { Editor } from '../editing/editor.tsx';

type Account = Output<'GET /pf/users/{id}'>;

const lockedUntil = ({ sign_in }: Account) =>
  sign_in?.unlocks_at && Date.parse(sign_in.unlocks_at) > Date.now() ? sign_in.unlocks_at : undefined;

const statusOf = (user: Account) => (user.is_active ? (lockedUntil(user) ? 'locked' : 'active') : 'deactivated');

const status: Column<Account> = {
  label: 'Status',
  value: statusOf,
  as: 'status',
  render: (user) => <Status value={statusOf(user)} tone={statusOf(user) === 'locked' ? 'bad' : undefined} />,
};

const signIn: Column<Account> = {
  label: 'Sign-in',
  value: ({ sign_in }) => (sign_in?.has_totp ? 'Two-step' : sign_in?.has_password ? 'Password' : 'No password'),
};

const accessFields = {
  roles: { picker: 'role', help: 'These hold at every site.', isWide: true },
  site_roles: { label: 'Roles at some sites only', help: "Other sites' records stay out of sight." },
  'site_roles.role': { picker: 'role' },
};

const adding = { fields: accessFields, goTo: ({ user_id }: { user_id: string }) => `/pf/users/${user_id}` };

export const Users = () => (
  <ListPage
    of="GET /pf/users"
    columns={[
      'name',
      { field: 'email', isWide: true },
      {
        label: 'Roles',
        as: 'choice',
        value: ({ roles, site_roles }) => [...roles, ...site_roles.map(({ role }) => `${role} (some sites)`)],
      },
      signIn,
      status,
    ]}
    filters={['is_active']}
    link={adding.goTo}
    actions={
      <>
        <Action
          of="POST /pf/users"
          label="Add without invitation"
          submit="Add user"
          only={['name', 'email', 'password', 'roles', 'site_roles']}
          goTo={adding.goTo}
          fields={{
            ...accessFields,
            password: {
              label: 'First password',
              help: 'At least 12 characters. Leave it blank for single sign-on.',
              isWide: true,
            },
          }}
        />
        <Action
          of="POST /pf/invitations"
          label="Invite user"
          isPrimary
          done="Invitation sent"
          only={['name', 'email', 'roles', 'site_roles']}
          {...adding}
        >
          <Text size="sm" c="dimmed">
            They are mailed a link with which to choose a password. It works once, for 7 days.
          </Text>
        </Action>
      </>
    }
  />
);

const Remedy = ({ says, children }: { says: string; children: ReactNode }) => (
  <Group justify="space-between" gap="xs">
    <Text size="sm">{says}</Text>
    {children}
  </Group>
);

function SignInHelp({ user }: { user: Account }) {
  const until = lockedUntil(user);
  return (
    <Panel title="Help with signing in">
      <Stack gap="sm">
        {!user.sign_in?.has_password && (
          <Remedy says="They have not chosen a password.">
            <Action of="POST /pf/users/{id}/invitation" label="Resend invitation" size="md" done="Invitation sent">
              A new link is mailed to {user.email}.
            </Action>
          </Remedy>
        )}
        {until && (
          <Remedy says={`Too many wrong tries have locked them out until ${formatInstant(until)}.`}>
            <Action of="POST /pf/users/{id}/unlock" label="Unlock" size="md" done="Unlocked">
              They can try again at once.
            </Action>
          </Remedy>
        )}
        {user.sign_in?.has_totp && (
          <Remedy says="If they have lost their phone and their recovery codes:">
            <Action
              of="POST /pf/users/{id}/totp-reset"
              label="Reset two-step"
              size="md"
              isDanger
              done="Two-step sign-in is off"
            >
              Their password alone will then let them in. Be sure that it is they who asked.
            </Action>
          </Remedy>
        )}
        <Remedy says="If a device of theirs is lost, or was left signed in:">
          <Action of="POST /pf/users/{id}/sign-out" label="Sign out everywhere" size="md" done="Signed out">
            Every session of theirs ends. They can sign in again.
          </Action>
        </Remedy>
      </Stack>
    </Panel>
  );
}

const Activation = ({ user: { user_id: id, is_active, version } }: { user: Account }) => (
  <Editor
    of="PATCH /pf/users/{id}"
    label={is_active ? 'Deactivate' : 'Reactivate'}
    size="md"
    isDanger={is_active}
    save={() => call('PATCH /pf/users/{id}', { path: { id }, body: { is_active: !is_active }, version })}
  >
    {is_active
      ? 'They lose all access within seconds. What they did stays on record.'
      : 'They can sign in again, with the roles that they had.'}
  </Editor>
);

export function User() {
  const can = useCan();
  return (
    <DetailPage
      of="GET /pf/users/{id}"
      title={(user) => user.name ?? 'Erased user'}
      description={(user) =>
        can('pf.audit.view') && <Link to={`/pf/audit-entries?user_id=${user.user_id}`}>What they have done</Link>
      }
      facts={[
        { field: 'email', isWide: true },
        status,
        signIn,
        { field: 'roles', label: 'Roles at every site', as: 'choice' },
      ]}
      actions={(user) => (
        <>
          <Action
            of="PATCH /pf/users/{id}"
            label="Edit user"
            record={user}
            only={['name', 'roles', 'site_roles']}
            fields={accessFields}
          />
          <Activation user={user} />
        </>
      )}
    >
      {(user) => (
        <>
          {user.site_roles.length > 0 && (
            <Panel title="Roles at some sites only" isFlush>
              <Table rows={user.site_roles} columns={[{ field: 'role', as: 'choice' }, 'site_ids']} />
            </Panel>
          )}
          {user.is_active && can('pf.users.update') && <SignInHelp user={user} />}
        </>
      )}
    </DetailPage>
  );
}
